// What the commands return. Flat arrays are typed arrays, and a number that is missing is null.
// By default the types are those of the scalar problem in the plane. `M` is the type of a matrix, and `U` that of the solution at a point.

/** By rows. */
export type Matrix = [[number, number], [number, number]];
/** A square matrix of any size, by rows. A stiffness is in Voigt's order, 11, 22, 12 or 11, 22, 33, 23, 13, 12, with engineering shear strains. */
export type Tensor = number[][];
/** A displacement or a force. */
export type Vector = [number, number];
export type Physics = "scalar" | "elasticity";
export type Point = [x1: number, x2: number];
/** Where γ puts the limit: below 1, at 1, or above it. */
export type Regime = "mean" | "balanced" | "classical";

export interface Result {
  /** Sentences on what makes this result less trustworthy than it looks. */
  warnings: string[];
}

export interface PhysicalResult extends Result {
  physics: Physics;
}

export interface Triangulation {
  /** x1, x2 of each vertex in turn, in the problem's unit of length. */
  vertices: Float64Array;
  /** Three vertex numbers a triangle. */
  triangles: Uint32Array;
}

/** A triangulation fine enough to draw, with each field linear or constant on each triangle. */
export interface Samples extends Triangulation {
  atVertices: Record<string, Float64Array>;
  onTriangles: Record<string, Float64Array>;
}

/** The mesh that was solved on, and the solution. */
export interface Fields extends Triangulation {
  samples: Samples;
}

/** Errors relative to the solution's size, in the H¹ seminorm and the L² norm. */
export interface Norms {
  h1: number;
  l2: number;
}

/** What is left of a period without its voids. */
export interface Solid {
  /** Its share of the period. */
  fraction: number;
  /** The share of the period that islands take, which carry nothing in the plane. */
  isolated: number;
  /** Unit vectors that span the directions in which it connects: none, one or two. */
  directions: Point[];
}

/** The largest von Mises stress in one phase. At a sharp corner it grows as the mesh is refined. */
export interface Peak {
  /** Where the phase's C stands in the problem. */
  phase: string;
  name: string | null;
  vonMises: number;
  at: Point;
}

/** What an engineer reads from an effective matrix and its cell. */
export interface Reading {
  /** In elasticity: E1, E2, G12, nu12, nu21, and their kin in three dimensions. Where the solid does not connect, a modulus is 0 and a ratio null. */
  constants?: Record<string, number | null>;
  /** In elasticity: Young's modulus at each whole degree from x1, below 180. */
  youngByAngle?: number[];
  /** With voids. */
  solid?: Solid;
  /** By axis, for one isotropic conductor with voids. */
  tortuosity?: (number | null)[];
  /** In elasticity with `fields`, under `cell.strain`. */
  peaks?: Peak[];
}

export interface CellResult<M extends Tensor = Matrix> extends PhysicalResult, Reading {
  /** A_H or C_H. */
  effective: M;
  unknowns: number;
  /** The floating-point operations of the elimination. */
  flops: number;
  /** The means of A over the cell; with `fields` only. */
  arithmetic?: M;
  harmonic?: M;
  /**
   * At vertices: chi1, chi2. On triangles: A11, A12, A21, A22; flux11, flux21 (A∇v₁); flux12, flux22 (A∇v₂).
   * In elasticity, under `cell.strain`: u1, u2 at vertices; C11, C12, C13, C22, C23, C33, stress11, stress22, stress33, stress12 and vonMises on triangles.
   * With voids only the solid has triangles, and the last two vertices mark the cell's box.
   */
  fields?: Fields;
}

/** What the volume fractions alone say of the classical matrix, and how much each phase matters to it. */
export interface Mixture<M extends Tensor = Matrix> {
  /** Where each phase's A stands in the problem. Shapes or groups with the same A are one phase. */
  phases: string[];
  /** What the problem calls each phase, if anything. */
  names: (string | null)[];
  fractions: number[];
  /** The harmonic and the arithmetic mean of A, which are bounds for a symmetric A. */
  reuss: M;
  voigt: M;
  /** For isotropic phases, bounds of half the trace. */
  hashinShtrikman: [lower: number, upper: number] | null;
  /** By phase, the most by which doubling its A raises Ā in any direction, relative to Ā in that direction. Empty unless there are `bounds`. */
  sensitivities: number[];
  /** The phases that have a sensitivity, and whose A is at most a thousandth of the largest. */
  pores: number[];
}

/** The bulk modulus of areas and the shear modulus, each the mean over rotations of the plane. */
export type ModulusPair = [bulk: number, shear: number];

/** The classical stiffness of isotropic phases, beside what their volume fractions alone say of it. */
export interface Moduli {
  effective: ModulusPair;
  reuss: ModulusPair;
  voigt: ModulusPair;
  hashinShtrikman: [lower: ModulusPair, upper: ModulusPair];
  /** Mori and Tanaka's estimate for discs in the phase `host`. */
  moriTanaka: ModulusPair;
  /** An index into the mixture's phases. */
  host: number;
}

export interface ImageReport<M extends Tensor = Matrix> {
  /** After the crop. */
  pixels: [columns: number, rows: number];
  /** Whether the period is the picture with its three reflections. */
  mirrored: boolean;
  /** Into how many each side of a pixel was cut, for the classical limit. */
  subdivisions?: number;
  /** Ā of the upper left, upper right, lower left and lower right quarter, their largest relative distance from their mean, and their largest from the whole. */
  quadrants?: { matrices: M[]; spread: number; departure: number };
}

export interface LimitResult<M extends Tensor = Matrix> extends PhysicalResult, Reading {
  /** Ā or C̄, the limit in γ's regime. */
  effective: M;
  /** The periodic effective matrix at this ι/ε. */
  periodic: M;
  /** An estimate of the relative Frobenius error of both. */
  error: number;
  /** The significant digits that the error supports. */
  digits: number;
  bounds?: { lower: M; upper: M };
  /** For an image, and with the classical limit for shapes and meshes whose phases are constant. */
  mixture?: Mixture<M>;
  moduli?: Moduli;
  image?: ImageReport<M>;
  /** One period, with the names of a cell's fields. */
  fields?: Fields;
}

export interface MacroResult<U extends number | Vector = number> extends PhysicalResult, Triangulation {
  /** u_H at `macro.probes`. */
  probes: U[];
  /** u_H at the vertices; in elasticity, two numbers each. */
  u: Float64Array;
  /** A_H at the vertices, four numbers each, by rows; or C_H, nine each. */
  coefficients: Float64Array;
  /** How many distinct cells were solved. */
  cells: number;
  unknowns: number;
  /** The integral of n·A∇u over each side named in `macro.boundary`. */
  fluxes: Record<string, number>;
  /** In elasticity, in place of `fluxes`: the total traction on each named side. */
  forces?: Record<string, Vector>;
  /** Against `macro.solution`. */
  errors?: Norms;
}

export interface DirectResult<U extends number | Vector = number> extends PhysicalResult {
  /** Of u^ε over the domain. */
  integral: U;
  probes: U[];
  /** The integral of n·A∇u over each side named in `macro.boundary`, with the fourth-order term's share. */
  fluxes: Record<string, number>;
  /** In elasticity, in place of `fluxes`: the total traction on each named side. */
  forces?: Record<string, Vector>;
  unknowns: number;
  /** At vertices: u, or in elasticity u1 and u2. */
  fields?: Fields;
}

export interface CompareResult extends PhysicalResult {
  /** At vertices: direct, macro, reconstructed; in elasticity direct1, direct2 and so on. */
  fields: Fields;
  /** In elasticity, each solution has two numbers a point. */
  cut: { from: Point; to: Point } & Record<"distance" | "direct" | "macro" | "reconstructed", Float64Array>;
  /** Against the direct solution. */
  differences: { macro: Norms; reconstructed: Norms };
  unknowns: { direct: number; macro: number };
}

/** Curves at the nodes of a mesh of (0, 1). The place of a jump stands twice, for its left and its right. */
export interface LineResult extends Result {
  x: Float64Array;
  coefficient: Float64Array;
  fine: Float64Array;
  homogenized: Float64Array;
  fineSlope: Float64Array;
  homogenizedSlope: Float64Array;
  /** The periodic coefficient at this ι/ε. If it depends on x, its harmonic mean over the line. */
  effective: number;
  /** The boundary layer's width. */
  layer: number;
}

/** What a lecture sets beside the line's solution. */
export interface LineExplanation {
  /** ā at each of the line's `x`. */
  localEffective: Float64Array;
  /** The solution with the arithmetic mean of a in the place of ā, at each of the line's `x`. */
  plainMean: Float64Array;
  /** The solution of −(a u′)′ = f by linear elements of width `macro.H`. */
  coarse: { x: Float64Array; y: Float64Array };
  /** χ against y, over one period at x = 1/2. */
  corrector: { x: Float64Array; y: Float64Array };
}

export interface StudyAxis {
  /** Empty if nothing varies along this axis. */
  key: string;
  labels: string[];
  numbers: (number | null)[];
}

/** Every table here is by rows. */
export interface StudyResult extends Result {
  measure: "effective" | "h1" | "l2" | "energy" | "spread";
  rows: StudyAxis;
  columns: StudyAxis;
  values: (number | null)[][];
  /** The mean of ½ tr A_H, which a spread is relative to. */
  means?: (number | null)[][];
  /** Against the column before; positive where the error falls along the row. */
  rates: (number | null)[][];
  /** ι/ε. */
  ratios: (number | null)[][];
  /** Why an entry has no value. */
  failures: (string | null)[][];
  /** The largest part of each entry's error budget, on request. */
  leading?: (string | null)[][];
  /** The theorem's slope for each row: error ∝ column^slope. */
  slopes: (number | null)[];
  notes: string[][];
}

/** `mesh`, `slow`, `cell` and `regime` sum to `effective` − `limit`. */
export interface BudgetResult<M extends Tensor = Matrix> extends PhysicalResult {
  mesh: M;
  slow: M;
  cell: M;
  regime: M;
  /** A_H. */
  effective: M;
  /** Ā. */
  limit: M;
  /** The name of the largest part. */
  leading: string;
  advice: string;
}

export interface SizeEffectResult<M extends Tensor = Matrix> extends PhysicalResult {
  /** Values of ι/ε. */
  ratios: number[];
  periodic: M[];
  /** The limits as ι/ε goes to 0 and to ∞. */
  classical: M;
  mean: M;
  /** The problem's own ι/ε. */
  current: { ratio: number; periodic: M };
  /** The largest estimate of a relative Frobenius error. */
  error: number;
}

export interface PaperEntry {
  boundary: string;
  averaging: string;
  gamma: number;
  epsilon: number;
  delta: number;
  h: number;
  H: number | null;
  published: number;
  computed: number | null;
  failure?: string;
}

export interface PaperResult extends Result {
  table: number;
  caption: string;
  entries: PaperEntry[];
  /** Each block's `problem` runs as a study. */
  blocks: { title: string; problem: object; study: StudyResult; published: number[][] }[];
  /** A sentence on how many entries are recomputed, and how many are near the published ones. */
  agreement: string;
  remarks: string[];
}

export interface Results {
  cell: CellResult;
  limit: LimitResult;
  macro: MacroResult;
  direct: DirectResult;
  compare: CompareResult;
  line: LineResult;
  "explained-line": LineExplanation & { line: LineResult };
  study: StudyResult;
  budget: BudgetResult;
  "size-effect": SizeEffectResult;
  paper: PaperResult;
}

export type Command = keyof Results;

export interface Progress<R> {
  /** From 0 to 1. */
  fraction: number;
  /** A study or a table of the paper as far as it is filled, when that has changed. */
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
}
