// Published formulas, which stand beside what is computed for the example that they describe.

import type { Description } from "../solver/description.ts";
import { same, valueAt, type Problem } from "../state/problem.ts";
import hexagons from "./hexagons.json";

export interface Published {
  /** Ends a sentence. */
  source: string;
  constants: Record<string, number>;
}

/**
 * For a honeycomb whose walls bend as thin beams, from L. J. Gibson and M. F. Ashby, Cellular Solids, chapter 4.
 * Walls of length h stand along x2, and those of length l lean by θ from x1. All are t thick.
 */
function gibsonAshby({ Es, t, h, l, theta }: Record<string, number>): Published["constants"] {
  const [sine, cosine] = [Math.sin((theta * Math.PI) / 180), Math.cos((theta * Math.PI) / 180)];
  const [bending, height] = [Es * (t / l) ** 3, h / l + sine];
  return {
    E1: (bending * cosine) / (height * sine ** 2),
    E2: (bending * height) / cosine ** 3,
    G12: (bending * height) / ((h / l) ** 2 * (1 + (2 * h) / l) * cosine),
    nu12: cosine ** 2 / (height * sine),
    nu21: (height * sine) / cosine ** 2,
  };
}

/** Undefined once the problem differs from the example in more than its sliders and the way that it is solved. */
export function publishedConstants(problem: Problem, { parameters, iota }: Description): Published | undefined {
  const derived = Object.entries(hexagons.parameters).flatMap(([name, value]) => (typeof value === "string" ? [`parameters.${name}`] : []));
  if (iota > 0 || !["material", "plane", ...derived].every((key) => same(valueAt(problem, key), valueAt(hexagons, key)))) return undefined;
  const values = Object.fromEntries(parameters.map(({ name, value }) => [name, value]));
  return { source: "the formulas of Gibson and Ashby’s Cellular Solids, for thin walls that only bend", constants: gibsonAshby(values) };
}
