// The page's side of a worker: requests one at a time, and a way to stop whatever runs.

/** @typedef {{status: number, stdout: string, stderr: string, trace: string}} Outcome */
/** @typedef {{module: WebAssembly.Module, library: Record<string, string>, script: string}} Bundle */

export class Machine {
  #bundle;
  #worker;
  #answer;

  /** @param {Bundle} bundle */
  constructor(bundle) {
    this.#bundle = bundle;
  }

  /** It stops the request before it. The answer of a stopped request is undefined.
   * @type {(request: {name: string, start?: object, files?: Record<string, string>}) =>
   *   Promise<Outcome | undefined>} */
  request(request) {
    if (this.#answer) this.stop();
    if (!this.#worker) {
      const { module, library, script } = this.#bundle;
      this.#worker = new Worker(script);
      this.#worker.onmessage = ({ data }) => this.#settle(data);
      this.#worker.onerror = ({ message }) =>
        this.#settle({ status: 2, stdout: "", stderr: `${message}\n`, trace: "" });
      this.#worker.postMessage({ setup: { module, library } });
    }
    this.#worker.postMessage(request);
    return new Promise((resolve) => (this.#answer = resolve));
  }

  /** Runs a command line, with these files over those of the library.
   * @type {(args: string[], files?: Record<string, string>) => Promise<Outcome | undefined>} */
  command(args, files) {
    return this.request({ name: "run_command_line", start: { args }, files });
  }

  stop() {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#settle(undefined);
  }

  /** @param {Outcome | undefined} outcome */
  #settle(outcome) {
    const answer = this.#answer;
    this.#answer = undefined;
    answer?.(outcome);
  }
}

/** @type {(outcome: Outcome | undefined) => object[]} */
export const jsonLines = (outcome) => outcome?.stdout.split("\n").filter(Boolean).map((line) => JSON.parse(line)) ?? [];
