// The program behind `pram-vm trace --svg`, which Node.js runs. It prints a picture of the call at
// which the viewer would open, or says on standard error why there is none. Its arguments are the name
// of a view or an array, "all" or "last" for its rounds, and "step" to draw the last step in the trace.
import { gunzip, openingFrame, readTrace } from "../viewer/trace.js";
import { svgFile } from "./shapes.js";
import { pictureOf, subjectsOf } from "./subjects.js";

const SLIDE = { width: 1200, height: 680 };

/** @type {(trace: string, name: string, rounds: string, moment: string) => string} */
function drawTrace(trace, name, rounds, moment) {
  const run = readTrace(trace);
  const end = openingFrame(run);
  const frame = (moment === "step" && end.call.steps.at(-1)) || end;
  const subjects = subjectsOf(run, frame.call);
  const found = subjects.find((subject) => !name || subject.name === name || subject.views?.includes(name));
  if (!found) {
    const choice = subjects.length
      ? `; it has ${[...new Set(subjects.map((subject) => subject.name))].join(", ")}` : "";
    const lack = name ? `no view or array '${name}'` : "nothing";
    throw new Error(`call ${frame.call.number} has ${lack} to draw${choice}`);
  }
  const subject = found.views?.includes(name) ? { views: [name] } : found;
  return svgFile(pictureOf(run, frame, subject, SLIDE, { all: true, last: false }[rounds]));
}

const fail = (error) => {
  process.stderr.write(error.message);
  process.exitCode = 1;
};

try {
  process.stdout.on("error", fail);
  process.stdout.write(drawTrace(await gunzip(`@TRACE@`).text(), ...process.argv.slice(2)));
} catch (error) {
  fail(error);
}
