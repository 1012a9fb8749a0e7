import { without, type Problem } from "../state/problem.ts";

/** By view, the keys that have no bearing on its result. A view that is not listed is taken to use them all. */
const UNUSED: Record<string, string[]> = {
  line: ["study", "sweep", "direct", "macro.probes"],
  cell: ["study", "sweep", "direct", "macro", "material.effective"],
  limit: ["study", "sweep", "direct", "macro"],
  "size-effect": ["study", "sweep", "direct", "macro", "material.effective"],
  method: ["study", "sweep", "direct", "macro.probes"],
  macro: ["study", "sweep", "direct"],
  compare: ["study", "sweep"],
  sweep: ["study", "direct", "macro", "material.effective"],
  study: ["sweep", "macro.probes"],
};

/** What a view needs of a problem. A fault elsewhere in it, such as a probe that is half typed, need not stop that view. */
export function neededBy(view: string, problem: Problem): Problem {
  return without(problem, UNUSED[view] ?? []);
}
