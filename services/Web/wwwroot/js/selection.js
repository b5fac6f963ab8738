// Selecting with a mouse among a page's words. Left to itself, a browser jumps to the top or the end of the page
// whenever the pointer is in a margin or between two lines.

// A word on the same line is nearer than one just above it.
const verticalWeight = 20;

export function select(layer, event) {
  if (event.button !== 0 || event.detail > 1) return;
  event.preventDefault();
  layer.closest(".desk").focus({ preventScroll: true });

  const selection = getSelection();
  if (event.shiftKey && layer.contains(selection.anchorNode)) selection.extend(...caretAt(layer, event));
  else selection.collapse(...caretAt(layer, event));

  const dragging = new AbortController();
  const follow = move => {
    const [node, offset] = caretAt(layer, move);
    selection.extend(node, offset);
    node.parentElement.scrollIntoView({ block: "nearest", inline: "nearest" });
  };
  document.addEventListener("mousemove", follow, { signal: dragging.signal });
  document.addEventListener("mouseup", () => dragging.abort(), { once: true });
}

function caretAt(layer, pointer) {
  const node = nearest([...layer.querySelectorAll("span")], span => span.getBoundingClientRect(), pointer).firstChild;
  const boxAt = offset => {
    const range = new Range();
    range.setStart(node, offset);
    return range.getBoundingClientRect();
  };
  return [node, nearest([...Array(node.length + 1).keys()], boxAt, pointer)];
}

function nearest(items, boxOf, { x, y }) {
  const distances = items.map(boxOf).map(({ left, top, right, bottom }) => {
    return Math.max(left - x, 0, x - right) + verticalWeight * Math.max(top - y, 0, y - bottom);
  });
  return items[distances.indexOf(distances.reduce((least, distance) => Math.min(least, distance)))];
}
