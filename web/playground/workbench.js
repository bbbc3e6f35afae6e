// The page on which a program is edited, run, verified and tested. Each button is one command line.
import { baseName, byId, download, fill, html, selectAll } from "../viewer/dom.js";
import { readTrace } from "../viewer/trace.js";
import { showTab, Viewer } from "../viewer/viewer.js";
import { writeAddress } from "./address.js";
import { Editor } from "./editor.js";
import { jsonLines, Machine } from "./machine.js";
import { TRACE_FILE } from "./wasi.js";

const FIRST_EXAMPLE = "classic/prefix-sums.pram";
const SETTINGS = ["params", "model", "seed", "scenario", "calls", "against"];
const SCRIPT_FILE = "calls";
const TRACE_LIMIT = "48M";
const MOST_OUTPUT = 200_000; // characters

export class Workbench {
  #viewer;
  #ranText; // the program of the viewer's run

  /** @param {import("./machine.js").Bundle} bundle */
  constructor(bundle) {
    const paths = Object.keys(bundle.library);
    this.library = bundle.library;
    this.machine = new Machine(bundle);
    this.checker = new Machine(bundle);
    this.editor = new Editor(byId("editor"), { changed: () => this.#edited(), check: () => this.#check() });
    const folderOf = (path) => path.slice(0, path.lastIndexOf("/"));
    const folders = [...new Set(paths.map(folderOf))].sort((a, b) => b.startsWith("classic") - a.startsWith("classic"));
    const groups = () => folders.map((folder) => html("optgroup", { label: folder },
      paths.filter((path) => folderOf(path) === folder && /^scenario /m.test(this.library[path]))
        .map((path) => html("option", { value: path }, baseName(path).replace(".pram", "")))))
          .filter((group) => group.children.length);
    fill(byId("example"), groups());
    byId("against").append(...groups());
    this.#listen();
  }

  #listen() {
    // A new entry in the history, so that Back returns to the edited program.
    byId("example").onchange = ({ target }) => (location.hash = `example=${target.value}`);
    for (const name of SETTINGS) byId(name).oninput = () => this.#remember();
    for (const name of ["model", "scenario"]) byId(name).onchange = () => this.run();
    for (const name of ["params", "seed"]) {
      byId(name).addEventListener("keydown", ({ key }) => key === "Enter" && this.run());
    }
    byId("run").onclick = () => this.run();
    byId("verify").onclick = () => this.#report(["verify", this.path, ...this.#defines()]);
    byId("test").onclick = () => this.#test();
    byId("stop").onclick = () => this.machine.stop();
    byId("share").onclick = () => this.#share();
    byId("download").onclick = () => download(baseName(this.path), "text/plain", this.editor.text);
    addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey) || !byId("run").offsetParent) return;
      event.preventDefault();
      this.run();
    });
  }

  /** Shows what an address holds, and runs it.
   * @param {Record<string, string>} state */
  async open(state) {
    this.path = Object.hasOwn(this.library, state.example) ? state.example : FIRST_EXAMPLE;
    byId("example").value = this.path;
    this.editor.text = state.program ?? this.library[this.path];
    document.body.classList.toggle("stale", Boolean(this.#viewer));
    this.#listScenarios();
    for (const name of SETTINGS) byId(name).value = state[name] ?? "";
    this.#listScenarios();
    await this.run(new URLSearchParams(state));
    const isUnknown = state.example && state.example !== this.path && state.program === undefined;
    const lack = state.damaged ? "The program in this link is damaged, cut short or too long"
      : isUnknown && `The library has no ${state.example}`;
    if (lack) this.#say(`${lack}, so this is the first example.\n`);
  }

  /** @returns {Record<string, string>} */
  get #files() {
    return { [this.path]: this.editor.text, [SCRIPT_FILE]: byId("calls").value };
  }

  /** @returns {string[]} */
  #defines() {
    return byId("params").value.replace(/\s*=\s*/g, "=").split(/[\s,]+/).filter(Boolean)
      .flatMap((define) => ["-D", define]);
  }

  /** @type {(...names: string[]) => string[]} */
  #options(...names) {
    return names.filter((name) => byId(name).value.trim()).flatMap((name) => [`--${name}`, byId(name).value.trim()]);
  }

  #listScenarios() {
    const { value } = byId("scenario");
    const names = [...this.editor.text.matchAll(/^scenario +(\w+)/gm)].map((match) => match[1]);
    fill(byId("scenario"), (names.length ? names : ["none"]).map((name, index) =>
      html("option", { value: index ? name : "", selected: name === value || undefined }, name)));
  }

  #remember() {
    const { text } = this.editor;
    byId("scenario").disabled = Boolean(byId("calls").value.trim());
    return writeAddress({
      example: this.path, program: text === this.library[this.path] ? undefined : text,
      ...Object.fromEntries(SETTINGS.map((name) => [name, byId(name).value || undefined])),
    });
  }

  #edited() {
    document.body.classList.toggle("stale", this.editor.text !== this.#ranText);
    this.#listScenarios();
    this.#remember();
  }

  /** A mistake in a file that the program uses is shown where the program uses it.
   * @returns {Promise<import("./editor.js").Mistake[]>} */
  async #check() {
    const outcome = await this.checker.command(["check", this.path, ...this.#defines(), "--json"], this.#files);
    return jsonLines(outcome).flatMap(({ error }) => {
      const place = error && [error, ...error.calls ?? []].find(({ file }) => file === this.path);
      return place ? [{ ...place, message: error.message }] : [];
    });
  }

  /** @type {(...content: *) => void} */
  #say(...content) {
    fill(byId("printed"), content);
    if (this.#viewer) this.#viewer.choose("output");
    else showTab("output");
  }

  /** Runs a command and prints what it says. Undefined if it is stopped.
   * @type {(args: string[], hidden?: string[]) => Promise<import("./machine.js").Outcome | undefined>} */
  async #command(args, hidden = []) {
    const heading = html("b", {}, `$ pram-vm ${args.join(" ")}\n`);
    const own = (this.latest = this.machine.command([...args, ...hidden], this.#files));
    document.body.classList.add("busy");
    byId("stop").disabled = false;
    this.#remember();
    const outcome = await own;
    if (own !== this.latest) return undefined;
    document.body.classList.remove("busy");
    byId("stop").disabled = true;
    const clipped = (text) => (text.length > MOST_OUTPUT ? `…${text.slice(-MOST_OUTPUT)}` : text);
    if (!outcome) return this.#say(heading, "Stopped.\n");
    fill(byId("printed"), heading, html("span", { class: "errors" }, clipped(outcome.stderr)), clipped(outcome.stdout));
    return outcome;
  }

  /** @type {(args: string[]) => Promise<import("./machine.js").Outcome | undefined>} */
  async #report(args) {
    this.#say("Running…");
    return this.#command(args);
  }

  async #test() {
    const against = byId("against").value;
    const reference = against ? ["--against", `library/${against}`] : [];
    const args = ["test", this.path, ...reference, ...this.#options("model", "seed")];
    const outcome = await this.#report(args);
    if (!outcome?.stdout.includes("To replay it")) return;
    const replay = async () => {
      const found = jsonLines(await this.#command([...args, "--json"]))
        .find((line) => line.counterexample)?.counterexample;
      if (!found) return;
      byId("params").value = Object.entries(found.params).map((pair) => pair.join("=")).join(" ");
      byId("seed").value = found.seed || "";
      byId("calls").value = found.script?.trim() ?? "";
      byId("scenario").value = found.scenario ?? "";
      this.#listScenarios();
      await this.run();
    };
    byId("printed").append("\n", html("button", { id: "replay", click: replay }, "Replay it here"));
  }

  /** @param {URLSearchParams} [place] where the viewer opens */
  async run(place = new URLSearchParams({ tab: this.#viewer?.tab === "output" ? "" : this.#viewer?.tab })) {
    const { text } = this.editor;
    const workload = byId("calls").value.trim() ? [SCRIPT_FILE] : this.#options("scenario");
    const args = ["run", this.path, ...workload, ...this.#defines(), ...this.#options("model", "seed")];
    const outcome = await this.#command(args, ["--trace", TRACE_FILE, "--trace-limit", TRACE_LIMIT]);
    if (!outcome) return;
    this.#viewer?.close();
    this.#viewer = undefined;
    this.#ranText = text;
    this.editor.mark();
    document.body.classList.remove("stale", "elsewhere");
    document.body.classList.toggle("runless", !outcome.trace);
    if (!outcome.trace) {
      byId("failure").hidden = true;
      for (const tab of selectAll("[role=tab]")) tab.hidden = tab.id !== "output-tab";
      showTab("output");
      return;
    }
    const run = readTrace(outcome.trace);
    const moved = (to) => writeAddress({ step: undefined, ...Object.fromEntries(to) });
    this.#viewer = new Viewer(run, { moved, mirror: (line) => this.#mirror(line) });
    byId("params").placeholder = Object.entries(run.header.params).map((pair) => pair.join("=")).join(" ");
    if (outcome.status && !run.failure) place.set("tab", "output");
    else if (run.failure && !place.has("call")) place.delete("tab");
    this.#viewer.follow(place);
  }

  /** The editor shows the main file, and the viewer's own panel any other.
   * @param {{source: number, line?: number, failed: boolean}} place */
  #mirror({ source, line, failed }) {
    const isCurrent = this.editor.text === this.#ranText;
    document.body.classList.toggle("elsewhere", isCurrent && source !== 0);
    if (isCurrent) this.editor.mark(source === 0 ? line : undefined, failed);
  }

  async #share() {
    await this.#remember();
    try {
      await navigator.clipboard.writeText(location.href);
      fill(byId("share"), "Copied");
      setTimeout(() => fill(byId("share"), "Link"), 1500);
    } catch {
      this.#say("This link holds the program and its settings:\n\n", location.href);
    }
  }
}
