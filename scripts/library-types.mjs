import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { root } from "./places.mjs";

function declarations(name) {
  const source = readFileSync(join(root, "www", "solver", name), "utf8");
  const { outputText, diagnostics } = ts.transpileDeclaration(source, { fileName: name, reportDiagnostics: true });
  if (diagnostics.length) throw new Error(`${name}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, "\n")}`);
  return outputText.replace(/^(import|export type \*) [^;]*;\r?\n/gm, "").replace(/^export \{\};\r?\n/m, "");
}

/** The library's types as one file, which exports exactly what its entry does. */
export function libraryTypes() {
  const inner = ["answers.ts", "results.ts", "spatial-material.ts", "errors.ts"].map((name) => declarations(name).replace(/^export /gm, ""));
  return [...inner, declarations("index.ts").replace(/ from "[^"]+";/g, ";")].join("");
}
