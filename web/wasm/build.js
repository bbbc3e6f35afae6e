// Compiles pram-vm's C files to one WebAssembly module.
import { execFile } from "node:child_process";
import { copyFile, mkdir, readFile, stat, writeFile } from "node:fs/promises";
import { cpus } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

const run = promisify(execFile);
const CLANG = process.env.WASM_CC ?? "clang";
const INCLUDE = process.env.WASM_INCLUDE ?? "/usr/include";
const TARGET = ["--target=wasm32-wasi", "-msimd128", "-mbulk-memory"];
const STAND_INS = ["exports.c", "host.c", "plain-zlib.c"].map((name) => `web/wasm/${name}`);
const NEEDS_A_HOST = /^vm\/(host\/|debug\/|cli\/debug\.c)/;
// Headers that hold nothing of the host's. A file that needs another library's is left out.
const PORTABLE_HEADERS = ["uthash.h", "utlist.h", "utarray.h", "zlib.h", "zconf.h"];
const ABSENT_HEADER = /'(jansson|z3|dlfcn|editline\/readline)\.h' file not found/;
const EXPORTS = ["run_command_line", "open_session", "continue_session"];
const STACK_BYTES = 8 << 20;
const MOST_BYTES = 1 << 30;

/**
 * Whether an object is newer than all that the compiler read for it.
 * @param {string} object
 * @returns {Promise<boolean>}
 */
async function isCurrent(object) {
  try {
    const inputs = (await readFile(`${object}.d`, "utf8")).split(/[\s\\]+/).slice(1).filter(Boolean);
    const [made, ...read] = await Promise.all([object, ...inputs].map((path) => stat(path)));
    return read.every(({ mtimeMs }) => mtimeMs <= made.mtimeMs);
  } catch {
    return false;
  }
}

/**
 * Runs in the build folder, which has config.h and the generated parser.
 * @param {string} top the source tree
 * @param {string[]} files the native program's sources, as the part.mk files list them
 * @param {string} output
 */
export async function buildModule(top, files, output) {
  await mkdir("wasm/include", { recursive: true });
  for (const name of PORTABLE_HEADERS) await copyFile(join(INCLUDE, name), join("wasm/include", name));
  const config = (await readFile("config.h", "utf8")).replace(/^#define HAVE_(X86|Z3).*$/gm, "");
  if (config !== await readFile("wasm/config.h", "utf8").catch(() => "")) await writeFile("wasm/config.h", config);
  const flags = [
    ...TARGET, "-std=c11", "-O2", "-fopenmp-simd",
    "-ftls-model=local-exec", // Clang 14 crashes without it
    "-nostdlibinc", "-isystem", join(INCLUDE, "wasm32-wasi"), "-isystem", "wasm/include", "-Iwasm", "-I.", `-I${top}`,
    "-include", join(top, "web/wasm/system.h"), "-Werror=implicit-function-declaration",
    "-D_GNU_SOURCE", "-D_WASI_EMULATED_SIGNAL", "-D_WASI_EMULATED_GETPID",
    '-DLIBRARY_INSTALLED=""', '-DLIBRARY_IN_TREE=""',
  ];
  const waiting = [...files.filter((file) => /\.[cly]$/.test(file) && !NEEDS_A_HOST.test(file)), ...STAND_INS];
  const objects = [];

  async function compileSome() {
    for (let file; (file = waiting.pop()); ) {
      const source = file.endsWith(".c") ? join(top, file) : file.replace(/.$/, "c");
      const object = `wasm/${file.replaceAll("/", "-")}.o`;
      try {
        const args = [...flags, "-MMD", "-MF", `${object}.d`, "-c", source, "-o", object];
        if (!await isCurrent(object)) await run(CLANG, args);
        objects.push(object);
      } catch (error) {
        if (!ABSENT_HEADER.test(error.stderr)) throw error;
      }
    }
  }

  await Promise.all(cpus().map(compileSome));
  // A function of a file that is left out becomes an import, which web/playground/wasi.js refuses.
  await run(CLANG, [
    ...TARGET, "-mexec-model=reactor", ...objects.sort(), "-o", output,
    ...EXPORTS.map((name) => `-Wl,--export=${name}`),
    "-lc-printscan-long-double", "-lwasi-emulated-signal", "-lwasi-emulated-getpid",
    `-Wl,--import-undefined,--strip-all,--stack-first,-z,stack-size=${STACK_BYTES},--max-memory=${MOST_BYTES}`,
  ]);
}
