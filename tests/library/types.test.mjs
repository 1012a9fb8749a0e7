import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import ts from "typescript";
import * as library from "twoscale";
import { dist, root } from "../../scripts/places.mjs";

const program = ts.createProgram([join(root, "tests", "library", "usage.mts")], {
  strict: true,
  noEmit: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  types: [],
  skipDefaultLibCheck: true,
});

test("the types accept right use and refuse wrong use", () => {
  assert.deepEqual(ts.getPreEmitDiagnostics(program).map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n")), []);
});

test("the types declare exactly the values that the library exports", () => {
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(join(dist, "twoscale.d.ts"))));
  const isValue = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol).flags & ts.SymbolFlags.Value;
  assert.deepEqual(exported.filter(isValue).map(({ name }) => name).sort(), Object.keys(library).sort());
});
