import { messageOf, SolverError } from "./errors.ts";
import { compile } from "./wasm-beside.ts";

let compiling: Promise<WebAssembly.Module> | undefined;

/** The core, compiled once for the page and all its workers. After a failure, the next call tries again. */
export function compiledCore(): Promise<WebAssembly.Module> {
  return (compiling ??= compile().catch((thrown: unknown) => {
    compiling = undefined;
    throw new SolverError(`The solver could not be loaded: ${messageOf(thrown)}`);
  }));
}
