// Gives www/solver the modules that only a build can make. Their types are in www/solver/generated.d.ts.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "vite";
import { generated, root } from "./places.mjs";

const sources = join(root, "www", "solver");

async function workerSource() {
  const [{ output }] = await build({
    configFile: false,
    logLevel: "warn",
    plugins: [solver()],
    build: { write: false, lib: { entry: join(sources, "worker.ts"), formats: ["iife"], name: "worker" } },
  });
  return output[0].code;
}

const TEXTS = {
  "\0twoscale:worker-source": workerSource,
  "\0twoscale:packed-wasm": () => gzipSync(readFileSync(join(generated, "twoscale_bg.wasm")), { level: 9 }).toString("base64"),
};

/** With `wasmInside`, the bundle holds the core and needs no other file. */
export function solver({ wasmInside = false } = {}) {
  return {
    name: "twoscale-solver",
    enforce: "pre",
    resolveId(id) {
      if (id === "twoscale:bindings") return join(generated, "twoscale.js");
      if (id === "./wasm-beside.ts" && wasmInside) return join(sources, "wasm-inside.ts");
      if (Object.hasOwn(TEXTS, `\0${id}`)) return `\0${id}`;
    },
    async load(id) {
      if (Object.hasOwn(TEXTS, id)) return `export default ${JSON.stringify(await TEXTS[id]())};`;
    },
  };
}
