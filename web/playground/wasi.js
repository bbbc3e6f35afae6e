// pram-vm as a WebAssembly process, with its files in memory. It runs in a worker, or in Node.js.
import { Directory, Fd, File, OpenFile, PreopenDirectory, WASI, WASIProcExit } from "@bjorn3/browser_wasi_shim";

/** @typedef {{status: number, stdout: string, stderr: string}} Outcome */

const ENCODER = new TextEncoder();

// A file that only grows, and is emptied by reading it. The shim's own files are copied on each write.
class Sink extends Fd {
  text = "";
  decoder = new TextDecoder();

  fd_write(bytes) {
    this.text += this.decoder.decode(bytes, { stream: true });
    return { ret: 0, nwritten: bytes.length };
  }

  /** @returns {string} */
  take() {
    const { text } = this;
    this.text = "";
    return text;
  }
}

class SinkFile extends File {
  sink = new Sink();

  path_open() {
    return { ret: 0, fd_obj: this.sink };
  }
}

/** A run is recorded if it is told to write its trace here. */
export const TRACE_FILE = "trace.jsonl";

export class Process {
  #stdout = new Sink();
  #stderr = new Sink();
  #trace = new SinkFile([]);
  #root = new PreopenDirectory(".", new Map([[TRACE_FILE, this.#trace]]));
  #exports;

  /**
   * @param {WebAssembly.Module} module
   * @param {{files: Record<string, string>, args?: string[], environment?: Record<string, string>}} setup
   */
  constructor(module, { files, args = [], environment = {} }) {
    for (const [path, text] of Object.entries(files)) this.write(path, text);
    const variables = Object.entries({ PRAM_LIBRARY: ".", ...environment }).map((pair) => pair.join("="));
    const wasi = new WASI(["pram-vm", ...args], variables,
      [new OpenFile(new File([])), this.#stdout, this.#stderr, this.#root], { debug: false });
    // The shim counts an argument's characters where it should count bytes.
    wasi.wasiImport.args_sizes_get = (count, bytes) => {
      const memory = new DataView(this.#exports.memory.buffer);
      memory.setUint32(count, wasi.args.length, true);
      memory.setUint32(bytes, ENCODER.encode(wasi.args.join(" ")).length + 1, true);
      return 0;
    };
    const absent = new Proxy({}, {
      get: (_, name) => () => {
        throw new Error(`this needs ${name}, which is not part of the playground`);
      },
    });
    const instance = new WebAssembly.Instance(module, { wasi_snapshot_preview1: wasi.wasiImport, env: absent });
    this.#exports = instance.exports;
    wasi.initialize(instance);
  }

  /**
   * @param {string} path
   * @param {string} text
   */
  write(path, text) {
    const names = path.split("/");
    let { contents } = this.#root.dir;
    for (const name of names.slice(0, -1)) {
      if (!contents.has(name)) contents.set(name, new Directory(new Map()));
      ({ contents } = contents.get(name));
    }
    contents.set(names.at(-1), new File(ENCODER.encode(text)));
  }

  /**
   * Calls a function of web/wasm/exports.c, and gives what has been written since the last.
   * @param {string} name
   * @returns {Outcome & {trace: string}}
   */
  call(name) {
    let status;
    try {
      status = this.#exports[name]();
    } catch (error) {
      if (!(error instanceof WASIProcExit)) throw error;
      status = error.code;
    }
    return { status, stdout: this.#stdout.take(), stderr: this.#stderr.take(), trace: this.#trace.sink.take() };
  }
}
