// A study's problem, entry by entry.

import type { Description } from "../../solver/description.ts";
import { axisAt } from "../../state/axes.ts";
import { isChoice } from "../../state/laws.ts";
import { valueAt, withValue, type Problem } from "../../state/problem.ts";
import { entriesOf } from "../parts/varied.ts";

/** Reading more entries than this would itself be a wait. */
const MOST_ENTRIES = 200;
/** The reference mesh for the energy norm, against the entry's own. */
const REFERENCE_COST = 20;
const DEFAULT_SEEDS = 10;

/** Whether its errors are measured against the fine-scale solution. */
export function solvesDirectly(problem: Problem): boolean {
  return ["direct", "reconstruction"].some((measure) => isChoice(valueAt(problem, "study.measure"), measure));
}

export function secondsOfStudy({ document }: Description, describe: (problem: Problem) => Description): number {
  const problem = document as Problem;
  const entries = entriesOf(problem, "study");
  if (entries.length > MOST_ENTRIES) return Infinity;
  const [measure, centers] = [valueAt(problem, "study.measure"), valueAt(problem, "study.centers")];
  const cells = (Array.isArray(centers) ? centers.length : 1) * (measure === "energy" ? REFERENCE_COST : measure === "classical" ? 2 : 1);
  const secondsOf = (entry: Problem) => {
    try {
      const { seconds } = describe(entry);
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
  const sweep = axisAt(problem, "study.columns");
  return sweep && sweep.values.length > 2 ? withValue(problem, "study.columns", { [sweep.key]: sweep.values.slice(0, 2) }) : undefined;
}
