// The commands, and what each returns.
import type {
  BudgetResult,
  CellResult,
  CompareResult,
  DirectResult,
  ExplainedLineResult,
  Fields,
  LimitResult,
  LineResult,
  MacroResult,
  Matrix,
  PaperResult,
  Physics,
  SizeEffectResult,
  StudyResult,
  SweepResult,
  Tensor,
} from "./answers.ts";

export type * from "./answers.ts";

export type Point = [x1: number, x2: number];
/** Where γ puts the limit: below 1, at 1, or above it. */
export type Regime = "mean" | "balanced" | "classical";
/** The bulk modulus of areas and the shear modulus, each the mean over rotations of the plane. */
export type ModulusPair = [bulk: number, shear: number];

export interface Result {
  /** Sentences on what makes this result less trustworthy than it looks. */
  warnings: string[];
}

export interface PhysicalResult extends Result {
  physics: Physics;
}

export type Triangulation = Pick<Fields, "vertices" | "triangles">;
/** What an engineer reads from an effective matrix and its cell. */
export type Reading = Pick<CellResult, "constants" | "youngByAngle" | "solid" | "tortuosity" | "peaks">;
/** What a lecture sets beside the line's solution. */
export type LineExplanation = Omit<ExplainedLineResult, "line">;

export interface Results {
  cell: CellResult;
  limit: LimitResult;
  macro: MacroResult;
  direct: DirectResult;
  compare: CompareResult;
  line: LineResult;
  "explained-line": ExplainedLineResult;
  study: StudyResult;
  sweep: SweepResult<Tensor>;
  budget: BudgetResult;
  "size-effect": SizeEffectResult;
  paper: PaperResult;
}

export type Command = keyof Results;

export interface Progress<R> {
  /** From 0 to 1. */
  fraction: number;
  /** A study, a sweep or a table of the paper as far as it is filled, when that has changed. */
  partial?: R;
}

export interface Options<R> {
  /** Aborting it rejects the call with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress<R>) => void;
  /** Whether `cell`, `limit` and `direct` also give their mesh and solutions. */
  fields?: boolean;
  /** Whether `study` also finds the largest part of each entry's error budget. */
  leading?: boolean;
  /** What the solve may use: bytes, or a size such as `"500MB"` or `"2GiB"`. A problem that needs more is refused. */
  memory?: number | string;
}

export interface SweepOptions<M extends Tensor = Matrix> extends Options<SweepResult<M>> {
  /** The last `partial` of a stopped sweep of the same problem. Its matrices are not found again. */
  resume?: SweepResult<M>;
}

export interface PaperOptions extends Options<PaperResult> {
  /** The cells' meshes. The paper's own were unstructured. */
  mesh?: "grid" | "unstructured";
}
