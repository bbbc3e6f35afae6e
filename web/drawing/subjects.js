// What can be drawn in a call: the main file's views together, each view of a module, and each array.
import { arrayPicture, arrayRounds } from "./array.js";
import { scaleInto } from "./shapes.js";
import { currentPicture, roundsPicture, viewRounds } from "./views.js";

/**
 * @typedef {import("../viewer/trace.js").Frame} Frame
 * @typedef {import("../viewer/trace.js").Run} Run
 * @typedef {{name: string, title: string, views?: string[], array?: object}} Subject
 */

const LEAST_ROUNDS_SCALE = 0.6;
const WEIGHTS = { write: 1, moduleWrite: 1e-3, read: 1e-6 }; // of an access, in choosing an array

/** The best subject comes first: a view of the main file, or else the array that it writes most.
 * @type {(run: Run, call: import("../viewer/trace.js").Call) => Subject[]} */
export function subjectsOf(run, call) {
  if (call.subjects) return call.subjects;
  const isWorthShowing = ({ rows, graphs, problem }) => rows.size || graphs.size || problem;
  run.views ??= [...new Set(run.drawings.filter(isWorthShowing).map(({ name }) => name))];
  const main = run.views.filter((name) => !name.includes("."));
  const view = (views) => ({ name: `${views}`, title: `view ${views.join(", ")}`, views });
  const weights = new Map([...call.arrays].map((array) => [array, 0]));
  for (const { instr: { op, array, source }, lanes } of call.steps) {
    const weight = op !== "write" ? WEIGHTS.read : source ? WEIGHTS.moduleWrite : WEIGHTS.write;
    if (array?.shape.length && lanes) weights.set(array, weights.get(array) + weight * lanes.length);
    if (array && op === "return") weights.set(array, 2 * weights.get(array)); // the answer wins a close race
  }
  // A proc that is called in several places, or by itself, has several local arrays of one name.
  const namesakes = new Map();
  const arrays = [...weights].sort(([, a], [, b]) => b - a).map(([array]) => {
    const count = namesakes.set(array.name, (namesakes.get(array.name) ?? 0) + 1).get(array.name);
    const name = count > 1 ? `${array.name}#${count}` : array.name;
    return { name, title: `array ${name}`, array };
  });
  const modules = run.views.filter((name) => name.includes(".")).map((name) => view([name]));
  // A module's view that moves in this call says more than an array.
  const moving = modules.filter(({ views }) => viewRounds(call, views).length);
  const ranked = [...(main.length ? [view(main)] : []), ...moving, ...arrays, ...modules];
  return (call.subjects = [...new Set(ranked)]);
}

/** @type {(call: import("../viewer/trace.js").Call, subject: Subject) => import("./rounds.js").Round[]} */
export const roundsOf = (call, { views, array }) => (views ? viewRounds(call, views) : arrayRounds(call, array).rounds);

/** Unless `allRounds` says, a view shows all rounds if they stay large enough.
 * @type {(run: Run, frame: Frame, subject: Subject, room: import("./shapes.js").Size, allRounds?: boolean) =>
 *   import("./shapes.js").Picture & {allRounds?: boolean}} */
export function pictureOf(run, frame, subject, room, allRounds) {
  if (subject.array) return arrayPicture(run, frame, subject.array, room);
  const current = currentPicture(run, frame, subject.views, room);
  const isWanted = allRounds ?? scaleInto(current, room) >= LEAST_ROUNDS_SCALE / 2;
  if (!isWanted || roundsOf(frame.call, subject).length < 2) return current;
  const all = { ...roundsPicture(run, frame, subject.views, room), allRounds: true };
  const isReadable = scaleInto(all, room) >= LEAST_ROUNDS_SCALE * Math.min(scaleInto(current, room), 1);
  return allRounds || isReadable ? all : current;
}
