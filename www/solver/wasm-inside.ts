import packed from "twoscale:packed-wasm";
import { unpack } from "./lzma.ts";

/** Compiles the core from a copy within the script, which works from file:// and across origins. */
export async function compile(): Promise<WebAssembly.Module> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return WebAssembly.compile(await unpack(bytes));
}
