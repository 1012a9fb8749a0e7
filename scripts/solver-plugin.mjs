// Gives the front end the modules that only a build can make. Their types are in www/solver/generated.d.ts.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import * as zstd from "@bokuweb/zstd-wasm";
import { build } from "vite";
import { fontFaces } from "./fonts.mjs";
import { embedPage } from "./pages.mjs";
import { dist, generated, root } from "./places.mjs";
import { once } from "./run.mjs";

async function workerSource() {
  const [{ output }] = await build({
    configFile: false,
    logLevel: "warn",
    plugins: [solver()],
    build: { write: false, lib: { entry: join(root, "www", "solver", "worker.ts"), formats: ["iife"], name: "worker" } },
  });
  return output[0].code;
}

/** Zstandard finds repeats across the whole core, and so makes it a fifth smaller than gzip, which looks back 32 KB. */
async function packedWasm() {
  const STRONGEST = 19;
  await zstd.init();
  return Buffer.from(zstd.compress(readFileSync(join(generated, "twoscale_bg.wasm")), STRONGEST)).toString("base64");
}

/** Several bundles hold the same text, which is made once. */
const TEXTS = {
  "\0twoscale:worker-source": once(workerSource),
  "\0twoscale:packed-wasm": once(packedWasm),
  "\0twoscale:fonts": once(fontFaces),
  "\0twoscale:embed-page": embedPage,
  "\0twoscale:embed-script": () => readFileSync(join(dist, "twoscale-embed.js"), "utf8"),
};

/** A `selfContained` bundle needs no other file: each module NAME-beside.ts gives way to NAME-inside.ts. */
export function solver({ selfContained = false } = {}) {
  return {
    name: "twoscale-solver",
    enforce: "pre",
    resolveId(id, importer) {
      if (id === "twoscale:bindings") return join(generated, "twoscale.js");
      if (selfContained && id.endsWith("-beside.ts")) return join(dirname(importer), id.replace("-beside", "-inside"));
      if (Object.hasOwn(TEXTS, `\0${id}`)) return `\0${id}`;
    },
    async load(id) {
      if (Object.hasOwn(TEXTS, id)) return `export default ${JSON.stringify(await TEXTS[id]())};`;
    },
  };
}
