// Builds what the project ships: the command line, the wasm core, and the bundles in dist/.
import { join } from "node:path";
import { buildCores } from "./cores.mjs";
import { target } from "./places.mjs";
import { run } from "./run.mjs";
import { setUpPackages } from "./setup.mjs";

/** Resolves to the program's path. */
export async function buildCommandLine({ quick, quiet } = {}) {
  await run("cargo", ["build", ...(quick ? [] : ["--release"])], { quiet });
  return join(target, quick ? "debug" : "release", "twoscale");
}

/** A `quick` build is incremental, keeps debug assertions and function names, and runs slower. */
export async function buildDist({ quick = false, quiet = false } = {}) {
  await Promise.all([setUpPackages(), buildCores({ quick, quiet })]);
  await bundle({ release: !quick });
}

/** Makes dist/ from the front end and the core as last built. Only in a `release` does the element's script get the small core, and its size limit. */
export async function bundle({ release = false } = {}) {
  // This needs node_modules, which may not have been there when the script started.
  const { writeDist } = await import("./bundles.mjs");
  await writeDist({ release });
}
