// The picture of some views at a frame: as they are then, or once for each round of the call so far.
import { figure, largest } from "../viewer/dom.js";
import { graphPicture } from "./graph.js";
import { intervalPictures, steadyTable } from "./intervals.js";
import { layOut } from "./layout.js";
import { groupIntoRounds, roundsAround } from "./rounds.js";
import { bestGrid, CLASH, grid, INK, label, moved, RULE, shape, SOFT, titled } from "./shapes.js";

/**
 * @typedef {import("../viewer/trace.js").Drawing} Drawing
 * @typedef {import("../viewer/trace.js").Frame} Frame
 * @typedef {import("../viewer/trace.js").Run} Run
 * @typedef {import("./shapes.js").Picture} Picture
 * @typedef {import("./shapes.js").Size} Size
 * @typedef {Map<string, Drawing>} Drawings of all views at one moment
 */

const MOST_PANELS = 12;
const CAPTION_HEIGHT = 38; // a title and the gap above it

/** What all the drawings of a view share: the table of its rows, and the layout of each graph.
 * @type {(run: Run, name: string) => {table: Function, layouts: Map<object, import("./layout.js").Layout>}} */
function planOf(run, name) {
  run.plans ??= new Map();
  if (run.plans.has(name)) return run.plans.get(name);
  const drawings = run.drawings.filter((drawing) => drawing.name === name);
  const layouts = new Map();
  for (const title of new Set(drawings.flatMap(({ graphs }) => [...graphs.keys()]))) {
    const graphs = drawings.map((drawing) => drawing.graphs.get(title)).filter(Boolean);
    layOut(graphs).forEach((layout, index) => layouts.set(graphs[index], layout));
  }
  return run.plans.set(name, { table: steadyTable(drawings), layouts }).get(name);
}

/** The rounds of the call in which one of the views is drawn again.
 * @type {(call: import("../viewer/trace.js").Call, names: string[]) => import("./rounds.js").Round[]} */
export function viewRounds(call, names) {
  call.redrawn ??= new Map();
  if (!call.redrawn.has(`${names}`)) {
    const isRedrawn = ({ number, drawings }) =>
      names.some((name) => drawings.get(name)?.step === number && drawings.get(name) !== call.before.get(name));
    call.redrawn.set(`${names}`, groupIntoRounds(call.steps.filter(isRedrawn)));
  }
  return call.redrawn.get(`${names}`);
}

/** @type {(drawing: Drawing, room: Size) => Picture | false} */
function notePicture({ name, omitted, problem }, { width }) {
  const text = problem ? `The view ${name} failed: ${problem}` : omitted > 0 &&
    `${figure(omitted)} marks of ${name} at higher positions were not recorded.`;
  return text && {
    width: Math.min(width, 7 * text.length), height: 20,
    content: [label(text, 0, 10, Math.min(14, 2 * width / text.length), {
      class: "note", "text-anchor": "start", fill: problem ? CLASH.stroke : SOFT,
    })],
  };
}

/** Each graph gets the box that its other drawings need, so that it stands still.
 * @type {(run: Run, drawing: Drawing, earlier: Drawings, others: Drawings[]) => Array<[string, Picture]>} */
function graphPictures(run, { name, graphs }, earlier, others) {
  const { layouts } = planOf(run, name);
  return [...graphs].map(([title, graph]) => {
    const layout = layouts.get(graph);
    const own = graphPicture(graph, layout, earlier.get(name)?.graphs.get(title));
    const sizes = others.map((drawings) => drawings.get(name)?.graphs.get(title)).filter(Boolean)
      .map((other) => (other.size ??= { ...graphPicture(other, layouts.get(other)), content: undefined }));
    const [width, height] = ["width", "height"].map((side) => largest([own, ...sizes], (size) => size[side]));
    const content = moved((width - own.width) / 2, layout.kind === "list" ? height - own.height : 0, own.content);
    return [title, { width, height, content: [shape("g", { "data-graph": title }, content)] }];
  });
}

/** @type {(run: Run, names: string[], now: Drawings, room: Size, earlier?: Drawings, others?: Drawings[]) =>
 *   Picture} */
export function momentPicture(run, names, now, room, earlier = now, others = []) {
  const drawings = names.map((name) => now.get(name)).filter(Boolean);
  const graphs = drawings.flatMap((drawing) => graphPictures(run, drawing, earlier, others));
  const tables = drawings.map((drawing) => [drawing.name, planOf(run, drawing.name).table(drawing)])
    .filter(([, { rows }]) => rows.length);
  const notes = drawings.map((drawing) => notePicture(drawing, room)).filter(Boolean);
  const captions = (tables.length > 1 ? tables.length : 0) + notes.length;
  const height = (room.height - captions * CAPTION_HEIGHT) / (graphs.length ? 3 : 1);
  const rows = intervalPictures(tables.map(([, table]) => table), { width: room.width, height }).map((picture, k) => {
    const own = tables.length > 1 ? titled(tables[k][0], picture) : picture;
    return { ...own, content: [shape("g", { "data-view": tables[k][0] }, own.content)] };
  });
  const named = graphs.map(([title, picture]) => (graphs.length > 1 ? titled(title, picture) : picture));
  return grid([...(named.length ? [bestGrid(named, room)] : []), ...rows, ...notes], 1);
}

/** The state before this page of rounds, if the views show one, and after each round up to the frame.
 * @type {(run: Run, frame: Frame, names: string[]) => Array<{title: string, drawings: Drawings, future: boolean}>} */
function panelsOf(run, frame, names) {
  const all = viewRounds(frame.call, names);
  const rounds = roundsAround(all, frame, MOST_PANELS);
  const panels = rounds.map(({ title, frames }) => ({
    title, future: frames[0].at > frame.at, whole: frames.at(-1).drawings,
    drawings: (frames.findLast(({ at }) => at <= frame.at) ?? frames.at(-1)).drawings,
  }));
  const at = rounds[0]?.frames[0].at;
  const start = at > frame.call.first ? run.frames[at - 1].drawings : frame.call.before;
  const isDrawn = names.some((name) => start.get(name)?.rows.size || start.get(name)?.graphs.size);
  const opening = all[all.indexOf(rounds[0]) - 1]?.title ?? "before";
  return [...(isDrawn ? [{ title: opening, drawings: start, whole: start, future: false }] : []), ...panels];
}

/** @type {(run: Run, frame: Frame, names: string[], room: Size) => Picture} */
export function currentPicture(run, frame, names, room) {
  const panels = panelsOf(run, frame, names);
  const latest = panels.findLastIndex(({ future }) => !future);
  const others = panels.map(({ whole }) => whole);
  const hasRounds = viewRounds(frame.call, names).length > 0;
  const rest = { ...room, height: room.height - (hasRounds ? CAPTION_HEIGHT : 0) };
  const picture = momentPicture(run, names, frame.drawings, rest, panels[latest - 1]?.drawings, others);
  if (!hasRounds) return picture;
  // Several graphs have titles of their own, beside which this one has room.
  const hasTitles = names.reduce((count, name) => count + (frame.drawings.get(name)?.graphs.size ?? 0), 0) > 1;
  const { width, height, content } = hasTitles ? picture : titled("", picture);
  const title =
    label(panels[latest]?.title ?? "", 0, 10, 17, { class: "round", "text-anchor": "start", "font-weight": "bold" });
  return { width: Math.max(width, 200), height, content: [content, title] };
}

/** Later rounds keep their place, so that the picture fills in and nothing moves.
 * @type {(run: Run, frame: Frame, names: string[], room: Size) => Picture} */
export function roundsPicture(run, frame, names, room) {
  const panels = panelsOf(run, frame, names);
  const share = { width: room.width - 100, height: room.height / panels.length };
  const left = 14 + 7.6 * largest(panels, ({ title }) => title.length);
  const pictures = panels.map(({ drawings, whole }, index) =>
    momentPicture(run, names, drawings, share, panels[index - 1]?.drawings, [whole]));
  const isFlat = pictures.every(({ width, height }) => width > 3.5 * height);
  return bestGrid(panels.map(({ title, future }, index) => {
    const { width, height, content } = pictures[index];
    const [shown, fill] = [!future && content, future ? RULE : INK];
    const panel = isFlat ? {
      width: left + width, height,
      content: [moved(left, 0, shown),
        label(title, left - 10, Math.max(height / 2 - 7, height - 36), 14, { "text-anchor": "end", fill })],
    } : titled(title, { width, height, content: [shown] }, { fill, "font-weight": "bold" });
    return { ...panel, content: [shape("g", { "data-round": title }, panel.content)] };
  }), room);
}
