// What the rows and the columns of a study or a sweep can vary, each with the values to start from.

import { allPhases } from "../../state/laws.ts";
import { overSlider, sweepsCells } from "../../state/offered-sweep.ts";
import { valueAt, type Json, type Problem } from "../../state/problem.ts";
import { FOURTH_ORDER_KEYS, hasFourthOrderTerm } from "../parts/order.ts";
import type { ParameterInput } from "./parameters.ts";
import { adapted, inputs, type Input } from "./table.ts";

export type Starts = Map<string, Json[]>;

/** Choices that neither can vary. */
const NEVER_VARIED = ["study.measure", "sweep.of", "dimension"];

/** These have no inputs of their own. */
const OF_PACKINGS: Record<string, Json[]> = { count: [4, 8, 16], fraction: [0.1, 0.2, 0.3, 0.4, 0.5], seed: [1, 2, 3, 4, 5] };

function canVary({ key, appliesTo }: Input, problem: Problem): boolean {
  if (FOURTH_ORDER_KEYS.includes(key)) return hasFourthOrderTerm(problem);
  if (key === "physics") return allPhases(problem).every((phase) => "A" in phase && "C" in phase);
  return !NEVER_VARIED.includes(key) && (appliesTo?.(problem) ?? true);
}

function ofKeys(problem: Problem): [string, Json[]][] {
  const listed = inputs.map((input) => adapted(input, problem)).filter((input) => (input.sweep ?? input.choices) && canVary(input, problem));
  const ofPacking = valueAt(problem, "material.packing") === undefined ? [] : Object.entries(OF_PACKINGS);
  return [
    ...listed.map(({ key, sweep, choices }): [string, Json[]] => [key, sweep ?? choices ?? []]),
    ...ofPacking.map(([name, values]): [string, Json[]] => [`material.packing.${name}`, values]),
  ];
}

/** For the axis at `path`. A sweep has one kind of matrix and no large scale, and the limit has no cell. */
export function startsFor(path: string, problem: Problem, parameters: ParameterInput[]): Starts {
  const own = parameters.map(({ parameter, sweep = [] }): [string, Json[]] => {
    // A column is a point of a curve, so there are more of them than of rows.
    const curve = path === "sweep.columns" ? overSlider(valueAt(problem, `parameters.${parameter}`)) : undefined;
    return [parameter, curve ?? sweep];
  });
  if (!path.startsWith("sweep.")) return new Map([...ofKeys(problem), ...own]);
  const bearsOnIt = ([key]: [string, Json[]]) => key !== "physics" && !key.startsWith("macro.") && (sweepsCells(problem) || !key.startsWith("cell."));
  return new Map([...own, ...ofKeys(problem).filter(bearsOnIt)]);
}
