// The picture of a graph that a view has drawn. What differs from an earlier drawing stands out.
import { largest } from "../viewer/dom.js";
import { LINK_FONT, linkLabelWidth, pairOf } from "./layout.js";
import { arrowShape, colourOf, INK, label, LETTER_WIDTH, MONO } from "./shapes.js";
import { moved, shape, SOFT, spelled, towards, WRITTEN } from "./shapes.js";

/**
 * @typedef {import("../viewer/trace.js").Graph} Graph
 * @typedef {import("../viewer/trace.js").Mark} Mark
 * @typedef {import("./layout.js").Layout} Layout
 * @typedef {import("./shapes.js").Point} Point
 * @typedef {{mark: Mark, points: Point[], directed?: boolean}} Link
 */

const RADIUS = 18;
const NUMBER_DISTANCE = RADIUS + 10;
// Where a node's number may stand, the best first, as angles clockwise from the east.
const NUMBER_ANGLES = [1, 3, 0, 4, 7, 5, 2, 6].map((eighths) => eighths * Math.PI / 4);
const CLEAR_ANGLE = 0.7;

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

/** In a forest it stands above the child, since the arrows of siblings are too close half-way.
 * @type {(layout: Layout, link: Link) => Point} */
function labelPlace({ kind, places }, { mark, points }) {
  const { x, y } = places.get(mark.from);
  return kind === "forest" && mark.from !== mark.to ? { x, y: y - RADIUS - 14 } : middleOf(points);
}

/** @type {(text: string, place: Point) => *} */
function linkLabel(text, { x, y }) {
  const width = linkLabelWidth(text);
  return [
    shape("rect", { x: x - width / 2, y: y - 8, width, height: 16, rx: 4, fill: "#ffffff" }),
    label(text, x, y, LINK_FONT, { "font-family": MONO }),
  ];
}

/** Where each node's number stands: clear of its links, on which it would read as a weight.
 * @type {(layout: Layout, links: Link[]) => import("./layout.js").Places} */
function numberPlaces(layout, links) {
  const taken = new Map([...layout.places.keys()].map((node) => [node, []]));
  for (const link of links) {
    const { mark, points } = link;
    taken.get(mark.from).push(points[0], ...(mark.label ? [labelPlace(layout, link)] : []));
    taken.get(mark.to).push(points[3]);
  }
  return new Map([...layout.places].map(([node, { x, y }]) => {
    const crowding = (angle) => largest(taken.get(node), (at) => Math.cos(Math.atan2(at.y - y, at.x - x) - angle));
    const isBetter = (angle, best) => crowding(best) > Math.cos(CLEAR_ANGLE) && crowding(angle) < crowding(best);
    const angle = layout.kind === "list" ? Math.PI / 2
      : NUMBER_ANGLES.reduce((best, other) => (isBetter(other, best) ? other : best));
    return [node, { x: x + NUMBER_DISTANCE * Math.cos(angle), y: y + NUMBER_DISTANCE * Math.sin(angle) }];
  }));
}

/** @type {(number: *, place: Point, mark: Mark | undefined, changed: boolean, numberPlace?: Point) => *} */
function nodeShape(number, { x, y }, mark, changed, numberPlace) {
  const text = mark?.label || `${number}`;
  const size = Math.max(Math.min(17, (2 * RADIUS - 5) / (LETTER_WIDTH * text.length)), 9);
  const paint = Number(mark?.colour)
    ? colourOf(mark.colour) : { fill: changed ? WRITTEN.fill : "#f6f8fa", stroke: SOFT };
  return shape("g", { class: "node", "data-node": number },
    shape("circle", { cx: x, cy: y, r: RADIUS, "stroke-width": 1.5, ...paint }),
    label(text, x, y, size, { "font-family": MONO }),
    mark && numberPlace && label(number, numberPlace.x, numberPlace.y, 12, { fill: SOFT }));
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
  // If any label is not the number of its node, the numbers stand beside the nodes.
  const numbered = graph.node.some((mark) => mark.label && mark.label !== `${mark.from}`);
  const marks = new Map(graph.node.map((mark) => [mark.from, mark]));
  const numbers = numbered ? numberPlaces(layout, links) : new Map();
  const labels = new Map(earlier.node.map((mark) => [mark.from, mark.label]));
  const nodes = [...places].map(([number, place]) =>
    nodeShape(number, place, marks.get(number), labels.get(number) !== marks.get(number)?.label, numbers.get(number)));
  const linkLabels = links.filter(({ mark }) => mark.label).map((link) => [link.mark.label, labelPlace(layout, link)]);

  const reach = numbered ? NUMBER_DISTANCE + 4 : RADIUS;
  const around = kind === "list" ? RADIUS : reach; // a list has its numbers below
  const corners = [
    ...[...places.values()].flatMap(({ x, y }) => [{ x: x - around, y: y - around }, { x: x + around, y: y + reach }]),
    ...linkLabels.flatMap(([text, { x, y }]) => [-1, 1].map((side) => ({ x: x + side * linkLabelWidth(text) / 2, y }))),
    ...links.map(({ points }) => middleOf(points)).map(({ x, y }) => ({ x, y: y - 4 })),
  ];
  const [left, top] = ["x", "y"].map((axis) => corners.reduce((least, at) => Math.min(least, at[axis]), Infinity) - 4);
  return {
    width: largest(corners, ({ x }) => x - left) + 4,
    height: largest(corners, ({ y }) => y - top) + 4,
    content: [corners.length > 0 &&
      moved(-left, -top, [lines, nodes, linkLabels.map(([text, place]) => linkLabel(text, place))])],
  };
}
