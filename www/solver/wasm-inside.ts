import packed from "twoscale:packed-wasm";

/** Compiles the core from a copy within the script, which works from file:// and across origins. */
export async function compile(): Promise<WebAssembly.Module> {
  const text = atob(packed);
  const gzipped = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) gzipped[at] = text.charCodeAt(at);
  const unpacked = new Response(gzipped).body!.pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
}
