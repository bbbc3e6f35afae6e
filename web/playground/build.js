// Usage, in a configured build folder: node build.js SOURCE...
// Writes playground.html: the viewer's page with the playground's parts, scripts, module and library.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { buildModule } from "../wasm/build.js";

const MOST_BYTES = 3 << 20;
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; " +
  "script-src 'unsafe-inline' 'wasm-unsafe-eval'; worker-src blob:";
// What the module takes from the system, with the Debian package that has its licence.
const LINKED = { "wasi-libc": "wasi-libc", uthash: "uthash-dev", "LLVM compiler-rt": "libclang-rt-14-dev-wasm32" };

const top = relative(".", fileURLToPath(new URL("../..", import.meta.url))) || ".";
const read = (...path) => readFileSync(join(top, ...path), "utf8");
const escaped = (text) => text.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
const packages = new Set();

/** @type {(entry: string) => Promise<string>} */
async function bundle(entry) {
  const { outputFiles, metafile } = await build({
    entryPoints: [join(top, "web/playground", entry)],
    bundle: true, format: "esm", minify: true, write: false, metafile: true, legalComments: "none",
  });
  for (const path of Object.keys(metafile.inputs)) packages.add(path.match(/node_modules\/((@[^/]+\/)?[^/]+)/)?.[1]);
  return outputFiles[0].text;
}

/** The text of each program, by its path.
 * @type {(folder: string) => Array<[string, string]>} */
function libraryIn(folder) {
  return readdirSync(join(top, "pram-programs", folder), { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory() ? libraryIn(path) : path.endsWith(".pram") ? [[path, read("pram-programs", path)]] : [];
  });
}

/** @returns {string} */
function licences() {
  const texts = [["pram-vm", read("LICENSE")]];
  for (const name of [...packages].filter(Boolean).sort()) {
    const files = readdirSync(join(top, "node_modules", name)).filter((file) => /^licen[cs]e/i.test(file));
    if (!files.length) throw new Error(`${name} has no licence file`);
    texts.push([name, files.map((file) => read("node_modules", name, file)).join("\n")]);
  }
  for (const [name, debian] of Object.entries(LINKED)) {
    const path = `/usr/share/doc/${debian}/copyright`;
    texts.push([name, existsSync(path) ? readFileSync(path, "utf8") : "The licence comes with its source."]);
  }
  return texts.map(([name, text]) => `<details><summary>${name}</summary><pre>${escaped(text)}</pre></details>`)
    .join("\n");
}

/** @type {(page: string, mark: string | RegExp, text: string) => string} */
function replaced(page, mark, text) {
  if (page.split(mark).length !== 2) throw new Error(`the page must have ${mark} once`);
  return page.replace(mark, () => text);
}

/** @type {(id: string, content: string | Buffer) => string} */
const packed = (id, content) => `<script id="packed-${id}" type="application/octet-stream">` +
  `${gzipSync(content, { level: 9 }).toString("base64")}</script>\n`;

await buildModule(top, process.argv.slice(2), "pram-vm.wasm");
const [script, worker] = [await bundle("main.js"), await bundle("worker.js")];
let page = read("web/viewer/page.html");
const parts = read("web/playground/parts.html").split(/^<!-- before (.*) -->\n/m);
for (let k = 1; k < parts.length; k += 2) page = replaced(page, parts[k], parts[k + 1] + parts[k]);
const models = read("compiler/program/program.h").match(/#define MODELS\(X\)(.*\\\n)*.*/)[0].match(/(?<=")\w+(?=")/g);
for (const [mark, text] of [
  [/default-src [^"]*/, POLICY],
  ["<title>pram-vm trace", "<title>pram-vm playground"],
  ["pram-vm trace</h1>", "pram-vm</h1>"],
  ["@VERSION@", execFileSync("./pram-vm", ["--version"], { encoding: "utf8" }).trim().split(" ").at(-1)],
  ["@MODELS@", models.map((model) => `<option>${model}</option>`).join("")],
  ["@LICENCES@", licences()],
  ['<link rel="stylesheet" href="style.css">',
    `<style>\n${read("web/viewer/style.css")}${read("web/playground/style.css")}</style>`],
  [/<script id="trace"[^]*<\/script>\n/, [
    packed("module", readFileSync("pram-vm.wasm")), packed("worker", worker),
    packed("library", JSON.stringify(Object.fromEntries(libraryIn("")))), `<script type="module">${script}</script>\n`,
  ].join("")],
]) page = replaced(page, mark, text);
if (Buffer.byteLength(page) > MOST_BYTES) throw new Error(`the playground is larger than ${MOST_BYTES} bytes`);
writeFileSync("playground.html", page);
