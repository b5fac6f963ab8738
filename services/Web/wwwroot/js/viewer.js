// The viewer's zoom, keys and matches, which all need the layout.
import { returnFocusAfter } from "./dialog.js";
import { draw, find, layOut } from "./text-layer.js";

const levels = [0.5, 0.75, 1, 1.25, 1.5, 2, 3, 4];
const layers = new WeakMap();
let opener = null;
let paintings = 0;

// At phone width the viewer hides its opener, which loses the focus before the server could ask for it.
document.addEventListener("click", ({ target }) => {
  if (!target.closest(".evidence")) opener = target.closest("button, a");
});

export function openViewer(panel) {
  if (!panel?.isConnected) return;
  returnFocusAfter(panel, opener);
  panel.focus({ preventScroll: true });
}

/** Called when the page is turned, when its picture has come, and when another match is chosen. */
export async function paintPage(desk, query, current) {
  const leaf = desk?.querySelector(".leaf");
  const painting = ++paintings;
  if (!leaf || leaf.matches(".loading")) return desk?.scrollTo(0, 0);

  const layer = leaf.querySelector(".printed");
  if (!layers.has(layer)) {
    layers.set(layer, readWords(layer, leaf.querySelector("img")));
    reveal(leaf.querySelector("rect"));
    sharpen(leaf);
  }

  // Not awaited: the server need not wait for the words.
  layers.get(layer).then(() => painting === paintings && markMatches(leaf, query, current));
}

async function readWords(layer, picture) {
  const aspect = picture.naturalHeight / picture.naturalWidth;
  const reply = await fetch(layer.dataset.words).catch(() => null);

  // Without its words the page can still be read, and a match is shown by its line.
  if (reply?.ok) layOut(layer, (await reply.json()).lines, aspect);
}

function markMatches(leaf, query, current) {
  const matches = query ? find(leaf.querySelector(".printed"), query) : [];
  const line = current?.line;
  const onLine = current ? matches.filter(([first]) => !line || holdsMiddle(line, first)) : [];
  const chosen = onLine[current?.earlier] ?? onLine.at(-1);

  const boxes = matches.flatMap(match => match.map(box => draw(box, match === chosen ? "current" : "")));
  if (line && !chosen) boxes.push(draw(line, "current"));
  leaf.querySelector(".matches").replaceChildren(...boxes);
  reveal(leaf.querySelector(".matches .current"));
}

function holdsMiddle(area, box) {
  const [x, y] = [(box.left + box.right) / 2, (box.top + box.bottom) / 2];
  return x >= area.left && x <= area.right && y >= area.top && y <= area.bottom;
}

function reveal(element) {
  element?.scrollIntoView({ block: "center", inline: "center" });
}

function sharpen(leaf) {
  const picture = leaf.querySelector("img");
  const isBlurred = picture.naturalWidth > 0 && leaf.clientWidth * devicePixelRatio > 1.1 * picture.naturalWidth;
  if (isBlurred && picture.getAttribute("src") !== picture.dataset.sharp) picture.src = picture.dataset.sharp;
}

const levelOf = desk => Number(desk.style.getPropertyValue("--zoom") || 1);

// What is under the pointer, or else in the middle, stays where it is.
function zoom(desk, level, pointer) {
  const leaf = desk.querySelector(".leaf");
  if (!leaf) return;
  const [view, before] = [desk.getBoundingClientRect(), leaf.getBoundingClientRect()];
  const { x, y } = pointer ?? { x: view.left + view.width / 2, y: view.top + view.height / 2 };

  level = Math.min(Math.max(level, levels[0]), levels.at(-1));
  desk.style.setProperty("--zoom", level);
  const after = leaf.getBoundingClientRect();
  const scale = after.width / before.width;
  desk.scrollBy(after.left + (x - before.left) * scale - x, after.top + (y - before.top) * scale - y);

  desk.parentElement.querySelector(".level span").textContent = `${Math.round(100 * level)}%`;
  sharpen(leaf);
}

function step(desk, key) {
  const level = levelOf(desk);
  if (key === "0") zoom(desk, 1);
  else if (key === "-") zoom(desk, levels.findLast(other => other < level) ?? level);
  else zoom(desk, levels.find(other => other > level) ?? level);
}

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-zoom]");
  if (button) step(document.querySelector(".desk.paged"), button.dataset.zoom);
});

// A pinch on a touchpad comes as this too.
document.addEventListener(
  "wheel",
  event => {
    const desk = event.ctrlKey && event.target.closest(".desk.paged");
    if (!desk) return;
    event.preventDefault();
    zoom(desk, levelOf(desk) * Math.exp(-Math.min(Math.max(event.deltaY, -25), 25) / 100), event);
  },
  { passive: false },
);

document.addEventListener("keydown", event => {
  const { key, target } = event;
  const panel = target.closest(".evidence");
  if (!panel) return;
  const desk = panel.querySelector(".desk.paged");
  const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey;

  if (key === "f" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    panel.querySelector("[data-find]")?.select();
  } else if (key === "Enter" && target.matches("[data-find]")) {
    panel.querySelector(event.shiftKey ? "[data-find-previous]" : "[data-find-next]")?.click();
  } else if (!desk || !isPlain || target.matches("input")) {
    return;
  } else if (["+", "=", "-", "0"].includes(key)) {
    step(desk, key);
  } else if (key.startsWith("Arrow") && !event.shiftKey && desk.scrollWidth <= desk.clientWidth) {
    panel.querySelector(`[data-turn=${key}]`)?.click();
  }
});
