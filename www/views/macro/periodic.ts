import type { Description } from "../../solver/description.ts";
import { valueAt, withValue, type Problem } from "../../state/problem.ts";

/** Whether A_H comes from the period, and not from cells. Unless `macro.coefficient` says otherwise, it does for an image or a mesh. */
export function takesPeriodicMatrix(problem: Problem): boolean {
  const isFile = ["material.image", "material.mesh"].some((key) => valueAt(problem, key) !== undefined);
  const chosen = valueAt(problem, "macro.coefficient");
  return typeof chosen === "string" ? chosen.trim().toLowerCase() === "periodic" : isFile;
}

/** A solve that is shorter than this needs no advice. */
const PATIENCE_SECONDS = 2;

/** Advises the periodic matrix, if it would save half of a long solve. */
export function periodicShortcut({ document, periodic, seconds }: Description, describe: (problem: Problem) => Description): string | undefined {
  const problem = document as Problem;
  if (!periodic || seconds.macro < PATIENCE_SECONDS || takesPeriodicMatrix(problem)) return undefined;
  try {
    const other = describe(withValue(problem, "macro.coefficient", "periodic")).seconds;
    if (2 * (other.macro + other.limit) > seconds.macro) return undefined;
  } catch (error) {
    if ((error as Error).name === "ProblemError") return undefined;
    throw error;
  }
  return "Each vertex has a cell of its own. It is quicker with “Matrix from” set to periodic, where one period serves them all.";
}
