// A page scrolls inside the window, so Back does not restore its position by itself.
const patience = 3000;
const positions = new Map();
let path = location.pathname;

document.addEventListener(
  "scroll",
  ({ target }) => target.matches?.(".page") && positions.set(location.href, target.scrollTop),
  { capture: true, passive: true },
);

new MutationObserver(() => (path = location.pathname)).observe(document.body, { childList: true, subtree: true });

window.addEventListener("popstate", () => {
  const [address, top] = [location.href, positions.get(location.href)];
  if (!top || location.pathname === path) return;

  // The page is drawn anew, and is tall enough only when its list has come.
  const left = document.querySelector(".page");
  const deadline = performance.now() + patience;
  requestAnimationFrame(function restore(now) {
    const page = document.querySelector(".page");
    if (location.href !== address || now > deadline) return;
    if (page && page !== left && page.scrollHeight - page.clientHeight >= top) page.scrollTop = top;
    else requestAnimationFrame(restore);
  });
});
