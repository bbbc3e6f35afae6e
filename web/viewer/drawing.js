// The panel that shows one subject's picture, as large as fits, and saves it.
import { framed, scaleInto, svgFile } from "../drawing/shapes.js";
import { pictureOf, roundsOf, subjectsOf } from "../drawing/subjects.js";
import { baseName, byId, clamp, download, fill, html, rendered } from "./dom.js";

/** @typedef {import("./trace.js").Frame} Frame */

const SCALES = { least: 0.4, most: 1.7 };
const MOST_ZOOM = 256;

export class DrawingPanel {
  #zoom = 1;
  #chosen; // the name of the subject that the user has picked
  #allRounds; // undefined until the user says

  /** @param {import("./trace.js").Run} run */
  constructor(run) {
    const canvas = byId("canvas");
    this.run = run;
    byId("subject").onchange = ({ target }) => {
      this.#chosen = subjectsOf(run, this.frame.call)[target.selectedIndex].name;
      this.zoom(0);
    };
    byId("all-rounds").onchange = ({ target }) => {
      this.#allRounds = target.checked;
      this.show(this.frame);
    };
    byId("zoom-in").onclick = () => this.zoom(2);
    byId("zoom-out").onclick = () => this.zoom(0.5);
    byId("save").onclick = () => this.save();
    canvas.onpointermove = (event) => {
      if (event.buttons & 1 && event.pointerType === "mouse") canvas.scrollBy(-event.movementX, -event.movementY);
    };
    canvas.onwheel = (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoom(Math.exp(-clamp(event.deltaY, -40, 40) / 100));
    };
    canvas.onscroll = () => this.#holdMargins();
  }

  /** @type {(call: import("./trace.js").Call) => import("../drawing/subjects.js").Subject | undefined} */
  #subjectIn(call) {
    const subjects = subjectsOf(this.run, call);
    return subjects.find(({ name }) => name === this.#chosen) ?? subjects[0];
  }

  /** The last frame of each round that the picture has in the call.
   * @type {(call: import("./trace.js").Call) => Set<Frame>} */
  roundEnds(call) {
    const subject = this.#subjectIn(call);
    return subject ? (subject.ends ??= new Set(roundsOf(call, subject).map(({ frames }) => frames.at(-1)))) : new Set();
  }

  // The names of rows stay in sight while their intervals scroll.
  #holdMargins() {
    const canvas = byId("canvas");
    for (const margin of canvas.querySelectorAll("[data-view] .margin")) {
      margin.setAttribute("transform", `translate(${this.picture.allRounds ? 0 : canvas.scrollLeft / this.scale} 0)`);
    }
  }

  /** A factor of 0 fits the whole picture.
   * @param {number} factor */
  zoom(factor) {
    const canvas = byId("canvas");
    const middle = (canvas.scrollLeft + canvas.clientWidth / 2) / canvas.scrollWidth;
    this.#zoom = clamp(this.#zoom * factor, 1, MOST_ZOOM);
    this.show(this.frame);
    canvas.scrollLeft = middle * canvas.scrollWidth - canvas.clientWidth / 2;
    this.#holdMargins();
  }

  save() {
    const program = baseName(this.run.header.program).replace(/\.pram$/, "");
    download(`${program}-${this.#subjectIn(this.frame.call).name}.svg`, "image/svg+xml", svgFile(this.picture));
  }

  /** @param {Frame} frame */
  show(frame) {
    const [canvas, subject] = [byId("canvas"), this.#subjectIn(frame.call)];
    this.frame = frame;
    fill(byId("subject"), subjectsOf(this.run, frame.call).map((other) =>
      html("option", { selected: other === subject || undefined }, other.title)));
    byId("drawing-tools").hidden = !subject;
    byId("all-rounds").parentElement.hidden = !subject?.views || roundsOf(frame.call, subject).length < 2;
    const isUndrawn = subject?.views?.every((name) => !frame.drawings.has(name));
    if (!subject || (isUndrawn && !roundsOf(frame.call, subject).length)) {
      fill(canvas, html("p", { class: "aside" }, "There is nothing to draw at this point."));
      byId("save").disabled = true;
      return;
    }
    // Intervals zoom along their axis and keep their letters' size; all else is magnified.
    const stretches = subject.views?.every((name) => !frame.drawings.get(name)?.graphs.size);
    const room = { width: (canvas.offsetWidth - 16) * (stretches ? this.#zoom : 1), height: canvas.offsetHeight - 16 };
    this.picture = pictureOf(this.run, frame, subject, room, this.#allRounds);
    const fit = clamp(scaleInto(this.picture, room), SCALES.least, SCALES.most);
    this.scale = stretches ? Math.min(room.width / this.picture.width, 1) : fit * Math.min(this.#zoom, 16);
    byId("all-rounds").checked = Boolean(this.picture.allRounds);
    byId("save").disabled = false;
    const { scrollLeft, scrollTop } = canvas;
    fill(canvas, rendered(framed(this.picture, this.scale))).scrollTo(scrollLeft, scrollTop);
    this.#holdMargins();
  }
}
