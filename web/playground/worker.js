// The worker in which pram-vm runs. Its first message brings the module and the library. Each later one
// names a function of the module, and is answered with what that has written.
import { Process } from "./wasi.js";

let module, library, running;

onmessage = ({ data: { setup, start, files = {}, name } }) => {
  if (setup) {
    // The program that is edited lies over its example, so there is a second, untouched library.
    const copies = Object.entries(setup.library).map(([path, text]) => [`library/${path}`, text]);
    [module, library] = [setup.module, { ...setup.library, ...Object.fromEntries(copies) }];
    return;
  }
  try {
    if (start) running = new Process(module, { files: library, ...start });
    for (const [path, text] of Object.entries(files)) running.write(path, text);
    postMessage(running.call(name));
  } catch (error) {
    postMessage({ status: 2, stdout: "", stderr: `pram-vm cannot go on in this browser: ${error.message}\n`,
      trace: "" });
  }
};
