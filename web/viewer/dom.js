// Making elements and showing numbers. A trace's text only ever becomes text nodes and attributes.

/** @type {(id: string) => HTMLElement} */
export const byId = (id) => document.getElementById(id);
/** @type {(selector: string) => NodeListOf<HTMLElement>} */
export const selectAll = (selector) => document.querySelectorAll(selector);

/** @type {<E extends Element>(element: E, attributes: object, children: Array) => E} */
function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== undefined) element.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (child || child === 0) element.append(child);
  }
  return element;
}

/** A function among the attributes is a listener. Children may be nested in lists, or be false.
 * @type {(tag: string, attributes?: object, ...children: *) => HTMLElement} */
export function html(tag, attributes = {}, ...children) {
  return build(document.createElement(tag), attributes, children);
}

/** @type {(tag: string, attributes?: object, ...children: *) => SVGElement} */
export function svg(tag, attributes = {}, ...children) {
  return build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @type {(part: import("../drawing/shapes.js").Shape | string) => SVGElement | string} */
export const rendered = (part) => (part.tag ? svg(part.tag, part.attributes, part.children.map(rendered)) : part);

/** Hands the user a file.
 * @type {(name: string, type: string, text: string) => void} */
export function download(name, type, text) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @type {<E extends Element>(element: E, ...children: *) => E} */
export function fill(element, ...children) {
  element.replaceChildren();
  return build(element, {}, children);
}

/** @type {(flags: Record<string, *>) => string} */
export const classes = (flags) => Object.keys(flags).filter((name) => flags[name]).join(" ");
/** @type {(value: number, least: number, most: number) => number} */
export const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
/** @type {(count: number) => number[]} */
export const upTo = (count) => Array.from({ length: count }, (_, index) => index);
/** @type {(path: string) => string} */
export const baseName = (path) => path.slice(path.lastIndexOf("/") + 1);

/** @type {<T>(items: T[], measure: (item: T) => number) => number} */
export function largest(items, measure) {
  return items.reduce((most, item) => Math.max(most, measure(item)), 0);
}

const GROUPED = new Intl.NumberFormat("en");

/** @type {(value: number | string | null) => string} */
export function figure(value) {
  if (value === null) return "unbounded";
  return value < 1e15 ? GROUPED.format(value) : Number(value).toExponential(2);
}
