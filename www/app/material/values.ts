// Numbers that may be formulas. Moving or sizing one keeps the formula, so that its sliders go on working.

import type { Core } from "../../solver/core.ts";
import type { PhaseKey } from "../../solver/image.ts";
import { valueAt, type Json, type Problem } from "../../state/problem.ts";
import { phasesOf } from "./propose.ts";

/** At the cell's centre. What has no value, for a fault that the form shows elsewhere, is NaN. */
export function valuesOf(core: Core, problem: Problem, formulas: unknown[]): number[] {
  const scope = { parameters: problem.parameters, epsilon: problem.epsilon, cell: { center: valueAt(problem, "cell.center") }, material: { A: 1 } };
  try {
    return Array.from(core.evaluate(JSON.stringify(scope), formulas.map(String)));
  } catch {
    return formulas.map((formula) => (typeof formula === "number" ? formula : NaN));
  }
}

/** The colour or the value of each phase of an image or a volume. */
export function phaseKeysOf(core: Core, problem: Problem): PhaseKey[] {
  const entries = phasesOf(problem);
  const values = valuesOf(core, problem, entries.map(({ value }) => value));
  return entries.map(({ color }, index) => (color === undefined ? { value: values[index] } : { color: String(color) }));
}

/** Whether the brackets of `(inside)` belong together. */
function isWhole(inside: string): boolean {
  let depth = 0;
  return [...inside].every((sign) => (depth += Number(sign === "(") - Number(sign === ")")) >= 0);
}

/** The formula and the number that an earlier move or sizing joined with `sign`. */
function parts(formula: string, sign: string, neutral: number): [string, number] {
  const [, inside, joint, number] = /^\((.*)\) ([+*]) (-?[\d.]+)$/.exec(formula) ?? [];
  return joint === sign && isWhole(inside) ? [inside, Number(number)] : [formula, neutral];
}

/** By whole thousandths. */
export function shifted(value: Json | undefined = 0, by: number): Json {
  const [formula, before] = typeof value === "number" ? [undefined, value] : parts(String(value), "+", 0);
  const sum = Number((before + Math.round(1000 * by) / 1000).toFixed(12));
  return formula === undefined ? sum : sum === 0 ? formula : `(${formula}) + ${sum}`;
}

/** Every number in a list of any depth. */
export function scaled(value: Json, factor: number): Json {
  if (Array.isArray(value)) return value.map((item) => scaled(item, factor));
  const [formula, before] = typeof value === "number" ? [undefined, value] : parts(String(value), "*", 1);
  const product = Number((before * factor).toPrecision(4));
  return formula === undefined ? product : product === 1 ? formula : `(${formula}) * ${product}`;
}
