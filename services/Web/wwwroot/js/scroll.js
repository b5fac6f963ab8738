// A page scrolls inside the window, so Back does not restore its position by itself.
const positions = new Map();
let path = location.pathname;
let restoring = null;

function remember(page) {
  if (page && !restoring) positions.set(location.href, page.scrollTop);
}

// A scroll is reported a frame late, by when a click may have changed the address.
const early = { capture: true, passive: true };
document.addEventListener("scroll", ({ target }) => target.matches?.(".page") && remember(target), early);
document.addEventListener("click", () => remember(document.querySelector(".page")), early);

// However long the list takes to come, only the user's own move gives up on it.
for (const move of ["wheel", "pointerdown", "keydown"]) document.addEventListener(move, () => (restoring = null), early);

new MutationObserver(() => {
  path = location.pathname;
  restore();
}).observe(document.body, { childList: true, subtree: true });

window.addEventListener("popstate", () => {
  const top = positions.get(location.href);
  const isNewPage = location.pathname !== path;
  restoring = top && isNewPage ? { address: location.href, top, left: document.querySelector(".page") } : null;
});

// The page is drawn anew, and is tall enough only when its list has come.
function restore() {
  if (restoring?.address !== location.href) return void (restoring = null);

  const page = document.querySelector(".page");
  if (page && page !== restoring.left && page.scrollHeight - page.clientHeight >= restoring.top - 1) {
    page.scrollTop = restoring.top;
    restoring = null;
  }
}
