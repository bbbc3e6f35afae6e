// The page that `pram-vm trace --html` writes: one viewer, on the trace that the page holds.
import { baseName, byId, fill } from "./dom.js";
import { gunzip, readTrace } from "./trace.js";
import { Viewer } from "./viewer.js";

try {
  const run = readTrace(await gunzip(byId("trace").textContent).text());
  const viewer = new Viewer(run, { moved: (place) => history.replaceState(null, "", `#${place}`) });
  const followLink = () => viewer.follow(new URLSearchParams(location.hash.slice(1)));
  fill(byId("program"), baseName(run.header.program));
  document.title = `${baseName(run.header.program)} – pram-vm trace`;
  addEventListener("hashchange", followLink);
  followLink();
} catch (error) {
  fill(byId("failure"), `This trace cannot be shown: ${error.message}`).hidden = false;
  throw error;
}
