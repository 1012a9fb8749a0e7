import type { MacroResult, Samples, Vector } from "../../solver/results.ts";
import { displacementSizes } from "../field/deformation.ts";
import { entryName, placesIn } from "../parts/entries.ts";

export type Macro = MacroResult<number | Vector>;

/** The effective matrix's entries and the solution: u, or in elasticity u1, u2 and their length, `size`. */
export function samplesOf({ physics, vertices, triangles, u, coefficients }: Macro): Samples {
  const count = vertices.length / 2;
  const column = (values: Float64Array, offset: number) => Float64Array.from({ length: count }, (_, vertex) => values[(vertex * values.length) / count + offset]);
  const side = Math.sqrt(coefficients.length / count);
  const entries = placesIn(physics, side).map((place) => [entryName(physics, place), column(coefficients, place[0] * side + place[1])]);
  const solution = physics === "scalar" ? { u } : { u1: column(u, 0), u2: column(u, 1) };
  const samples: Samples = { vertices, triangles, atVertices: { ...solution, ...Object.fromEntries(entries) }, onTriangles: {} };
  if (physics === "elasticity") samples.atVertices.size = displacementSizes(samples);
  return samples;
}
