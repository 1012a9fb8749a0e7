import { join } from "node:path";
import { dist, root } from "./scripts/places.mjs";
import { solver } from "./scripts/solver-plugin.mjs";

/** What every bundle shares: relative addresses, and a place in dist/ beside the others. */
function bundle(build, plugins = [solver()]) {
  return { root: join(root, "www"), base: "./", plugins, build: { outDir: dist, emptyOutDir: false, target: "es2022", ...build } };
}

const page = bundle({ modulePreload: { polyfill: false } });

// Not Vite's library mode, which would put the wasm in the script as base64 and slow every start.
const library = bundle({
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

/** `npm run build` makes these, in order. */
export const bundles = [library, page];

export default page;
