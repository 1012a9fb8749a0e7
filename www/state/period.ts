// Media without a period, as far as a problem's text tells: a form must know before the core has answered.

import { allPhases, isChoice, lawsOf } from "./laws.ts";
import { valueAt, without, type Problem } from "./problem.ts";

export const hasPeriod = (problem: Problem): boolean => valueAt(problem, "material.periodic") !== false;

/** Whether `material.seed` picks anything: the sample of a random field, or an unstructured mesh. */
export function readsSeed(problem: Problem): boolean {
  const formulas = JSON.stringify([allPhases(problem).map(lawsOf), problem.parameters]);
  return /(?<![\p{L}_])(random|noise)\s*\(/iu.test(formulas) || isChoice(valueAt(problem, "cell.mesh"), "unstructured");
}

const SIZED_TO_A_PERIOD = ["cell.delta", "cell.h", "cell.boundary", "cell.averaging"];

/** What an edit of `key` entails, if it took the period away. A periodic cell, or one of one period, does not suit such a medium, and gives way to the default one. */
export function followingPeriod(edited: Problem, key: string): Problem {
  const isOnePeriod = isChoice(valueAt(edited, "cell.delta") ?? "epsilon", "epsilon");
  const needsPeriod = isOnePeriod || isChoice(valueAt(edited, "cell.boundary"), "periodic");
  return key === "material.periodic" && !hasPeriod(edited) && needsPeriod ? without(edited, SIZED_TO_A_PERIOD) : edited;
}
