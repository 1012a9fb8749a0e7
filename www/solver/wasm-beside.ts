import { node } from "./node.ts";

/** Compiles the core from its own file. A self-contained build puts wasm-inside.ts in this module's place. */
export async function compile(): Promise<WebAssembly.Module> {
  const url = new URL("../wasm/twoscale_bg.wasm", import.meta.url);
  if (node && url.protocol === "file:") return WebAssembly.compile(node.getBuiltinModule("fs").readFileSync(url));

  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url.href} gave status ${response.status}`);
  // Streaming insists on a content type that not every host sends.
  if (response.headers.get("content-type") === "application/wasm") return WebAssembly.compileStreaming(response);
  return WebAssembly.compile(await response.arrayBuffer());
}
