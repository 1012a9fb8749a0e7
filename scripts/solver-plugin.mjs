// Gives the front end the modules that only a build can make. Their types are in www/solver/generated.d.ts.
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { compress } from "lzma1";
import { build } from "vite";
import { fontFaces } from "./fonts.mjs";
import { dist, generated, generatedSmall, root } from "./places.mjs";
import { unlessUnchanged } from "./stamp.mjs";

async function workerSource(core) {
  const [{ output }] = await build({
    configFile: false,
    logLevel: "warn",
    plugins: [solver({ core })],
    build: { write: false, lib: { entry: join(root, "www", "solver", "worker.ts"), formats: ["iife"], name: "worker" } },
  });
  return output[0].code;
}

async function packedWasm(core) {
  const [wasm, packed] = [readFileSync(join(core, "twoscale_bg.wasm")), join(core, "twoscale.lzma")];
  // The tightest packing takes some seconds more.
  const level = core === generatedSmall ? 8 : 1;
  await unlessUnchanged(join(core, ".packed"), [wasm, String(level)], () => writeFileSync(packed, compress(wasm, level)));
  return readFileSync(packed, "base64");
}

const TEXTS = {
  "\0twoscale:worker-source": workerSource,
  "\0twoscale:packed-wasm": packedWasm,
  "\0twoscale:fonts": () => fontFaces(),
  "\0twoscale:embed-script": () => readFileSync(join(dist, "twoscale-embed.js"), "utf8"),
};

/** `core` is the folder of the wasm. A `selfContained` bundle needs no other file: each module NAME-beside.ts gives way to NAME-inside.ts. */
export function solver({ core = generated, selfContained = false } = {}) {
  return {
    name: "twoscale-solver",
    enforce: "pre",
    resolveId(id, importer) {
      if (id === "twoscale:bindings") return join(core, "twoscale.js");
      if (selfContained && id.endsWith("-beside.ts")) return join(dirname(importer), id.replace("-beside", "-inside"));
      if (Object.hasOwn(TEXTS, `\0${id}`)) return `\0${id}`;
    },
    async load(id) {
      if (Object.hasOwn(TEXTS, id)) return `export default ${JSON.stringify(await TEXTS[id](core))};`;
    },
  };
}
