// Gives the front end the modules that only a build can make. Their types are in www/solver/generated.d.ts.
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { compress } from "lzma1";
import { build } from "vite";
import { dist, generated, root } from "./places.mjs";
import { unlessUnchanged } from "./stamp.mjs";

async function workerSource() {
  const [{ output }] = await build({
    configFile: false,
    logLevel: "warn",
    plugins: [solver()],
    build: { write: false, lib: { entry: join(root, "www", "solver", "worker.ts"), formats: ["iife"], name: "worker" } },
  });
  return output[0].code;
}

const packedFile = join(generated, "twoscale.lzma");

/** Packs the core for the bundles that hold it. The `tight` way takes some seconds more. */
export async function packCore({ tight }) {
  const core = readFileSync(join(generated, "twoscale_bg.wasm"));
  const level = tight ? 8 : 1;
  await unlessUnchanged(join(generated, ".packed"), [core, String(level)], () => writeFileSync(packedFile, compress(core, level)));
}

const packedCore = () => readFileSync(packedFile, "base64");

const VALUES = {
  "\0twoscale:worker-source": workerSource,
  "\0twoscale:packed-wasm": packedCore,
  "\0twoscale:embed-parts": () => readFileSync(join(dist, "twoscale-embed.js"), "utf8").split(packedCore()),
};

/** A `selfContained` bundle needs no other file: each module NAME-beside.ts gives way to NAME-inside.ts. */
export function solver({ selfContained = false } = {}) {
  return {
    name: "twoscale-solver",
    enforce: "pre",
    resolveId(id, importer) {
      if (id === "twoscale:bindings") return join(generated, "twoscale.js");
      if (selfContained && id.endsWith("-beside.ts")) return join(dirname(importer), id.replace("-beside", "-inside"));
      if (Object.hasOwn(VALUES, `\0${id}`)) return `\0${id}`;
    },
    async load(id) {
      if (Object.hasOwn(VALUES, id)) return `export default ${JSON.stringify(await VALUES[id]())};`;
    },
  };
}
