// A study's problem, entry by entry.

import type { Description } from "../../solver/description.ts";
import { ProblemError } from "../../solver/errors.ts";
import { isChoice } from "../../state/laws.ts";
import { isObject, valueAt, withValue, type Json, type Problem } from "../../state/problem.ts";
import { inputs } from "../inputs/table.ts";
import { pathOf } from "../parts/fault.ts";

/** Reading more entries than this would itself be a wait. */
const MOST_ENTRIES = 200;
/** The reference mesh for the energy norm, against the entry's own. */
const REFERENCE_COST = 20;
const DEFAULT_SEEDS = 10;

function sweepOf(problem: Problem, axis: string): { key: string; values: Json[] } | undefined {
  const sweep = valueAt(problem, `study.${axis}`);
  const [key, values] = (isObject(sweep) && Object.entries(sweep)[0]) || [];
  return key && Array.isArray(values) ? { key, values } : undefined;
}

function variants(problem: Problem, axis: string): Problem[] {
  const sweep = sweepOf(problem, axis);
  if (!sweep) return [problem];
  const key = valueAt(problem, `parameters.${sweep.key}`) === undefined ? sweep.key : `parameters.${sweep.key}`;
  const rivals = inputs.find((input) => input.key === key)?.replaces ?? [];
  const base = rivals.reduce((rest, rival) => withValue(rest, rival, undefined), problem);
  return sweep.values.map((value) => withValue(base, key, value));
}

/** Whether its errors are measured against the fine-scale solution. */
export function solvesDirectly(problem: Problem): boolean {
  return ["direct", "reconstruction"].some((measure) => isChoice(valueAt(problem, "study.measure"), measure));
}

export function secondsOfStudy({ document }: Description, describe: (problem: Problem) => Description): number {
  const problem = document as Problem;
  const entries = variants(problem, "rows").flatMap((row) => variants(row, "columns"));
  if (entries.length > MOST_ENTRIES) return Infinity;
  const [measure, centers] = [valueAt(problem, "study.measure"), valueAt(problem, "study.centers")];
  const cells = (Array.isArray(centers) ? centers.length : 1) * (measure === "energy" ? REFERENCE_COST : measure === "classical" ? 2 : 1);
  const secondsOf = (entry: Problem) => {
    try {
      const { seconds } = describe(withValue(entry, "study", undefined));
      if (measure === "spread") return Number(valueAt(problem, "study.seeds") ?? DEFAULT_SEEDS) * seconds.cell;
      if (solvesDirectly(problem)) return 2 * seconds.direct + seconds.macro;
      return measure === "h1" || measure === "l2" ? seconds.macro : cells * seconds.cell;
    } catch {
      // A refused entry is marked at once.
      return 0;
    }
  };
  return entries.reduce((sum, entry) => sum + secondsOf(entry), 0);
}

/** Undefined if the study has no more than two columns. */
export function withTwoColumns(problem: Problem): Problem | undefined {
  const sweep = sweepOf(problem, "columns");
  return sweep && sweep.values.length > 2 ? withValue(problem, "study.columns", { [sweep.key]: sweep.values.slice(0, 2) }) : undefined;
}

/** A refusal of a key that the study varies is about the listed values, and not about the key's own input. */
export function blamingSweep(error: Error, problem: Problem): Error {
  const path = pathOf(error);
  const isVaried = (key: string) => [key, `parameters.${key}`].some((own) => path === own || path.startsWith(`${own}.`) || path.startsWith(`${own}[`));
  const axis = ["rows", "columns"].find((axis) => {
    const sweep = sweepOf(problem, axis);
    return sweep && isVaried(sweep.key);
  });
  return axis ? new ProblemError(`study.${axis}`, `${path}: ${error.message}`) : error;
}
