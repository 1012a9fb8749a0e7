import { Decompress } from "fzstd";
import packed from "twoscale:packed-wasm";

/** So many characters of base64 are unpacked at a time, so that the page is never held up for long. */
const PIECE = 1 << 18;

/** Compiles the core from a copy within the script, which works from file:// and across origins. */
export async function compile(): Promise<WebAssembly.Module> {
  let unpacked = new Blob();
  const decoder = new Decompress((bytes) => (unpacked = new Blob([unpacked, bytes as Uint8Array<ArrayBuffer>])));
  for (let start = 0; start < packed.length; start += PIECE) {
    const text = atob(packed.slice(start, start + PIECE));
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    decoder.push(bytes, start + PIECE >= packed.length);
    // Reading a blob gives the page a turn. A timer would too, but a hidden tab waits a second for each.
    await unpacked.slice(0, 1).arrayBuffer();
  }
  return WebAssembly.compile(await unpacked.arrayBuffer());
}
