// The page's state, kept after the # of its address, so that a link shares it and a reload loses nothing.

const PACKED = "program";
const MOST_UNPACKED = 4 << 20;

/** @type {(text: string) => Promise<string>} */
async function pack(text) {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))
    .replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** @type {(packed: string) => Promise<string>} */
async function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), (letter) =>
    letter.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))
    .pipeThrough(new TextDecoderStream()).getReader();
  let text = "";
  for (let piece; !(piece = await reader.read()).done; ) {
    text += piece.value;
    if (text.length > MOST_UNPACKED) throw new RangeError("too long");
  }
  return text;
}

let state = {};
let writing = Promise.resolve();

/** `damaged` is set if the program cannot be unpacked, as when a link has been cut short.
 * @type {() => Promise<Record<string, string> & {damaged?: boolean}>} */
export async function readAddress() {
  state = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  try {
    if (PACKED in state) state[PACKED] = await unpack(state[PACKED]);
    return { ...state };
  } catch {
    state = {};
    return { damaged: true };
  }
}

/** Changes some fields, and removes those that are undefined.
 * @type {(changes: Record<string, string | undefined>) => Promise<void>} */
export function writeAddress(changes) {
  state = Object.fromEntries(Object.entries({ ...state, ...changes }).filter(([, value]) => value !== undefined));
  const latest = state;
  return (writing = writing.then(async () => {
    if (latest !== state) return;
    const fields = new URLSearchParams(latest);
    if (PACKED in latest) fields.set(PACKED, await pack(latest[PACKED]));
    history.replaceState(null, "", `#${fields.toString().replaceAll("%2F", "/")}`);
  }).catch(() => {})); // a browser refuses too many changes in a short time, and the next makes up for it
}
