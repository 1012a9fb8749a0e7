import { join } from "node:path";
import { dist, generatedSmall, root } from "./scripts/places.mjs";
import { solver } from "./scripts/solver-plugin.mjs";

/** The first to have `light-dark()`. For older ones it would be rewritten in a way that ignores an inherited colour scheme. */
const cssTarget = ["chrome123", "firefox120", "safari17.5"];

/** What every bundle shares: relative addresses, and a place in dist/ beside the others. */
function bundle(build, plugins = [solver()]) {
  // Packing the core is most of any build, and needs no report.
  const rolldownOptions = { ...build.rolldownOptions, checks: { bundlerTimings: false, ...build.rolldownOptions?.checks } };
  return { root: join(root, "www"), base: "./", plugins, build: { outDir: dist, emptyOutDir: false, target: "es2022", cssTarget, ...build, rolldownOptions } };
}

/** One classic script with everything inside. */
function selfContained(entry, core) {
  const lib = { entry: join(root, "www", entry), formats: ["iife"], name: "twoscale" };
  // The small core lacks the bindings that only the workbench calls.
  const rolldownOptions = { checks: { importIsUndefined: core !== generatedSmall } };
  return bundle({ lib, rolldownOptions, write: false }, [solver({ core, selfContained: true })]);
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

export const embed = (core) => selfContained("element/demo.ts", core);
export const offline = selfContained("app/main.ts");

export default page;
