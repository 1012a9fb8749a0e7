// Compiles the core to wasm, with its JavaScript bindings.
import { appendFileSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { worksInCore } from "./licences.mjs";
import { wasmNotice } from "./notices.mjs";
import { generated, target } from "./places.mjs";
import { run } from "./run.mjs";
import { hasWasmBindgen, setUpBinder, setUpRust, setUpWasmBindgen, WASM_TARGET } from "./setup.mjs";
import { unlessUnchanged } from "./stamp.mjs";

/** The cargo arguments that select the core as the browser gets it. */
export const FOR_WASM = ["--target", WASM_TARGET, "--no-default-features"];

/**
 * Hot loops are written for vector instructions, and their parts are marked for inlining. What the compiler would
 * unroll and inline besides gains no time, and makes the core a fifth larger.
 */
const COMPACT = ["-unroll-runtime=false", "-unroll-allow-partial=false", "-unroll-allow-peeling=false", "-inline-threshold=45"];

/** A program that writes the bindings, and its arguments for that. Both programs write the same files. */
async function bindingCommand(wasm, { strip, withTestRunner }) {
  if (!withTestRunner && !hasWasmBindgen()) return [await setUpBinder(), [wasm, generated, ...(strip ? ["--strip"] : [])]];
  await setUpWasmBindgen();
  const stripping = strip ? ["--remove-name-section", "--remove-producers-section"] : [];
  return ["wasm-bindgen", [wasm, "--target", "web", "--omit-default-module-path", "--out-dir", generated, ...stripping]];
}

/** `withTestRunner` says that wasm-bindgen's command is wanted anyway, for tests, so that our small one need not be built. */
export async function buildCore({ quick, quiet, withTestRunner }) {
  await setUpRust();
  const profile = quick ? "dev" : "wasm";
  const compiled = join(target, WASM_TARGET, quick ? "debug" : profile, "twoscale.wasm");
  const options = quick ? [] : ["--", "-Copt-level=2", ...COMPACT.map((option) => `-Cllvm-args=${option}`)];
  const [[binder, binding]] = await Promise.all([
    bindingCommand(compiled, { strip: !quick, withTestRunner }),
    run("cargo", ["rustc", "-p", "twoscale", "--lib", "--crate-type", "cdylib", ...FOR_WASM, "--profile", profile, ...options], { quiet }),
  ]);

  const notice = wasmNotice(worksInCore());
  mkdirSync(generated, { recursive: true });
  await unlessUnchanged(join(generated, ".built"), [readFileSync(compiled), notice, ...binding], async () => {
    await run(binder, binding, { quiet });
    appendFileSync(join(generated, "twoscale_bg.wasm"), notice);
  });
}
