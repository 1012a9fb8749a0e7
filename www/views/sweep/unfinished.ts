import type { Options, Progress, SweepResult, Tensor } from "../../solver/results.ts";
import { solveSweep } from "../../solver/sweep.ts";
import { sameWork, type Problem } from "../../state/problem.ts";

type Table = SweepResult<Tensor>;

/** Enough to outlast a pinned problem's solve, and a slip that is typed and taken back. */
const MOST_KEPT = 4;

/** Solves sweeps, and goes on with one that was stopped. */
export class UnfinishedSweeps {
  /** The newest first. */
  private kept: { problem: Problem; table: Table }[] = [];

  async solve(problem: Problem, { signal, onProgress }: Options<Table>): Promise<Table> {
    const own = this.kept.find((earlier) => sameWork(earlier.problem, problem));
    const others = () => this.kept.filter((earlier) => earlier.problem !== problem && earlier !== own);
    const report = (progress: Progress<Table>) => {
      const table = progress.partial;
      if (table?.effective.flat().some(Boolean)) this.kept = [{ problem, table }, ...others()].slice(0, MOST_KEPT);
      onProgress?.(progress);
    };
    if (own) onProgress?.({ fraction: 0, partial: own.table });
    const result = await solveSweep(problem, { signal, onProgress: report, resume: own?.table });
    this.kept = others();
    return result;
  }
}
