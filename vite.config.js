import { join } from "node:path";
import { dist, root } from "./scripts/places.mjs";
import { solver } from "./scripts/solver-plugin.mjs";

/** The first to have `light-dark()`. For older ones it would be rewritten in a way that ignores an inherited colour scheme. */
const cssTarget = ["chrome123", "firefox120", "safari17.5"];

/** What every bundle shares: relative addresses, and a place in dist/ beside the others. */
function bundle(build, plugins = [solver()]) {
  // Packing the core is most of any build, and needs no report.
  const rolldownOptions = { ...build.rolldownOptions, checks: { bundlerTimings: false, ...build.rolldownOptions?.checks } };
  return { root: join(root, "www"), base: "./", plugins, build: { outDir: dist, emptyOutDir: false, target: "es2022", cssTarget, ...build, rolldownOptions } };
}

/** One script with everything inside. */
function selfContained(entry, format) {
  const lib = { entry: join(root, "www", entry), formats: [format], name: "twoscale" };
  return bundle({ lib, write: false }, [solver({ selfContained: true })]);
}

export const page = bundle({ modulePreload: { polyfill: false }, chunkSizeWarningLimit: 1000 });

// Not Vite's library mode, which would put the wasm in the script as base64 and slow every start.
export const library = bundle({
  minify: false,
  modulePreload: false,
  copyPublicDir: false,
  assetsInlineLimit: 0,
  rolldownOptions: {
    input: join(root, "www", "solver", "index.ts"),
    preserveEntrySignatures: "strict",
    output: { entryFileNames: "twoscale.js", assetFileNames: "twoscale.wasm" },
  },
});

export const embed = selfContained("element/demo.ts", "iife");
export const offline = selfContained("app/main.ts", "iife");
/** The library, for bundlers that do not carry along a file which a script names by its address. */
export const standalone = selfContained("solver/index.ts", "es");

export default page;
