// What each processor has done on the current source line so far: its variables and its accesses.
import { cellName, forksTo, statementUpTo } from "./trace.js";

/**
 * @typedef {import("./trace.js").Frame} Frame
 * @typedef {import("./trace.js").Run} Run
 * @typedef {import("./trace.js").Word} Word
 * @typedef {{processor: string, kind: string, name: string, place: string, value: Word, left?: Word,
 *   fate?: "clash" | "wins" | "loses" | "agrees" | "combines"}} Access `place` tells copies of a cell apart
 * @typedef {{title: string, entries: Map<string, Access | Word>, isAccess?: boolean, assigned?: boolean}} Column
 */

const LOOK_BACK = 300;
const TESTS = { par: "children", if: "condition", while: "condition", require: "holds", assert: "holds" };

/** @type {(step: Frame) => string[]} */
const namesIn = (step) => step.lanes?.map((lane) => lane.processor) ?? [];

/** @type {(processor: string, forks: number) => string} */
const ancestorOf = (processor, forks) => processor.split(", ").slice(0, forks).join(", ");

/** The step after a fork names all its children, and so also those that idle now.
 * @type {(run: Run, frame: Frame, active: string[]) => string[]} */
function processorsAround(run, frame, active) {
  const indicesOf = (name) => name?.replace(/=\d+/g, "");
  for (let at = frame.at; at > Math.max(frame.call.first, frame.at - LOOK_BACK); at--) {
    const step = run.frames[at];
    if (run.frames[at - 1].instr?.op !== "par" || !step.lanes) continue;
    if (indicesOf(step.lanes[0]?.processor) !== indicesOf(active[0])) continue;
    const all = new Set(namesIn(step));
    return all.size <= 2 * active.length + 16 && active.every((name) => all.has(name)) ? [...all] : active;
  }
  return active;
}

/** What an ancestor's variable holds after a step, which the next line tells if it sees that variable.
 * @type {(run: Run, step: Frame, owner: string) => Word | undefined} */
function valueLeftIn(run, step, owner) {
  const { proc, outer: { name, forks } } = step.instr;
  const next = run.frames[step.at + 1];
  if (next?.call !== step.call || next.instr?.proc !== proc || !next.variables) return undefined;
  const lane = namesIn(next).slice(0, 64).findIndex((processor) => ancestorOf(processor, forks) === owner);
  const values = Object.hasOwn(next.variables, name) && lane >= 0 ? next.variables[name] : undefined;
  return Array.isArray(values) ? values[lane] : values;
}

/** @type {(run: Run, step: Frame) => Access[]} */
function accessesIn(run, step) {
  const { op, array, outer } = step.instr;
  const left = new Map();
  const ofCell = ({ processor, value, cell, new: after }) =>
    ({ processor, value, kind: op, name: cellName(array, cell), place: cell, left: after });
  const ofVariable = ({ processor, value }) => {
    const place = ancestorOf(processor, outer.forks);
    if (!left.has(place)) left.set(place, valueLeftIn(run, step, place));
    return { processor, value, kind: "write", name: outer.name, place, left: left.get(place) };
  };
  return [(op === "read" || op === "write") && step.lanes.map(ofCell), outer && step.lanes.map(ofVariable)]
    .filter(Boolean);
}

/** Says how each write to a cell with several writers has fared, and gives those groups.
 * @type {(accesses: Access[], model: string) => Access[][]} */
function judgeWrites(accesses, model) {
  const cells = new Map();
  for (const access of accesses) {
    if (!cells.has(access.place)) cells.set(access.place, []);
    cells.get(access.place).push(access);
  }
  const contests = [...cells.values()].filter((group) => group.length > 1 && group[0].kind === "write");
  for (const group of contests) {
    const { left, value } = group[0];
    const agree = model !== "sum" && group.every((access) => access.value === value);
    const winner = group.find((access) => access.value === left);
    // Of those that offer the winning value, only `priority` singles one out.
    const wins = (access) => (model === "priority" ? access === winner : access.value === left);
    for (const access of group) {
      if (agree) access.fate = "agrees";
      else if (model === "sum") access.fate = "combines";
      else if (winner) access.fate = wins(access) ? "wins" : "loses";
    }
  }
  return contests;
}

/** The failure names two parties; the others touch the same cell. It says enough to show those two
 * even if the step was not recorded.
 * @type {(frame: Frame, lists: Access[][]) => Access[]} */
function markConflict({ error: { cell, reason, processors = [] }, lanes }, lists) {
  const isParty = (access) => access.name === cell && access.kind === reason &&
    processors.some(({ indices }) => indices === access.processor);
  let list = lists.find((accesses) => accesses.some(isParty));
  const place = list?.find(isParty).place;
  if (!list) lists.push((list = []));
  // A parent's variable is read by all who descend from where the two parties branch off.
  const [first, second] = processors.map(({ indices }) => indices.split(", "));
  const forks = first?.findIndex((index, k) => index !== second?.[k]);
  const readers = place === undefined && reason === "read" && forks >= 0 && lanes?.[0]?.cell === undefined
    ? (lanes ?? []).filter(({ processor }) => ancestorOf(processor, forks) === first.slice(0, forks).join(", ")) : [];
  const known = new Set(list.map(({ processor }) => processor));
  const others = readers.map(({ processor }) => ({ indices: processor, value: processors[0].value }));
  for (const { indices: processor, value } of [...others, ...processors]) {
    if (!known.has(processor)) list.push({ processor, value, kind: reason, name: cell, place });
    known.add(processor);
  }
  const parties = list.filter((access) => access.place === place);
  for (const access of parties) access.fate = "clash";
  return parties;
}

/** @type {(steps: Frame[]) => Column[]} */
function variableColumns(steps) {
  const columns = new Map();
  const columnOf = (title) => columns.get(title) ?? columns.set(title, { title, entries: new Map() }).get(title);
  for (const step of steps) {
    const { variables = {}, lanes = [], instr, error } = step;
    for (const [name, values] of Object.entries(variables)) {
      const { entries } = columnOf(name);
      namesIn(step).slice(0, 64)
        .forEach((processor, k) => entries.set(processor, Array.isArray(values) ? values[k] : values));
    }
    if (!instr.assigns || instr.outer || error || ["par", "repeat"].includes(instr.op)) continue;
    const { entries } = Object.assign(columnOf(instr.assigns), { assigned: true });
    for (const { processor, value } of lanes) entries.set(processor, value);
  }
  // The indices of forks are in the processors' names.
  const indices = namesIn(steps.at(-1))[0]?.match(/\w+(?==)/g) ?? [];
  return [...columns.values()].filter(({ title }) => !indices.includes(title));
}

/** @type {(run: Run, frame: Frame) =>
 *   {processors: string[], variables: Column[], actions: Column[], contests: Access[][], parties: Access[]}} */
export function describeStatement(run, frame) {
  const depthOf = (step) => forksTo(step.lanes?.[0]?.processor);
  const steps = statementUpTo(run, frame).filter((step) => step.lanes && depthOf(step) === depthOf(frame));
  const lists = [];
  let [contests, parties] = [[], []];
  for (const step of frame.error && !frame.lanes ? [frame] : steps) {
    const own = step.lanes ? accessesIn(run, step) : [];
    if (step.error?.cell) parties = markConflict(step, own);
    else if (!step.error) contests = contests.concat(own.flatMap((list) => judgeWrites(list, run.header.model)));
    lists.push(...own.filter((list) => list.length));
  }
  const actions = lists.map((list) =>
    ({ title: `${list[0].kind}s`, isAccess: true,
      entries: new Map(list.map((access) => [access.processor, access])) }));
  const { op, assigns, array } = frame.instr ?? {};
  const title = TESTS[op] ?? (!assigns && !array && "value");
  if (title && frame.lanes?.some(({ value }) => value !== null)) {
    actions.push({ title, entries: new Map(frame.lanes.map(({ processor, value }) => [processor, value])) });
  }
  const active = [...new Set([...steps.flatMap(namesIn), ...parties.map(({ processor }) => processor)])];
  return {
    processors: processorsAround(run, frame, active), active: new Set(active),
    variables: steps.length ? variableColumns(steps) : [], actions, contests, parties,
  };
}
