// A sweep, which can go on from where it was stopped.
import { solve } from "./client.ts";
import { ProblemError } from "./errors.ts";
import { problemText } from "./problem-text.ts";
import type { SweepOptions, SweepResult, Tensor } from "./results.ts";

type Table = SweepResult<Tensor>;

export async function solveSweep(problem: object | string, { resume, ...options }: SweepOptions<Tensor> = {}): Promise<Table> {
  if (resume === undefined) return solve("sweep", problem, options);
  if (!Array.isArray(resume?.effective)) throw new ProblemError("resume", "is no result of a sweep");
  const stopped = JSON.stringify({ problem: problemText(problem), resume: JSON.stringify(resume) });
  return solve("sweep", stopped, options);
}
