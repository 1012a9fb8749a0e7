// Compiles the core to wasm, with its JavaScript bindings.
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { generated, generatedSmall, root, target } from "./places.mjs";
import { ask, run } from "./run.mjs";
import { setUpRust, setUpWasmBindgen, setUpWasmOpt, WASM_TARGET } from "./setup.mjs";
import { unlessUnchanged } from "./stamp.mjs";

/** The cargo arguments that select the core as the browser gets it. */
export const FOR_WASM = ["--target", WASM_TARGET, "--no-default-features"];

const FEATURES = ["simd", "bulk-memory", "nontrapping-float-to-int", "reference-types", "multivalue"].map((feature) => `--enable-${feature}`);

const QUICK = { folder: generated, profile: "debug", cargo: [] };
const FAST = { folder: generated, profile: "release", cargo: ["--release"], optimise: "-O2" };
/** For the element's script, which has a size limit. Only this crate's flags differ, so its dependencies are not compiled again. */
const SMALL = { folder: generatedSmall, profile: "release", cargo: ["--release", "--features", "embed", "--", "-C", "opt-level=s"], optimise: "-Os" };

/** Cargo writes both release cores to one file, so it cannot tell when they are current. */
function sources() {
  const files = readdirSync(join(root, "crate"), { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const settings = ["Cargo.toml", "Cargo.lock", ".cargo/config.toml", "scripts/cores.mjs"].map((name) => join(root, name));
  const paths = [...files.map(({ parentPath, name }) => join(parentPath, name)).sort(), ...settings];
  return [ask("rustc", "--version"), process.env.RUSTFLAGS ?? "", ...paths.flatMap((path) => [path, readFileSync(path)])];
}

function buildCore({ folder, profile, cargo, optimise }, quiet) {
  mkdirSync(folder, { recursive: true });
  return unlessUnchanged(join(folder, ".built"), [profile, ...sources()], async () => {
    // Cargo skips link-time optimisation when it makes an rlib too, so ask for the cdylib alone.
    const compiling = run("cargo", ["rustc", "-p", "twoscale", "--lib", "--crate-type", "cdylib", ...FOR_WASM, ...cargo], { quiet });
    const [canOptimise] = await Promise.all([optimise && setUpWasmOpt(), setUpWasmBindgen(), compiling]);
    const bind = [join(target, WASM_TARGET, profile, "twoscale.wasm"), "--target", "web", "--omit-default-module-path", "--out-dir", folder];
    await run("wasm-bindgen", optimise ? [...bind, "--remove-name-section", "--remove-producers-section"] : bind, { quiet });

    const bound = join(folder, "twoscale_bg.wasm");
    // An engine moves to optimised code only between calls, so the kernels must not be inlined into their loops.
    if (canOptimise) await run("wasm-opt", [bound, optimise, "--skip-pass=inlining-optimizing", ...FEATURES, "-o", bound], { quiet });
    else if (optimise) console.error("wasm-opt (from Binaryen) is not on PATH, so the core will be a little larger.");
  });
}

export async function buildCores({ quick, quiet }) {
  await setUpRust();
  for (const core of quick ? [QUICK] : [SMALL, FAST]) await buildCore(core, quiet);
}
