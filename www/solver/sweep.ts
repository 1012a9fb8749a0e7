// A sweep, which can go on from where it was stopped.
import { solve } from "./client.ts";
import { ProblemError } from "./errors.ts";
import { problemText } from "./problem-text.ts";
import type { Progress, SweepOptions, SweepResult, Tensor } from "./results.ts";

type Table = SweepResult<Tensor>;

const matricesIn = ({ effective }: Table): number => effective.flat().filter(Boolean).length;

export async function solveSweep(problem: object | string, { resume, ...options }: SweepOptions<Tensor> = {}): Promise<Table> {
  if (resume === undefined) return solve("sweep", problem, options);
  if (!Array.isArray(resume?.effective)) throw new ProblemError("resume", "is no result of a sweep");
  // The table is filled again from the top. Until it has caught up, keeping it would lose what was known.
  const report = ({ fraction, partial }: Progress<Table>) => options.onProgress?.(partial && matricesIn(partial) >= matricesIn(resume) ? { fraction, partial } : { fraction });
  const stopped = JSON.stringify({ problem: problemText(problem), resume: JSON.stringify(resume) });
  return solve("sweep", stopped, { ...options, onProgress: options.onProgress && report });
}
