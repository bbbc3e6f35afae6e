// Cutting a call into rounds, and naming each by the loops that it is in.
import { onSameLine } from "../viewer/trace.js";

/** @typedef {import("../viewer/trace.js").Frame} Frame */
/** @typedef {{title: string, frames: Frame[]}} Round */

/** For each step: how many loop tests have come before, which stretch of one line it is in, and
 * the two innermost loops with their counts.
 * @type {(call: import("../viewer/trace.js").Call) => Map<Frame, {tests: number, stretch: number, title: string}>} */
function placesIn(call) {
  if (call.places) return call.places;
  const loops = [];
  let [tests, stretch] = [0, 0];
  call.places = new Map(call.steps.map((step, index) => {
    const { instr } = step;
    const depth = instr.loops ?? 0;
    if (!index || !onSameLine(step, call.steps[index - 1])) stretch++;
    if (instr.op === "repeat" || instr.op === "while") {
      loops[depth] = { instr, count: loops[depth]?.instr === instr ? loops[depth].count + 1 : 0 };
      loops.length = depth + 1;
      tests++;
    } else {
      loops.length = depth;
    }
    // Counts are known only if no earlier step is missing.
    const around = step.number === index + 1 ? loops.slice(0, depth).filter(Boolean).slice(-2) : [];
    const title = around.map((loop) => `${loop.instr.assigns ?? "round"} ${loop.count}`).join(", ");
    return [step, { tests, stretch, title: title || `line ${instr.line}` }];
  }));
  return call.places;
}

/** Groups some steps of one call. A round ends at the test of a loop, when a line comes again, and
 * before a step that `needs` what the round has done. Rounds in a row that would share a title are numbered.
 * @type {(frames: Frame[], needs?: (frame: Frame, round: Round) => boolean) => Round[]} */
export function groupIntoRounds(frames, needs = () => false) {
  const rounds = [];
  let [latestTitle, namesakes] = ["", 0];
  for (const frame of frames) {
    const places = placesIn(frame.call);
    const { tests, stretch, title } = places.get(frame);
    const round = rounds.at(-1);
    const parts = (other) => places.get(other).tests !== tests || (places.get(other).stretch !== stretch &&
      other.instr.line === frame.instr.line && other.instr.source === frame.instr.source);
    if (round && !round.frames.some(parts) && !needs(frame, round)) {
      round.frames.push(frame);
    } else {
      [latestTitle, namesakes] = [title, title === latestTitle ? namesakes + 1 : 1];
      rounds.push({ title: namesakes > 1 ? `${title} (${namesakes})` : title, frames: [frame] });
    }
  }
  return rounds;
}

/** At most that many rounds, among them the latest that has begun by the frame.
 * @type {(rounds: Round[], frame: Frame, most: number) => Round[]} */
export function roundsAround(rounds, frame, most) {
  const latest = rounds.findLastIndex(({ frames }) => frames[0].at <= frame.at);
  const first = most * Math.floor(Math.max(latest, 0) / most);
  return rounds.slice(first, first + most);
}
