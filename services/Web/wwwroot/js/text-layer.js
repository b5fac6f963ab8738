// Lays a page's words, unseen, over its picture, so that they can be selected, copied and found.
import { select } from "./selection.js";

const font = "sans-serif";
const ruler = new OffscreenCanvas(1, 1).getContext("2d");
const percent = fraction => `${100 * fraction}%`;

/** `aspect` is the page's height over its width. */
export function layOut(layer, lines, aspect) {
  ruler.font = `100px ${font}`;
  layer.style.fontFamily = font;
  for (const { words, degrees } of lines) {
    for (const [index, word] of words.entries()) {
      const span = place(word, degrees, aspect);
      if (index < words.length - 1) span.textContent += " ";
      layer.append(span);
    }
    layer.append(document.createElement("br"));
  }
  if (lines.length > 0) layer.addEventListener("mousedown", event => select(layer, event));
}

// Sizes are shares of the page's width, so they hold at any zoom.
function place({ text, left, top, right, bottom }, degrees, aspect) {
  const [across, down] = [right - left, (bottom - top) * aspect];
  const [length, size] = degrees % 180 === 0 ? [across, down] : [down, across];
  const [x, y] = { 0: [left, top], 90: [right, top], 180: [right, bottom], 270: [left, bottom] }[degrees];
  const natural = (ruler.measureText(text).width / 100) * size;

  const span = document.createElement("span");
  span.textContent = text;
  Object.assign(span.style, {
    left: percent(x),
    top: percent(y),
    fontSize: `${100 * size}cqw`,
    transform: `rotate(${degrees}deg) scaleX(${natural > 0 ? length / natural : 1})`,
  });
  return span;
}

// These three match as Marks.OfPhrase does, which counts the matches.
const accent = "[\\u0300-\\u036f]";
const baseLetters = text => text.replace(/[\u00c0-\u024f\u0386-\u04ff\u1e00-\u1fff]/g, letter => letter.normalize("NFD")[0]);
const patternOf = word => [...word].map(letter => `${letter.replace(/[\\^$.*+?()[\]{}|]/, "\\$&")}${accent}*`).join("");

/** Each occurrence of a phrase, as its boxes in fractions of the page. */
export function find(layer, phrase) {
  let text = "";
  const pieces = [];
  for (const element of layer.querySelectorAll("span, br")) {
    if (element.firstChild) pieces.push({ node: element.firstChild, start: text.length });
    text += element.textContent || "\n";
  }

  const words = baseLetters(phrase.replace(new RegExp(accent, "g"), "")).trim().split(/\s+/).map(patternOf);
  const page = layer.getBoundingClientRect();
  return [...baseLetters(text).matchAll(new RegExp(words.join("\\s+"), "giu"))].map(match => {
    const [start, end] = [match.index, match.index + match[0].length];
    const touched = pieces.filter(piece => piece.start < end && start < piece.start + piece.node.length);
    return joinLevel(touched.map(piece => boxOf(piece.node, start - piece.start, end - piece.start, page)));
  });
}

// One box for each line.
function joinLevel(boxes) {
  const lines = [];
  for (const box of boxes) {
    const line = lines.at(-1);
    const middle = (box.top + box.bottom) / 2;
    if (line && middle > line.top && middle < line.bottom) {
      [line.left, line.right] = [Math.min(line.left, box.left), Math.max(line.right, box.right)];
    } else {
      lines.push(box);
    }
  }
  return lines;
}

function boxOf(node, start, end, page) {
  const range = new Range();
  range.setStart(node, Math.max(start, 0));
  range.setEnd(node, Math.min(end, node.length));
  const { left, top, right, bottom } = range.getBoundingClientRect();
  return {
    left: (left - page.left) / page.width,
    top: (top - page.top) / page.height,
    right: (right - page.left) / page.width,
    bottom: (bottom - page.top) / page.height,
  };
}

export function draw({ left, top, right, bottom }, className) {
  const box = Object.assign(document.createElement("div"), { className });
  Object.assign(box.style, { left: percent(left), top: percent(top), width: percent(right - left), height: percent(bottom - top) });
  return box;
}
