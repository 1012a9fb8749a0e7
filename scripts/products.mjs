// Builds what the project ships: the command line, the wasm core, and the bundles in dist/.
import { buildCore } from "./core.mjs";
import { run } from "./run.mjs";
import { setUpPackages } from "./setup.mjs";

export function buildCommandLine() {
  return run("cargo", ["build", "--release"]);
}

/** A `quick` build is incremental, keeps debug assertions and function names, and runs slower. */
export async function buildDist({ quick = false, quiet = false, withTestRunner = false } = {}) {
  await Promise.all([setUpPackages(), buildCore({ quick, quiet, withTestRunner })]);
  await bundle({ release: !quick });
}

/** Makes dist/ from the front end and the core as last built. Only in a `release` has the element's script a size limit. */
export async function bundle({ release = false } = {}) {
  // This needs node_modules, which may not have been there when the script started.
  const { writeDist } = await import("./bundles.mjs");
  await writeDist({ release });
}
