// Dialogs, the focus that they and the viewer borrow, and what a double-click must not do twice.
const doubleClickTime = 500;

export function openDialog(dialog) {
  if (!dialog?.isConnected) return;
  returnFocusAfter(dialog, document.activeElement);
  dialog.showModal();
  const first = dialog.querySelector("[data-focus]");
  first?.focus();
  first?.select?.();
  if (dialog.role === "alertdialog") {
    dialog.dataset.settling = "";
    setTimeout(() => delete dialog.dataset.settling, doubleClickTime);
  }
}

// The server takes the element away, so the browser does not hand the focus back by itself.
export function returnFocusAfter(element, opener) {
  const watching = new MutationObserver(() => {
    if (element.isConnected) return;
    watching.disconnect();
    if (document.activeElement !== document.body) return;
    (opener?.isConnected ? opener : document.querySelector("main"))?.focus({ preventScroll: true });
  });
  watching.observe(document.body, { childList: true, subtree: true });
}

// The first click may have moved another button under the pointer.
window.addEventListener(
  "click",
  event => {
    if (event.detail > 1 && event.target.closest("[data-once]")) {
      event.preventDefault();
      event.stopPropagation();
    }
  },
  { capture: true },
);

// The second half of a double-click lands beside the dialog, where it would take the focus away.
document.addEventListener("mousedown", event => {
  if (document.querySelector("dialog[data-settling]")) event.preventDefault();
});
