// What must happen within a key press, or needs the layout, and so cannot wait for the server.
import { openDialog } from "./dialog.js";
import "./local-time.js";
import { attach as attachMap } from "./map.js";
import { say } from "./notices.js";
import "./scroll.js";
import { read, write } from "./storage.js";
import { attach as attachUploads } from "./upload.js";
import { openViewer, paintPage } from "./viewer.js";

document.addEventListener("keydown", event => {
  const { key, target } = event;
  const isEnter = key === "Enter" && !event.isComposing;
  if (isEnter && !event.shiftKey && target.matches(".prompt textarea")) {
    event.preventDefault();
    target.form.requestSubmit();
  } else if (isEnter && target.matches("[data-no-submit]")) {
    event.preventDefault();
    target.parentElement.querySelector("[data-on-enter]")?.click();
  } else if (document.querySelector("dialog[open]")) {
    return;
  } else if (key === "/" && !event.ctrlKey && !event.metaKey && !target.matches("input, textarea, select")) {
    const box = document.querySelector("[data-main-input]");
    if (box) event.preventDefault();
    box?.focus();
  } else if (key === "Escape" && !(target.matches("[data-find]") && target.value)) {
    document.querySelector("[data-close-evidence]")?.click();
  }
});

document.addEventListener("click", event => {
  const insertion = event.target.closest("[data-insert]");
  if (insertion) {
    insert(document.querySelector("[data-main-input]"), insertion.dataset.insert);
  } else if (event.target.closest(".skip")) {
    event.preventDefault();
    document.querySelector("main").focus();
  } else if (event.target.closest("[data-reload]")) {
    location.reload();
  }
});

function insert(box, text) {
  box.setRangeText(text, box.selectionStart, box.selectionEnd, "end");
  box.dispatchEvent(new Event("input", { bubbles: true }));
  box.focus();
}

document.getElementById("components-reconnect-modal").addEventListener("components-reconnect-state-changed", event => {
  if (event.detail.state === "rejected") location.reload();
});

window.fabricrag = {
  attachMap,
  attachUploads,
  openDialog,
  openViewer,
  paintPage,
  say,
  lastCollection: () => read("localStorage", "collection"),
  rememberCollection: name => write("localStorage", "collection", name),

  // On a touch screen the focus would raise the keyboard over the page.
  offerInput() {
    if (matchMedia("(pointer: fine)").matches && !document.querySelector(".evidence")) {
      document.querySelector("[data-main-input]")?.focus();
    }
  },

  reveal(selector, block) {
    document.querySelector(selector)?.scrollIntoView({ block, inline: "center" });
  },
};
