// The WebAssembly module must print what the native program prints, on every program of the library.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { Process, TRACE_FILE } from "../../web/playground/wasi.js";

const cwd = fileURLToPath(new URL("../../pram-programs", import.meta.url));
const module = new WebAssembly.Module(readFileSync(join(dirname(process.env.PRAM_VM), "pram-vm.wasm")));
const found = spawnSync("find", [".", "-name", "*.pram"], { cwd, encoding: "utf8" }).stdout;
const files = Object.fromEntries(found.trim().split("\n").sort()
  .map((path) => [path.slice(2), readFileSync(join(cwd, path), "utf8")]));
const having = (pattern) => Object.keys(files).filter((path) => pattern.test(files[path]));

function native(args) {
  const env = { PRAM_LIBRARY: "." };
  const { status, stdout, stderr } = spawnSync(process.env.PRAM_VM, args, { cwd, env, encoding: "utf8" });
  return { status, stdout, stderr };
}

const inModule = (args) => new Process(module, { files, args }).call("run_command_line");

function compare(...args) {
  const { status, stdout, stderr } = inModule(args);
  assert.deepEqual({ status, stdout, stderr }, native(args), args.join(" "));
  return status;
}

test("each program's example has the same answers and costs", (t) => {
  const paths = having(/^scenario /m);
  const completed = paths.filter((path) => compare("run", path, "--json") === 0);
  assert.ok(completed.length > 0.8 * paths.length);
  t.diagnostic(`${paths.length} programs`);
});

test("each program's claims have the same verdicts", (t) => {
  const paths = having(/^claim /m);
  assert.ok(paths.filter((path) => compare("verify", path, "--json") === 0).length > 0.8 * paths.length);
  t.diagnostic(`${paths.length} programs`);
});

test("wide steps, seeds, bounds, the tester and text outside ASCII agree", () => {
  assert.equal(compare("run", "classic/list-ranking.pram", "--scenario", "sweep", "-D", "n=131075"), 0);
  assert.equal(compare("run", "classic/connected-components.pram", "--scenario", "sweep", "--seed", "7", "-Dn=500"), 0);
  assert.equal(compare("bound", "lce/lce.pram", "-D", "n=2^60"), 0);
  assert.equal(compare("test", "classic/conflicts/tied-maximum.pram"), 3);
  assert.equal(compare("test", "classic/merge.pram", "--cases", "300"), 0);
  assert.equal(compare("run", "lce/lean.pram", "-e", 'load "größe 😀 größe"', "-e", "lcp 1 9 => 5"), 0);
});

test("traces agree", () => {
  const path = join(tmpdir(), `pram-native-${process.pid}.jsonl`);
  const args = ["run", "classic/euler-tour.pram", "--trace"];
  assert.equal(native([...args, path]).status, 0);
  const recorded = readFileSync(path, "utf8");
  rmSync(path);
  assert.ok(inModule([...args, TRACE_FILE]).trace === recorded);
});

test("a command that is left out says so", () => {
  assert.match(inModule(["sweep"]).stderr, /'sweep' is not part of the playground/);
});
