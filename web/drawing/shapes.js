// Pictures as plain data, which a page turns into elements and a file takes as text. Nothing in this
// folder touches a document, and all style is in attributes, so that a saved picture stands alone.
import { largest } from "../viewer/dom.js";

/**
 * @typedef {{tag: string, attributes: object, children: Array<Shape | string>}} Shape
 * @typedef {{width: number, height: number}} Size
 * @typedef {Size & {content: Array}} Picture shapes in a box, nested in lists; false is nothing
 * @typedef {{x: number, y: number}} Point
 */

export const INK = "#1b2430";
export const SOFT = "#5b6675";
export const RULE = "#b4bdc9";
export const READ = { fill: "#dfecfc", stroke: "#1f6fd0" };
export const WRITTEN = { fill: "#ffe7bf", stroke: "#b86200" };
export const CLASH = { fill: "#fde3e5", stroke: "#cc1f2d" };
export const MONO = "Menlo, Consolas, 'DejaVu Sans Mono', monospace";
export const LETTER_WIDTH = 0.61; // of MONO, in font sizes
const SANS = "'Segoe UI', Roboto, 'Helvetica Neue', Arial, sans-serif";
const TITLE_HEIGHT = 24;
const PICTURE_GAP = 14;

/** @type {(tag: string, attributes: object, ...children: *) => Shape} */
export function shape(tag, attributes, ...children) {
  const rounded = Object.entries(attributes).filter(([, value]) => value !== undefined)
    .map(([name, value]) => [name, typeof value === "number" ? Math.round(100 * value) / 100 : value]);
  const kept = children.flat(Infinity).filter((child) => child || child === 0);
  return { tag, attributes: Object.fromEntries(rounded),
    children: kept.map((child) => (child.tag ? child : `${child}`)) };
}

/** Text whose middle is at that height.
 * @type {(text: *, x: number, y: number, size: number, attributes?: object) => Shape} */
export function label(text, x, y, size, attributes = {}) {
  return shape("text", { x, y: y + 0.35 * size, "font-size": size, "text-anchor": "middle", ...attributes }, text);
}

/** @type {(x: number, y: number, content: *) => Shape} */
export const moved = (x, y, content) =>
  shape("g", { transform: `translate(${x.toFixed(1)} ${y.toFixed(1)})` }, content);

/** @type {(...points: Point[]) => string} */
export const spelled = (...points) => points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join(" ");

/** The point at that distance from one point towards another.
 * @type {(from: Point, to: Point, distance: number) => Point} */
export function towards(from, to, distance) {
  const part = distance / (Math.hypot(to.x - from.x, to.y - from.y) || 1);
  return { x: from.x + part * (to.x - from.x), y: from.y + part * (to.y - from.y) };
}

/** An arrow along a curve with two control points, which may be its ends.
 * @type {(points: Point[], colour: string, thickness: number, title: string) => Shape} */
export function arrowShape([start, first, second, tip], colour, thickness, title) {
  const base = towards(tip, second, 4.5 + 2.5 * thickness);
  const [dx, dy] = [0.42 * (tip.y - base.y), 0.42 * (base.x - tip.x)];
  const head = spelled(tip, { x: base.x + dx, y: base.y + dy }, { x: base.x - dx, y: base.y - dy });
  return shape("g", { class: "arrow" }, shape("title", {}, title),
    shape("path", {
      d: `M${spelled(start)}C${spelled(first, second, base)}`, fill: "none", stroke: colour, "stroke-width": thickness,
    }),
    shape("path", { d: `M${head}Z`, fill: colour }));
}

/** @type {(hue: number, saturation: number, lightness: number) => string} */
function hexColour(hue, saturation, lightness) {
  const channel = (offset) => {
    const sector = (offset + hue / 30) % 12;
    const value = lightness -
      saturation * Math.min(lightness, 1 - lightness) * Math.max(-1, Math.min(sector - 3, 9 - sector, 1));
    return Math.round(255 * value).toString(16).padStart(2, "0");
  };
  return `#${[0, 8, 4].map(channel).join("")}`;
}

/** Hues a golden angle apart, so that near numbers differ most. 0, the default, is neutral.
 * @type {(number: number | string) => {fill: string, stroke: string}} */
export function colourOf(number) {
  if (!Number(number)) return { fill: "#eef1f5", stroke: RULE };
  const hue = (75 + Number(BigInt(number) % 3600n + 3600n) * 137.5) % 360;
  return { fill: hexColour(hue, 0.75, 0.83), stroke: hexColour(hue, 0.45, 0.48) };
}

/** The least of 1, 2, 5, 10, 20, 50, … that is at least `least`.
 * @type {(least: number) => number} */
export function roundSpacing(least) {
  const power = 10 ** Math.max(0, Math.floor(Math.log10(least)));
  return [1, 2, 5, 10].map((k) => k * power).find((spacing) => spacing >= least);
}

/** @type {(picture: Size, room: Size) => number} */
export const scaleInto = (picture, room) => Math.min(room.width / picture.width, room.height / picture.height);

/** @type {(title: string, picture: Picture, attributes?: object) => Picture} */
export function titled(title, { width, height, content }, attributes = {}) {
  const wider = Math.max(width, 8 * title.length);
  return {
    width: wider, height: height + TITLE_HEIGHT,
    content: [label(title, wider / 2, 10, 15, { fill: SOFT, ...attributes }),
      moved((wider - width) / 2, TITLE_HEIGHT, content)],
  };
}

/** @type {(pictures: Picture[], columns: number) => Picture} */
export function grid(pictures, columns) {
  const widths = pictures.slice(0, columns).map((_, column) =>
    largest(pictures.filter((__, index) => index % columns === column), ({ width }) => width));
  const content = [];
  let top = 0;
  for (let first = 0; first < pictures.length; first += columns) {
    const row = pictures.slice(first, first + columns);
    let left = 0;
    for (const [column, picture] of row.entries()) {
      content.push(moved(left + (widths[column] - picture.width) / 2, top, picture.content));
      left += widths[column] + 2 * PICTURE_GAP;
    }
    top += largest(row, ({ height }) => height) + PICTURE_GAP;
  }
  const width = widths.reduce((sum, own) => sum + own + 2 * PICTURE_GAP, -2 * PICTURE_GAP);
  return { width: Math.max(width, 1), height: Math.max(top - PICTURE_GAP, 1), content };
}

/** The grid that can be shown largest in the room.
 * @type {(pictures: Picture[], room: Size) => Picture} */
export function bestGrid(pictures, room) {
  const grids = [1, 2, 3, 4, 6, 8].map((columns) => grid(pictures, columns));
  return grids.reduce((best, other) => (scaleInto(other, room) > scaleInto(best, room) ? other : best));
}

/** @type {(picture: Picture, scale: number) => Shape} */
export function framed({ width, height, content }, scale) {
  return shape("svg", {
    width: width * scale, height: height * scale, viewBox: `0 0 ${spelled({ x: width, y: height })}`,
    "font-family": SANS, fill: INK, role: "img",
  }, content);
}

// XML has no place for most control characters, not even as references.
const escaped = (text) => `${text}`.replace(/[^\t\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd")
  .replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** @type {(part: Shape | string) => string} */
function markup(part) {
  if (!part.tag) return escaped(part);
  const attributes = Object.entries(part.attributes).map(([name, value]) => ` ${name}="${escaped(value)}"`).join("");
  return `<${part.tag}${attributes}>${part.children.map(markup).join("")}</${part.tag}>`;
}

/** @type {(picture: Picture) => string} */
export function svgFile(picture) {
  const root = framed(picture, 1);
  root.attributes.xmlns = "http://www.w3.org/2000/svg";
  return `${markup(root)}\n`;
}
