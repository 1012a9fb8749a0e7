// The sweep of a problem that has none of its own.

import { isChoice } from "./laws.ts";
import { isObject, valueAt, type Json, type Problem } from "./problem.ts";
import { spaced, USUAL_COUNT } from "./ranges.ts";

/** Values from one end of a parameter's slider to the other. Undefined if it has no slider. */
export function overSlider(parameter: Json | undefined): Json[] | undefined {
  if (!isObject(parameter) || parameter.min == null || parameter.max == null) return undefined;
  const { min, max, step, log } = parameter;
  // Ends that are formulas are for the core to work out.
  if (typeof min !== "number" || typeof max !== "number") return [min, parameter.value, max];
  const values = spaced(min, max, USUAL_COUNT, log === true && min > 0);
  // A slider with whole steps may be a count or a seed.
  return Number.isInteger(step) && Number.isInteger(min) ? [...new Set(values.map(Math.round))] : values;
}

/** With its first slider over its range. A problem with no slider gets a table of one entry. */
export function withSweep(problem: Problem): Problem {
  if (problem.sweep != null) return problem;
  const parameters = Object.entries(isObject(problem.parameters) ? problem.parameters : {});
  const [columns] = parameters.flatMap(([name, parameter]) => {
    const values = overSlider(parameter);
    return values ? [{ [name]: values }] : [];
  });
  // Cells answer at once, where each limit takes seconds.
  return { ...problem, sweep: { ...(columns && { columns }), of: "cell" } };
}

export function sweepsCells(problem: Problem): boolean {
  return isChoice(valueAt(problem, "sweep.of"), "cell");
}
