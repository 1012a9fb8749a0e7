// A study's or a sweep's problem, entry by entry.

import { ProblemError } from "../../solver/errors.ts";
import { axesOf, fullKey, type Axis, type Section } from "../../state/axes.ts";
import { without, withValue, type Problem } from "../../state/problem.ts";
import { inputs } from "../inputs/table.ts";
import { pathOf } from "./fault.ts";

function variants(problem: Problem, axis: Axis): Problem[] {
  const key = fullKey(problem, axis);
  const base = without(problem, inputs.find((input) => input.key === key)?.replaces ?? []);
  return axis.values.map((value) => withValue(base, key, value));
}

/** By rows. */
export function entriesOf(problem: Problem, section: Section): Problem[] {
  return axesOf(problem, section).reduce((problems, axis) => problems.flatMap((each) => variants(each, axis)), [without(problem, ["study", "sweep"])]);
}

/** A refusal of a key that is varied is about the listed values, and not about the key's own input. */
export function blamingAxis(error: Error, problem: Problem, section: Section): Error {
  const path = pathOf(error);
  const isAbout = (own: string) => path === own || path.startsWith(`${own}.`) || path.startsWith(`${own}[`);
  const axis = axesOf(problem, section).find(({ key }) => isAbout(key) || isAbout(`parameters.${key}`));
  return axis ? new ProblemError(axis.path, `${path}: ${error.message}`) : error;
}
