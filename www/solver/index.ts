// The public library. A problem is an object or JSON text.
import { solve } from "./client.ts";
import type {
  BudgetResult,
  CellResult,
  CompareResult,
  DirectResult,
  LimitResult,
  LineResult,
  MacroResult,
  Options,
  PaperResult,
  SizeEffectResult,
  StudyResult,
} from "./results.ts";

export { ProblemError, SolverError } from "./errors.ts";
export type { BudgetResult, CellResult, CompareResult, DirectResult, LimitResult, LineResult, MacroResult, PaperResult, SizeEffectResult, StudyResult };
export type { Fields, Matrix, Options, Progress } from "./results.ts";

/** The effective matrix A_H, from one cell problem. */
export function cell(problem: object | string, options?: Options<CellResult>): Promise<CellResult> {
  return solve("cell", problem, options);
}

/** The homogenized limit Ā and the periodic effective matrix, with an error estimate. */
export function limit(problem: object | string, options?: Options<LimitResult>): Promise<LimitResult> {
  return solve("limit", problem, options);
}

/** The large-scale solution u_H, by the heterogeneous multiscale method. */
export function macro(problem: object | string, options?: Options<MacroResult>): Promise<MacroResult> {
  return solve("macro", problem, options);
}

/** The fine-scale solution u^ε, on a mesh that resolves ε. */
export function direct(problem: object | string, options?: Options<DirectResult>): Promise<DirectResult> {
  return solve("direct", problem, options);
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

/** A_H − Ā, split by cause. */
export function budget(problem: object | string, options?: Options<BudgetResult>): Promise<BudgetResult> {
  return solve("budget", problem, options);
}

/** The periodic effective matrix against ι/ε. */
export function sizeEffect(problem: object | string, options?: Options<SizeEffectResult>): Promise<SizeEffectResult> {
  return solve("size-effect", problem, options);
}

/** One of the paper's seven tables, recomputed beside the published values. */
export function paper(table: number, options?: Options<PaperResult>): Promise<PaperResult> {
  return solve("paper", String(table), options);
}
