// Starts the playground: unpacks what the page holds, and opens the page that its address names.
import { byId, fill } from "../viewer/dom.js";
import { gunzip } from "../viewer/trace.js";
import { readAddress, writeAddress } from "./address.js";
import { Paper } from "./paper.js";
import { Workbench } from "./workbench.js";

/** @type {(id: string) => Response} */
const unpacked = (id) => gunzip(byId(`packed-${id}`).textContent);

try {
  const bundle = {
    module: await WebAssembly.compile(await unpacked("module").arrayBuffer()),
    library: await unpacked("library").json(),
    script: URL.createObjectURL(new Blob([await unpacked("worker").text()], { type: "text/javascript" })),
  };
  const pages = { workbench: new Workbench(bundle), paper: new Paper(bundle) };
  const open = async () => {
    const state = await readAddress();
    document.body.dataset.page = state.page === "paper" ? "paper" : "workbench";
    pages[document.body.dataset.page].open(state);
  };
  // The address keeps what each page had.
  for (const [id, page] of [["to-paper", "paper"], ["to-workbench", undefined]]) {
    byId(id).onclick = () => writeAddress({ page }).then(open);
  }
  byId("about-button").onclick = () => byId("about").showModal();
  addEventListener("hashchange", open);
  await open();
} catch (error) {
  fill(byId("failure"), `The playground cannot start in this browser: ${error.message}`).hidden = false;
  throw error;
}
