// Builds what the project ships: the command line, the wasm core, and the bundles in dist/.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { generated, target } from "./places.mjs";
import { run } from "./run.mjs";
import { setUpPackages, setUpRust, setUpWasmBindgen, setUpWasmOpt, WASM_TARGET } from "./setup.mjs";
import { unlessUnchanged } from "./stamp.mjs";

/** The cargo arguments that select the core as the browser gets it. */
export const FOR_WASM = ["--target", WASM_TARGET, "--no-default-features"];

const FEATURES = ["simd", "bulk-memory", "nontrapping-float-to-int", "reference-types", "multivalue"].map(
  (feature) => `--enable-${feature}`,
);

/** Resolves to the program's path. */
export async function buildCommandLine({ quick, quiet } = {}) {
  await run("cargo", ["build", ...(quick ? [] : ["--release"])], { quiet });
  return join(target, quick ? "debug" : "release", "twoscale");
}

async function buildCore({ quick, quiet }) {
  await setUpRust();
  // Cargo skips link-time optimisation when it makes an rlib too, so ask for the cdylib alone.
  const cargo = ["rustc", "-p", "twoscale", "--lib", "--crate-type", "cdylib", ...FOR_WASM, ...(quick ? [] : ["--release"])];
  const [optimise] = await Promise.all([!quick && setUpWasmOpt(), setUpWasmBindgen(), run("cargo", cargo, { quiet })]);
  if (!quick && !optimise) console.error("wasm-opt (from Binaryen) is not on PATH, so the core will be a little larger.");

  const compiled = join(target, WASM_TARGET, quick ? "debug" : "release", "twoscale.wasm");
  const bound = join(generated, "twoscale_bg.wasm");
  const bind = [compiled, "--target", "web", "--omit-default-module-path", "--out-dir", generated];
  if (!quick) bind.push("--remove-name-section", "--remove-producers-section");
  // An engine moves to optimised code only between calls, so the kernels must not be inlined into their loops.
  const shrink = optimise ? [bound, "-O2", "--skip-pass=inlining-optimizing", ...FEATURES, "-o", bound] : [];
  await unlessUnchanged(join(generated, ".built"), [readFileSync(compiled), ...bind, ...shrink], async () => {
    await run("wasm-bindgen", bind, { quiet });
    if (optimise) await run("wasm-opt", shrink, { quiet });
  });
}

/** A `quick` build is incremental, keeps debug assertions and function names, and runs slower. */
export async function buildDist({ quick = false, quiet = false } = {}) {
  await Promise.all([setUpPackages(), buildCore({ quick, quiet })]);
  await bundle({ release: !quick });
}

/** Makes dist/ from the front end and the core as last built. Only a `release` is packed tightly and held to its size. */
export async function bundle({ release = false } = {}) {
  // This needs node_modules, which may not have been there when the script started.
  const { writeDist } = await import("./bundles.mjs");
  await writeDist({ release });
}
