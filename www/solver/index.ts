// The public library. A problem is an object or JSON text.
import { solve } from "./client.ts";
import type {
  BudgetResult,
  CellResult,
  Command,
  CompareResult,
  DirectResult,
  LimitResult,
  LineResult,
  MacroResult,
  Matrix,
  Options,
  PaperOptions,
  PaperResult,
  SizeEffectResult,
  StudyResult,
  SweepOptions,
  SweepResult,
  Tensor,
  Vector,
} from "./results.ts";
import { solveSweep } from "./sweep.ts";

export { ProblemError, SolverError } from "./errors.ts";
export type { BudgetResult, CellResult, CompareResult, DirectResult, LimitResult, LineResult, MacroResult, PaperResult, SizeEffectResult, StudyResult, SweepResult };
export type { FileData, SampleType, SolidShape, SolidsMaterial, VolumeMaterial } from "./spatial-material.ts";
export type { Fields, Matrix, Options, PaperOptions, Progress, SweepOptions, Tensor, Vector } from "./results.ts";

/** Only the problem tells how large its matrices are, so the caller says it: `limit<Tensor>` or `macro<Vector>` in elasticity. */
const solveAs = solve as <R>(command: Command, problem: object | string, options?: Options<R>) => Promise<R>;
const sweepAs = solveSweep as <M extends Tensor>(problem: object | string, options?: SweepOptions<M>) => Promise<SweepResult<M>>;

/** The effective matrix A_H or C_H, from one cell problem. */
export function cell<M extends Tensor = Matrix>(problem: object | string, options?: Options<CellResult<M>>): Promise<CellResult<M>> {
  return solveAs("cell", problem, options);
}

/** The homogenized limit Ā or C̄ and the periodic effective matrix, with an error estimate. */
export function limit<M extends Tensor = Matrix>(problem: object | string, options?: Options<LimitResult<M>>): Promise<LimitResult<M>> {
  return solveAs("limit", problem, options);
}

/** The large-scale solution u_H, by the heterogeneous multiscale method. */
export function macro<U extends number | Vector = number>(problem: object | string, options?: Options<MacroResult<U>>): Promise<MacroResult<U>> {
  return solveAs("macro", problem, options);
}

/** The fine-scale solution u^ε, on a mesh that resolves ε. */
export function direct<U extends number | Vector = number>(problem: object | string, options?: Options<DirectResult<U>>): Promise<DirectResult<U>> {
  return solveAs("direct", problem, options);
}

/** How far u_H and its reconstruction are from the fine-scale solution. */
export function compare(problem: object | string, options?: Options<CompareResult>): Promise<CompareResult> {
  return solve("compare", problem, options);
}

/** The problem in one dimension, along x2 = 0: the fine-scale and the homogenized solution. */
export function line(problem: object | string, options?: Options<LineResult>): Promise<LineResult> {
  return solve("line", problem, options);
}

/** A table of errors and observed rates. */
export function study(problem: object | string, options?: Options<StudyResult>): Promise<StudyResult> {
  return solve("study", problem, options);
}

/** A table of effective matrices, as the problem's `sweep` varies it. */
export function sweep<M extends Tensor = Matrix>(problem: object | string, options?: SweepOptions<M>): Promise<SweepResult<M>> {
  return sweepAs(problem, options);
}

/** A_H − Ā, split by cause. */
export function budget<M extends Tensor = Matrix>(problem: object | string, options?: Options<BudgetResult<M>>): Promise<BudgetResult<M>> {
  return solveAs("budget", problem, options);
}

/** The periodic effective matrix against ι/ε. */
export function sizeEffect<M extends Tensor = Matrix>(problem: object | string, options?: Options<SizeEffectResult<M>>): Promise<SizeEffectResult<M>> {
  return solveAs("size-effect", problem, options);
}

/** One of the paper's seven tables, recomputed beside the published values. */
export function paper(table: number, { mesh, ...options }: PaperOptions = {}): Promise<PaperResult> {
  return solve("paper", mesh === undefined ? String(table) : { table, mesh }, options);
}
