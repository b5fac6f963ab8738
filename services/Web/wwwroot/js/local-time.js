// <local-time datetime="..."> shows a moment in the browser's own time zone.
const format = options => new Intl.DateTimeFormat("en-GB", options);
const clock = format({ hour: "2-digit", minute: "2-digit" });
const day = format({ day: "numeric", month: "short", year: "numeric" });
const whole = format({ dateStyle: "full", timeStyle: "long" });

customElements.define(
  "local-time",
  class extends HTMLElement {
    static observedAttributes = ["datetime"];

    attributeChangedCallback(name, before, value) {
      const time = new Date(value);
      const date = day.format(time);
      this.textContent = `${date === day.format(new Date()) ? "Today" : date}, ${clock.format(time)}`;
      this.title = whole.format(time);
    }
  },
);
