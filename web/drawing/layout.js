// Where the nodes of a graph go: in a line if it is a list, in levels if it is a forest, and otherwise
// so that distances on the page match those in the graph.
import { largest } from "../viewer/dom.js";
import { LETTER_WIDTH } from "./shapes.js";

/**
 * @typedef {import("../viewer/trace.js").Graph} Graph
 * @typedef {import("../viewer/trace.js").Word} Word
 * @typedef {Map<Word, import("./shapes.js").Point>} Places
 * @typedef {{kind: "list" | "forest" | "free", places: Places, straight?: Set<string>}} Layout
 */

const LIST_PITCH = 68;
const FOREST_PITCH = { x: 46, y: 56 };
const LABELLED_PITCH = 80; // between the levels of a forest whose arrows have labels
const TREE_GAP = 0.4; // columns
export const LINK_FONT = 13;
const EDGE_LENGTH = 66;
const MOST_RELAXED = 200; // nodes of a component; more stand on a circle

/** @type {(mark: {from: Word, to: Word}) => string} */
export const pairOf = ({ from, to }) => `${from} ${to}`;

/** @type {(text: string) => number} */
export const linkLabelWidth = (text) => 6 + LINK_FONT * LETTER_WIDTH * text.length;

/** @type {(graph: Graph) => Word[]} */
function nodesOf({ node, arrow, edge }) {
  return [...new Set([node, arrow, edge].flat().flatMap(({ from, to }) => [from, to]))].sort((a, b) => a - b);
}

/** Each node's one successor, without loops; undefined if the graph is no forest.
 * @type {(graph: Graph) => Map<Word, Word> | undefined} */
function successorsIn({ arrow, edge }) {
  const next = new Map();
  for (const { from, to } of arrow.filter((mark) => mark.from !== mark.to)) {
    if ((next.get(from) ?? to) !== to) return undefined;
    next.set(from, to);
  }
  const walks = new Map();
  for (const start of next.keys()) {
    if (walks.has(start)) continue;
    let at = start;
    for (; next.has(at) && !walks.has(at); at = next.get(at)) walks.set(at, start);
    if (walks.get(at) === start) return undefined; // a cycle
  }
  return edge.length ? undefined : next;
}

/** Undefined if two arrows meet.
 * @type {(nodes: Word[], next: Map<Word, Word>) => Places | undefined} */
function listPlaces(nodes, next) {
  const targets = new Set(next.values());
  if (targets.size < next.size) return undefined;
  const places = new Map();
  for (const head of nodes.filter((node) => !targets.has(node))) {
    for (let at = head; at !== undefined; at = next.get(at)) {
      places.set(at, { x: LIST_PITCH * places.size, y: 0, head });
    }
  }
  return places;
}

/** A list keeps its places for as long as its arrows only jump ahead. Undefined if it is no list.
 * @type {(graphs: Graph[], successors: Map<Word, Word>[]) => Layout[] | undefined} */
function listLayouts(graphs, successors) {
  let places = new Map();
  const layouts = graphs.map((graph, index) => {
    const nodes = nodesOf(graph);
    const jumpsAhead = ([from, to]) =>
      places.get(from).head === places.get(to).head && places.get(from).x < places.get(to).x;
    const stays = places?.size === nodes.length && nodes.every((node) => places.has(node)) &&
      [...successors[index]].every(jumpsAhead);
    if (!stays) places = listPlaces(nodes, successors[index]);
    return { kind: "list", places };
  });
  return layouts.every((layout) => layout.places) ? layouts : undefined;
}

/** Roots are on top, and each node is centred over its leaves, with room for the label of its arrow.
 * @type {(graph: Graph, parents: Map<Word, Word>) => Places} */
function forestPlaces(graph, parents) {
  const nodes = nodesOf(graph);
  const labels = new Map(graph.arrow.filter(({ label }) => label).map(({ from, label }) => [from, label]));
  const children = new Map(nodes.map((node) => [node, []]));
  for (const node of nodes) children.get(parents.get(node))?.push(node);
  const order = nodes.filter((node) => !parents.has(node));
  for (const node of order) order.push(...children.get(node));
  const widths = new Map(); // of subtrees, in columns
  const widthBelow = (node) => children.get(node).reduce((sum, child) => sum + widths.get(child), 0);
  for (const node of [...order].reverse()) {
    widths.set(node, Math.max(widthBelow(node), (linkLabelWidth(labels.get(node) ?? "") + 4) / FOREST_PITCH.x, 1));
  }
  const pitch = labels.size ? LABELLED_PITCH : FOREST_PITCH.y;
  const places = new Map();
  const free = new Map([[undefined, 0]]); // the next leaf's column under each node
  for (const node of order) {
    const parent = parents.get(node);
    const [column, width] = [free.get(parent), widths.get(node)];
    free.set(parent, column + width + (parents.has(node) || width === 1 ? 0 : TREE_GAP));
    free.set(node, column + (width - widthBelow(node)) / 2);
    const y = places.has(parent) ? places.get(parent).y + pitch : 0;
    places.set(node, { x: FOREST_PITCH.x * (column + width / 2), y });
  }
  return places;
}

/** @type {(neighbours: Map<Word, Word[]>, start: Word) => Map<Word, number>} */
function distancesFrom(neighbours, start) {
  const distances = new Map([[start, 0]]);
  for (const [node, distance] of distances) {
    for (const other of neighbours.get(node)) if (!distances.has(other)) distances.set(other, distance + 1);
  }
  return distances;
}

/** Stress majorization: each node in turn moves to where the others, weighted by nearness, want it.
 * It starts from the distances to far-apart nodes. The unit is an edge.
 * @type {(nodes: Word[], neighbours: Map<Word, Word[]>) => import("./shapes.js").Point[]} */
function relaxedPoints(nodes, neighbours) {
  const onCircle = (radius) => (_, k) =>
    ({ x: radius * Math.cos(2 * Math.PI * k / nodes.length), y: radius * Math.sin(2 * Math.PI * k / nodes.length) });
  if (nodes.length > MOST_RELAXED) return nodes.map(onCircle(nodes.length / 8));
  const table = nodes.map((node) => distancesFrom(neighbours, node)).map((row) => nodes.map((node) => row.get(node)));
  const farthest = (...from) => {
    const gaps = nodes.map((_, k) => Math.min(...from.map((pivot) => table[pivot][k])));
    return gaps.indexOf(Math.max(...gaps));
  };
  const east = farthest(0);
  const west = farthest(east);
  const north = farthest(west, east);
  const south = farthest(west, east, north);
  const points = nodes.map(onCircle(0.05)).map(({ x, y }, k) =>
    ({ x: x + (table[west][k] - table[east][k]) / 2, y: y + (table[north][k] - table[south][k]) / 2 }));
  for (let pass = 0; pass < 100 && nodes.length > 1; pass++) {
    for (const [k, point] of points.entries()) {
      let [x, y, total] = [0, 0, 0];
      for (const [j, other] of points.entries()) {
        if (j === k) continue;
        const weight = 1 / table[k][j] ** 2;
        const stretch = table[k][j] / (Math.hypot(point.x - other.x, point.y - other.y) || 1);
        x += weight * (other.x + stretch * (point.x - other.x));
        y += weight * (other.y + stretch * (point.y - other.y));
        total += weight;
      }
      Object.assign(point, { x: x / total, y: y / total });
    }
  }
  const nearest = 1 / largest(points, (a) =>
    largest(points, (b) => (a === b ? 0 : 1 / Math.hypot(a.x - b.x, a.y - b.y))));
  const spread = Math.min(Math.max(0.7 / nearest, 1), 4);
  return points.map(({ x, y }) => ({ x: x * spread, y: y * spread }));
}

/** The components stand side by side, in rows.
 * @type {(nodes: Word[], links: Array<{from: Word, to: Word}>) => Places} */
function freePlaces(nodes, links) {
  const neighbours = new Map(nodes.map((node) => [node, []]));
  for (const { from, to } of links) {
    neighbours.get(from).push(to);
    neighbours.get(to).push(from);
  }
  const places = new Map();
  let [left, top, bottom] = [0, 0, 0];
  for (const start of nodes) {
    if (places.has(start)) continue;
    const members = [...distancesFrom(neighbours, start).keys()];
    const points = relaxedPoints(members, neighbours);
    const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
    const [west, north] = [Math.min(...xs), Math.min(...ys)];
    const width = Math.max(...xs) - west;
    if (left > 0 && left + width > 3.2 * Math.sqrt(nodes.length)) [left, top] = [0, bottom + 0.8];
    members.forEach((node, k) =>
      places.set(node, { x: EDGE_LENGTH * (left + xs[k] - west), y: EDGE_LENGTH * (top + ys[k] - north) }));
    left += width + 0.8;
    bottom = Math.max(bottom, top + Math.max(...ys) - north);
  }
  return places;
}

/** Edges decide the places if there are any, and otherwise the first arrows. Places last until the
 * nodes change, or an edge is new.
 * @type {(graphs: Graph[]) => Layout[]} */
function freeLayouts(graphs) {
  let layout;
  return graphs.map((graph) => {
    const nodes = nodesOf(graph);
    const stays = layout?.nodes === `${nodes}` && graph.edge.every((edge) => layout.straight.has(pairOf(edge))) &&
      (layout.straight.size > 0 || !graph.arrow.length);
    if (stays) return layout;
    const links = graph.edge.length ? graph.edge : graph.arrow;
    let places;
    layout = {
      kind: "free", nodes: `${nodes}`, straight: new Set(links.map(pairOf)),
      get places() {
        return (places ??= freePlaces(nodes, links));
      },
    };
    return layout;
  });
}

/** One kind of layout for all the drawings of a graph, in the order of the run.
 * @type {(graphs: Graph[]) => Layout[]} */
export function layOut(graphs) {
  const successors = graphs.map(successorsIn);
  if (!successors.every(Boolean)) return freeLayouts(graphs);
  return listLayouts(graphs, successors) ??
    graphs.map((graph, index) => ({ kind: "forest", places: forestPlaces(graph, successors[index]) }));
}
