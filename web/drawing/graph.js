// The picture of a graph that a view has drawn. What differs from an earlier drawing stands out.
import { largest } from "../viewer/dom.js";
import { pairOf } from "./layout.js";
import { arrowShape, colourOf, INK, label, LETTER_WIDTH, MONO } from "./shapes.js";
import { moved, shape, SOFT, spelled, towards, WRITTEN } from "./shapes.js";

/**
 * @typedef {import("../viewer/trace.js").Graph} Graph
 * @typedef {import("../viewer/trace.js").Mark} Mark
 * @typedef {import("./layout.js").Layout} Layout
 * @typedef {import("./shapes.js").Point} Point
 */

const RADIUS = 18;

/** The four points of a link's curve, from rim to rim.
 * @type {(layout: Layout, mark: Mark, bent: boolean) => Point[]} */
function curveOf({ kind, places }, { from, to }, bent) {
  const [a, b] = [places.get(from), places.get(to)];
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const along = (part, aside) => ({ x: a.x + part * dx + aside * dy, y: a.y + part * dy - aside * dx });
  let controls = [along(0.5, 0), along(0.5, 0)];
  if (from === to) {
    controls = [-1, 1].map((side) => ({ x: a.x + 1.4 * side * RADIUS, y: a.y - 2.6 * RADIUS }));
  } else if (kind === "list" && dx > 4 * RADIUS) {
    const rise = (22 + 2.2 * Math.sqrt(dx)) / dx;
    controls = [along(0.25, rise), along(0.75, rise)];
  } else if (bent) {
    controls = [along(0.33, 0.24), along(0.67, 0.24)];
  }
  return [towards(a, controls[0], RADIUS), ...controls, towards(b, controls[1], RADIUS + 1)];
}

/** @type {(points: Point[]) => Point} */
function middleOf([a, b, c, d]) {
  return { x: (a.x + 3 * b.x + 3 * c.x + d.x) / 8, y: (a.y + 3 * b.y + 3 * c.y + d.y) / 8 };
}

/** @type {(mark: Mark, points: Point[]) => *} */
function linkLabel({ label: text }, points) {
  const { x, y } = middleOf(points);
  const width = 6 + 13 * LETTER_WIDTH * text.length;
  return text && [
    shape("rect", { x: x - width / 2, y: y - 8, width, height: 16, rx: 4, fill: "#ffffff" }),
    label(text, x, y, 13, { "font-family": MONO }),
  ];
}

/** A node whose label is not its number has the number beside it.
 * @type {(number: *, place: Point, mark: Mark | undefined, changed: boolean, kind: string) => *} */
function nodeShape(number, { x, y }, mark, changed, kind) {
  const text = mark?.label || `${number}`;
  const size = Math.max(Math.min(17, (2 * RADIUS - 5) / (LETTER_WIDTH * text.length)), 9);
  const paint = Number(mark?.colour)
    ? colourOf(mark.colour) : { fill: changed ? WRITTEN.fill : "#f6f8fa", stroke: SOFT };
  const [dx, dy] = kind === "list" ? [0, RADIUS + 10] : [RADIUS + 5, RADIUS - 1];
  return shape("g", { class: "node", "data-node": number },
    shape("circle", { cx: x, cy: y, r: RADIUS, "stroke-width": 1.5, ...paint }),
    label(text, x, y, size, { "font-family": MONO }),
    mark?.numbered && label(number, x + dx, y + dy, 12, { fill: SOFT }));
}

/** @type {(graph: Graph, layout: Layout, earlier?: Graph) => import("./shapes.js").Picture} */
export function graphPicture(graph, layout, earlier = graph) {
  const { kind, places, straight } = layout;
  const [arrows, edges, old] = [graph.arrow, graph.edge, earlier.arrow].map((marks) => new Set(marks.map(pairOf)));
  const isBent = (mark) => {
    const [pair, back] = [pairOf(mark), pairOf({ from: mark.to, to: mark.from })];
    return kind === "free" && (!straight.has(pair) || arrows.has(back) || edges.has(pair) || edges.has(back));
  };
  const links = [
    ...graph.edge.map((mark) => ({ mark, points: curveOf(layout, mark, false) })),
    ...graph.arrow.map((mark) => ({ mark, points: curveOf(layout, mark, isBent(mark)), directed: true })),
  ];
  const lines = links.map(({ mark, points, directed }) => {
    const colour = Number(mark.colour) ? colourOf(mark.colour).stroke : undefined;
    const isNew = !old.has(pairOf(mark));
    if (directed) {
      const [usual, thickness] = isNew ? [WRITTEN.stroke, 2.2] : [INK, 1.5];
      return arrowShape(points, colour ?? usual, thickness, `${mark.from} to ${mark.to}`);
    }
    return shape("path", {
      class: "edge", d: `M${spelled(points[0])}C${spelled(...points.slice(1))}`,
      fill: "none", stroke: colour ?? "#8f9cad", "stroke-width": colour ? 4 : 2,
    });
  });
  const numbered = graph.node.some((mark) => mark.label && mark.label !== `${mark.from}`);
  const marks = new Map(graph.node.map((mark) => [mark.from, { ...mark, numbered }]));
  const labels = new Map(earlier.node.map((mark) => [mark.from, mark.label]));
  const nodes = [...places].map(([number, place]) =>
    nodeShape(number, place, marks.get(number), labels.get(number) !== marks.get(number)?.label, kind));

  const corners = [
    ...[...places.values()].flatMap(({ x, y }) =>
      [{ x: x - RADIUS, y: y - RADIUS }, { x: x + RADIUS + (numbered ? 12 : 0), y: y + RADIUS + (numbered ? 14 : 0) }]),
    ...links.map(({ points }) => middleOf(points)).map(({ x, y }) => ({ x, y: y - 4 })),
  ];
  const [left, top] = ["x", "y"].map((axis) => corners.reduce((least, at) => Math.min(least, at[axis]), Infinity) - 4);
  return {
    width: largest(corners, ({ x }) => x - left) + 4,
    height: largest(corners, ({ y }) => y - top) + 4,
    content: [corners.length > 0 &&
      moved(-left, -top, [lines, nodes, links.map(({ mark, points }) => linkLabel(mark, points))])],
  };
}
