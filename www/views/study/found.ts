import type { StudyResult } from "../../solver/results.ts";
import { sameWork, type Problem } from "../../state/problem.ts";

const TABLES = ["values", "means", "rates", "ratios", "failures", "leading"] as const;

/** The entries of an unfinished study. The core starts a stopped study afresh, and they stay on the screen while it catches up. */
export class FoundEntries {
  private last?: { problem: Problem; study: StudyResult };

  /** `partial`, with its gaps filled from the earlier solves of the same problem. */
  joinedWith(problem: Problem, partial: StudyResult): StudyResult {
    const earlier = this.last && sameWork(this.last.problem, problem) ? this.last.study : undefined;
    const tables = TABLES.map((name) => [name, partial[name]?.map((entries, row) => entries.map((entry, column) => entry ?? earlier?.[name]?.[row][column] ?? null))]);
    this.last = { problem, study: { ...partial, ...Object.fromEntries(tables) } };
    return this.last.study;
  }
}
