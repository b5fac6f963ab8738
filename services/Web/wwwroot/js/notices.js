// Short messages, and the clipboard, which a browser opens only within a click.
const readingTime = text => 2000 + 60 * text.length;
let hiding;

export function say(text) {
  const toast = document.getElementById("toast");
  toast.textContent = text;
  clearTimeout(hiding);
  hiding = setTimeout(() => (toast.textContent = ""), readingTime(text));
}

async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page that is served without TLS has only the old way.
    const fill = event => {
      event.clipboardData.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", fill);
    const copied = document.execCommand("copy");
    document.removeEventListener("copy", fill);
    return copied;
  }
}

document.addEventListener("click", async event => {
  const button = event.target.closest("[data-copy]");
  if (button) say((await copy(button.dataset.copy)) ? button.dataset.copied : "The browser does not allow copying.");
});
