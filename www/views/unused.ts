import { without, type Problem } from "../state/problem.ts";

/** By view, the keys that have no bearing on its result. A view that is not listed is taken to use them all. */
const UNUSED: Record<string, string[]> = {
  line: ["study", "direct", "macro.probes"],
  cell: ["study", "direct", "macro", "material.effective"],
  limit: ["study", "direct", "macro"],
  "size-effect": ["study", "direct", "macro", "material.effective"],
  method: ["study", "direct", "macro.probes"],
  macro: ["study", "direct"],
  compare: ["study"],
  study: ["macro.probes"],
};

/** What a view needs of a problem. A fault elsewhere in it, such as a probe that is half typed, need not stop that view. */
export function neededBy(view: string, problem: Problem): Problem {
  return without(problem, UNUSED[view] ?? []);
}
