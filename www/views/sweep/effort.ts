// How long a sweep takes, and how to make it shorter.

import type { Description } from "../../solver/description.ts";
import { axesOf, axisAt, FILE_KEYS } from "../../state/axes.ts";
import { isOfFormulas } from "../../state/laws.ts";
import { sweepsCells, withSweep } from "../../state/offered-sweep.ts";
import { hasPeriod } from "../../state/period.ts";
import { withValue, type Problem } from "../../state/problem.ts";
import { entriesOf } from "../parts/varied.ts";

/** Reading more entries than this would itself be a wait. */
const MOST_READ = 200;
/** A limit refines until it is accurate or its time is spent, so only its usual seconds are known. */
const LIMIT_SECONDS = { ofFormulas: 0.3, ofPhases: 2, withoutPeriod: 10 };
/** A preview has both ends of each curve, and its middle. */
const PREVIEW_COLUMNS = 3;

function secondsOfLimit(problem: Problem): number {
  if (!hasPeriod(problem)) return LIMIT_SECONDS.withoutPeriod;
  return isOfFormulas(problem) ? LIMIT_SECONDS.ofFormulas : LIMIT_SECONDS.ofPhases;
}

export function secondsOfSweep({ document, seconds, spatial }: Description, describe: (problem: Problem) => Description): number {
  const problem = withSweep(document as Problem);
  const axes = axesOf(problem, "sweep");
  const count = axes.reduce((product, { values }) => product * values.length, 1);
  if (!sweepsCells(problem)) return count * (spatial ? seconds.limit : secondsOfLimit(problem));
  if (count > MOST_READ || spatial?.geometry === "volume" || axes.some(({ key }) => FILE_KEYS.includes(key))) return count * seconds.cell;
  const secondsOf = (entry: Problem) => {
    try {
      return describe(entry).seconds.cell;
    } catch {
      // A refused entry is marked at once.
      return 0;
    }
  };
  return entriesOf(problem, "sweep").reduce((sum, entry) => sum + secondsOf(entry), 0);
}

/** Undefined if the sweep has no more columns than a preview. */
export function withFewColumns(given: Problem): Problem | undefined {
  const problem = withSweep(given);
  const axis = axisAt(problem, "sweep.columns");
  if (!axis || axis.values.length <= PREVIEW_COLUMNS) return undefined;
  const { path, key, values } = axis;
  return withValue(problem, path, { [key]: [values[0], values[values.length >> 1], values[values.length - 1]] });
}
