// The claims of the notes on mixtures that no lesson of the gallery makes, each on its figure's own problem.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { study, sweep } from "twoscale";
import { root } from "../../scripts/places.mjs";
import { assertNear } from "./problems.mjs";

const read = (...path) => readFileSync(join(root, "www", ...path), "utf8");

/** The preset, with the sections that the figure's tag changes. */
function figure(view, preset) {
  const [, own] = new RegExp(`view="${view}" preset="${preset}".*\\s*<script.*?>(.*)</script>`).exec(read("notes", "mixtures.html"));
  const problem = JSON.parse(read("presets", `${preset}.json`));
  for (const [section, keys] of Object.entries(JSON.parse(own))) problem[section] = { ...problem[section], ...keys };
  return problem;
}

const valuesOf = ({ quantities }, name) => quantities.find((own) => own.name === name).values[0];

test("samples scatter like ε/δ, and less at a lower contrast", async () => {
  const problem = figure("study", "random-checkerboard");
  const { values: [low, high] } = await study({ ...problem, study: { ...problem.study, rows: { k: [1.5, 4] } } });
  assertNear(Math.log2(high[0] / high[2]) / 2, 1, 0.35);
  assert.ok(low.every((spread, column) => spread < high[column]), `${low} against ${high}`);
});

test("the shear modulus of fibres stays far nearer to its lower bound than to its upper one", async () => {
  const result = await sweep(figure("sweep", "composite"));
  const bound = (name) => result.theory[0].curves.find((curve) => curve.quantity === "shear" && curve.name === `Hashin–Shtrikman, ${name}`).values;
  valuesOf(result, "shear").forEach((shear, column) => {
    const [lower, upper] = ["lower", "upper"].map((name) => bound(name)[Math.round(100 * result.shares[0][column])]);
    assert.ok(0.999 * lower < shear && shear < lower + (upper - lower) / 3, `${[lower, shear, upper]}`);
  });
});

test("a honeycomb's Young's and shear moduli go with t³, and its bulk modulus and first entries with t", async () => {
  const problem = figure("sweep", "hexagons");
  const result = await sweep({ ...problem, sweep: { ...problem.sweep, columns: { t: [0.01, 0.02] } } });
  const slopes = ["E1", "C33", "bulk", "C11"].map((name) => valuesOf(result, name)).map(([thin, twice]) => Math.log2(twice / thin));
  assertNear(slopes, [3, 3, 1, 1], 0.06);
});
