// `npm run schema` writes this file from the core's types. Flat arrays are typed arrays, and a number that is missing is null.
// `M` is the type of a matrix, and `U` that of the solution at a point.

/** By rows. */
export type Matrix = [[number, number], [number, number]];
/** A square matrix of any size, by rows. A stiffness is in Voigt's order, 11, 22, 12 or 11, 22, 33, 23, 13, 12, with engineering shear strains. */
export type Tensor = number[][];
/** A displacement or a force. */
export type Vector = [number, number];

/** The curves are given at the mesh's nodes. A jump's place stands twice, for its left and its right. */
export interface LineResult {
  x: Float64Array;
  coefficient: Float64Array;
  fine: Float64Array;
  homogenized: Float64Array;
  fineSlope: Float64Array;
  homogenizedSlope: Float64Array;
  /** The periodic coefficient at this ι/ε. If it depends on x, its harmonic mean over the line. */
  effective: number;
  /** The width of the boundary layer at x = 0: ι/√a, with a averaged over that width. */
  layer: number;
  warnings: string[];
}

export interface ExplainedLineResult {
  line: LineResult;
  /** ā at each of the line's `x`. */
  localEffective: Float64Array;
  /** The solution with the arithmetic mean of a in the place of ā, at each of the line's `x`. */
  plainMean: Float64Array;
  /** The solution of −(a u′)′ = f by linear elements on a uniform mesh, with a and f averaged over each. */
  coarse: Curve;
  /** χ against y, over one period at x = 1/2, or over 8ε without a period. Its mean is zero. */
  corrector: Curve;
}

export interface Curve {
  x: Float64Array;
  y: Float64Array;
}

/** One cell's effective matrix. */
export interface CellResult<M extends Tensor = Matrix> {
  /** A_H or C_H. */
  effective: M;
  /** Which equation the matrix belongs to. */
  physics: Physics;
  /** `E1`, `G12`, `nu12` and their kin. Under a stress that the solid cannot carry, a modulus is zero and there is no Poisson's ratio. */
  constants?: Record<string, number | null>;
  /** Young's modulus in the plane of x₁ and x₂, at each whole degree from x₁ below 180. */
  youngByAngle?: number[];
  /** If the material has voids. */
  solid?: Solid;
  /** Along each axis, if that solid is one isotropic conductor. There is none where nothing connects. */
  tortuosity?: (number | null)[];
  unknowns: number;
  /** The floating-point operations of the multigrid cycles, or of an elimination in which nothing repeats. Voxels have none. */
  flops: number;
  /** How many multigrid cycles it took, unless it was solved by elimination. */
  cycles?: number;
  /** The means of the coefficient over the cell, in Voigt's notation. A symmetric effective matrix lies between them. */
  arithmetic?: M;
  harmonic?: M;
  /** At vertices: chi1, chi2. On triangles: A11, A12, A21, A22; flux11, flux21 (A∇v₁); flux12, flux22 (A∇v₂). In elasticity, under `cell.strain`: u1, u2 at vertices; C11 to C33, stress11, stress22, stress33, stress12 and vonMises on triangles. With voids only the solid has triangles, and the last two vertices mark the cell's box. */
  fields?: Fields;
  /** In elasticity, the largest von Mises stress in each solid phase. */
  peaks?: Peak[];
  /** For a material that changes along all three axes. */
  volume?: VolumeReport;
  warnings: string[];
}

/** Which equation is homogenized. */
export type Physics = "scalar" | "elasticity";

/** The part of a period that is no void. */
export interface Solid {
  /** Its share of the period. */
  fraction: number;
  /** The share of the period that islands take, which carry nothing. Those of a flat material carry along x3. */
  isolated: number;
  /** Unit vectors that span the directions in which it connects. Those of a flat material lie in its plane. */
  directions: number[][];
}

/** The mesh that was solved on, and the solution. */
export interface Fields {
  /** x₁ and x₂ of each vertex in turn, in the problem's unit of length. */
  vertices: Float64Array;
  /** Three vertex numbers a triangle. */
  triangles: Uint32Array;
  samples: Samples;
}

/** Values on a mesh that is fine enough to draw them as linear on each triangle. */
export interface Samples {
  vertices: Float64Array;
  triangles: Uint32Array;
  atVertices: Record<string, Float64Array>;
  onTriangles: Record<string, Float64Array>;
}

/** The largest von Mises stress in one phase. At a sharp corner it grows without end as the mesh is refined. */
export interface Peak {
  /** Where the phase's C stands in the problem file. */
  phase: string;
  /** What the problem calls the phase, if anything. */
  name: string | null;
  /** The stress. */
  vonMises: number;
  /** The x at which it is taken. */
  at: [number, number];
}

/** The voxels that a matrix was found on. */
export interface VolumeReport {
  /** Along x1, x2 and x3. */
  size: [number, number, number];
  /** Whether the period is the volume with its reflections. */
  mirrored: boolean;
  /** The share of each phase, and what the problem calls it, if anything. A formula has none. */
  fractions: number[];
  names: (string | null)[];
  /** Into how many each side of a voxel was cut, for a limit. */
  subdivisions?: number;
  /** Of conjugate gradients, under the slowest load. */
  steps?: number;
  /** Only while the solve goes on: the relative error that the iteration is thought to have left. */
  unsolved?: number;
  /** On request, in elasticity: Young's modulus in steps of 3°. Entry j of row i is along (sin θ cos φ, sin θ sin φ, cos θ), with θ = 3°·i from 0° to 180°, and φ = 3°·j below 360°. It is zero where the solid carries no such pull. */
  youngByDirection?: number[][];
  /** On request. */
  voxels?: VoxelFields;
}

/** Values at the middles of voxels: x1 runs fastest, then x2, which counts upwards, then x3. */
export interface VoxelFields {
  size: [number, number, number];
  /** Between two of them along each axis, in units of the box's width. */
  spacing: [number, number, number];
  /** Of a large volume only every second voxel along each axis is given, or every third, and so on. This is that step. */
  stride: number;
  /** A voxel that an interface cuts has the solid phase that takes most of it. */
  phases: Uint8Array;
  /** A11, and under `cell.strain` potential and flux1 to flux3. In elasticity C11, u1 to u3, stress11 to stress12, and vonMises. All are zero in a void. */
  fields: Record<string, Float32Array>;
}

/** The homogenized matrix, with how far it can be trusted. */
export interface LimitResult<M extends Tensor = Matrix> {
  /** The limit in γ's regime. */
  effective: M;
  /** The periodic effective matrix at this ι/ε. */
  periodic: M;
  /** An estimate of the relative error of both, in the Frobenius norm. */
  error: number;
  /** The significant digits that the error supports. */
  digits: number;
  /** Which equation the matrix belongs to. */
  physics: Physics;
  /** `E1`, `G12`, `nu12` and their kin. Under a stress that the solid cannot carry, a modulus is zero and there is no Poisson's ratio. */
  constants?: Record<string, number | null>;
  /** Young's modulus in the plane of x₁ and x₂, at each whole degree from x₁ below 180. */
  youngByAngle?: number[];
  /** If the material has voids. */
  solid?: Solid;
  /** Along each axis, if that solid is one isotropic conductor. There is none where nothing connects. */
  tortuosity?: (number | null)[];
  /** Of `effective`, where they are guaranteed. */
  bounds?: Bounds<M>;
  /** For an image, and with the classical limit for shapes and meshes whose phases are constant. */
  mixture?: Mixture<M>;
  /** For isotropic elastic phases, with the classical matrix. */
  moduli?: Moduli;
  image?: ImageReport<M>;
  /** For a medium without a period: how `effective` was found, and the parts of its error. */
  ensemble?: Ensemble;
  /** For a material that changes along all three axes. */
  volume?: VolumeReport;
  /** One period, with the names of a cell's fields. */
  fields?: Fields;
  /** With the fields of an elastic material. */
  peaks?: Peak[];
  warnings: string[];
}

/** As quadratic forms, `lower` ≤ Ā ≤ `upper`. */
export interface Bounds<M extends Tensor = Matrix> {
  lower: M;
  upper: M;
}

/** What the volume fractions alone say of the classical matrix, and how much each phase matters to it. */
export interface Mixture<M extends Tensor = Matrix> {
  /** Where each phase's coefficient stands in the problem. Shapes or groups with the same one are one phase. */
  phases: string[];
  /** What the problem calls each phase, if anything. */
  names: (string | null)[];
  fractions: number[];
  /** The harmonic and the arithmetic mean of A, which are bounds for a symmetric A. */
  reuss: M;
  voigt: M;
  /** For isotropic conductors in the plane or in a volume, Hashin and Shtrikman's lower and upper bound of the mean eigenvalue. */
  hashinShtrikman: [number, number] | null;
  /** For a symmetric A, each phase's share of the energy, in the direction in which that is largest. It is the derivative of the logarithm of Ā in that direction by the logarithm of the phase's A. */
  sensitivities: number[];
  /** The phases that have a sensitivity, and whose A is tiny beside the largest. */
  pores: number[];
}

/** Each pair is the bulk and the shear modulus of a matrix's mean over rotations. In the plane, the first is that of areas. */
export interface Moduli {
  /** Of the classical matrix. */
  effective: [number, number];
  /** Of the harmonic mean of C. */
  reuss: [number, number];
  /** Of the arithmetic mean of C. */
  voigt: [number, number];
  /** The lower and the upper bounds of Hashin and Shtrikman, in Walpole's form for any phases. */
  hashinShtrikman: [[number, number], [number, number]];
  /** Mori and Tanaka's estimate for discs or spheres in the phase `host`. */
  moriTanaka: [number, number];
  /** The place of that phase among the mixture's. */
  host: number;
}

export interface ImageReport<M extends Tensor = Matrix> {
  /** Columns and rows. */
  pixels: [number, number];
  /** Whether the period is the picture with its reflections. */
  mirrored: boolean;
  /** Into how many each side of a pixel was cut, for the classical problem. */
  subdivisions?: number;
  quadrants?: Quadrants<M>;
}

export interface Quadrants<M extends Tensor = Matrix> {
  /** Ā of the upper left, upper right, lower left and lower right quarter, each tiled on its own. */
  matrices: M[];
  /** The largest relative distance of one from their mean. */
  spread: number;
  /** The most by which one differs from Ā of the whole picture in any direction, relative to the smaller of the two. */
  departure: number;
}

/** How a limit without a period was found, and the parts of its relative error. */
export interface Ensemble {
  /** How many of the largest cells were averaged. */
  cells: number;
  /** Their side, in units of ε. */
  side: number;
  /** Three standard errors of the mean. */
  scatter: number;
  /** What still larger cells may change. */
  size: number;
  /** What finer meshes may change. */
  mesh: number;
}

/** The periodic effective matrix against ι/ε. */
export interface SizeEffectResult<M extends Tensor = Matrix> {
  physics: Physics;
  /** Values of ι/ε. */
  ratios: number[];
  periodic: M[];
  /** The limits as ι/ε goes to 0 and to ∞. */
  classical: M;
  mean: M;
  current: Current<M>;
  /** The largest estimate of a relative error. */
  error: number;
  warnings: string[];
}

/** The problem's own point. */
export interface Current<M extends Tensor = Matrix> {
  ratio: number;
  periodic: M;
}

/** The large-scale solution. */
export interface MacroResult<U extends number | Vector = number> {
  physics: Physics;
  /** u_H at `macro.probes`. */
  probes: U[];
  /** In the scalar problem, ∫n·A∇u over each side in `macro.boundary`, with n outward. */
  fluxes: Record<string, number>;
  /** In elasticity, the total traction on each of those. */
  forces?: Record<string, [number, number]>;
  /** Against `macro.solution`. */
  errors?: Norms;
  /** The paper's e(HMM): the largest error of A_H over the cells. */
  hmm?: HmmError;
  /** The relative H¹ error that u_H would have with Ā in the place of A_H. Without `macro.solution` it is an estimate. */
  meshError?: number;
  /** That as a share of the whole error of u_H. */
  meshShare?: number;
  /** How many different cells were solved. */
  cells: number;
  unknowns: number;
  vertices: Float64Array;
  triangles: Uint32Array;
  /** All components of u_H at each vertex in turn. */
  u: Float64Array;
  /** The effective matrix by rows, at each vertex in turn. */
  coefficients: Float64Array;
  warnings: string[];
}

/** The H¹ seminorm and the L² norm: of an error over the solution's, or while they are summed their squares. */
export interface Norms {
  h1: number;
  l2: number;
}

/** The largest error of A_H against Ā, relative, in the Frobenius norm. */
export interface HmmError {
  error: number;
  /** The centre of the cell that has it. */
  at: [number, number];
  /** The error of the Ā that it is measured against. */
  floor: number;
  /** At how many of the mesh's `nodes` it was looked for. Where Ā changes with x and is costly, those are not all. */
  checked: number;
  nodes: number;
}

/** The fine-scale solution. */
export interface DirectResult<U extends number | Vector = number> {
  physics: Physics;
  /** Of u over the domain. */
  integral: U;
  /** u at `macro.probes`. */
  probes: U[];
  /** ∫n·A∇u over each side in `macro.boundary`, with n outward, and with the fourth-order term's share. */
  fluxes: Record<string, number>;
  /** In elasticity, the total traction on each of those. */
  forces?: Record<string, [number, number]>;
  unknowns: number;
  /** At vertices: u, or in elasticity u1 and u2. */
  fields?: Fields;
  warnings: string[];
}

export interface CompareResult {
  physics: Physics;
  /** Against u^ε. */
  differences: Differences;
  cut: Cut;
  /** At vertices: direct, macro and reconstructed; in elasticity direct1, direct2 and so on. */
  fields: Fields;
  unknowns: Unknowns;
  warnings: string[];
}

export interface Differences {
  macro: Norms;
  reconstructed: Norms;
}

/** Each point has all its components in turn. They are not numbers where the cut leaves the solid. */
export interface Cut {
  from: [number, number];
  to: [number, number];
  distance: Float64Array;
  direct: Float64Array;
  macro: Float64Array;
  reconstructed: Float64Array;
}

export interface Unknowns {
  direct: number;
  macro: number;
}

/** The error of a cell's matrix, by cause: `mesh`, `slow`, `cell` and `regime` sum to `effective` − `limit`. */
export interface BudgetResult<M extends Tensor = Matrix> {
  physics: Physics;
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
  warnings: string[];
}

/** A table of errors. Every table in it is by rows. */
export interface StudyResult {
  measure: Measure;
  rows: StudyAxis;
  columns: StudyAxis;
  values: (number | null)[][];
  /** The mean of half the trace of the effective matrix, which each spread is relative to. */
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
  /** The same as a rate, with the sign that `rates` have. */
  proven: (number | null)[];
  notes: string[][];
  warnings: string[];
}

/** The error that a study measures. */
export type Measure = "effective" | "h1" | "l2" | "energy" | "spread" | "direct" | "reconstruction" | "classical";

export interface StudyAxis {
  /** Empty if nothing varies along this axis. */
  key: string;
  labels: string[];
  numbers: (number | null)[];
}

export interface PaperResult {
  table: number;
  caption: string;
  /** By block, then by row. */
  entries: PaperEntry[];
  blocks: PaperBlock[];
  /** How many entries are recomputed, and how many of them are near the published ones. */
  agreement: string;
  remarks: string[];
  warnings: string[];
}

export interface PaperEntry {
  boundary: string;
  averaging: string;
  gamma: number;
  epsilon: number | null;
  delta: number | null;
  h: number | null;
  H: number | null;
  published: number;
  computed: number | null;
  failure?: string;
}

export interface PaperBlock {
  title: string;
  /** It runs as a study. */
  problem: object;
  study: StudyResult;
  /** By rows. */
  published: number[][];
}

/** Effective matrices, with what is read off them. Every table in it is by rows. */
export interface SweepResult<M extends Tensor = Matrix> {
  physics: Physics;
  of: Swept;
  rows: StudyAxis;
  columns: StudyAxis;
  effective: (M | null)[][];
  /** Relative, in the Frobenius norm. A cell has none. */
  errors: (number | null)[][];
  /** The share of each phase, where all are constant. Of a formula's two values, the softer comes first. */
  fractions: (number[] | null)[][];
  /** What can be drawn: the entries, the eigenvalues, the moduli of the mean over rotations, and the engineering constants. */
  quantities: Quantity[];
  /** For two phases, the share of the one that is taken for the inclusions. */
  shares: (number | null)[][];
  /** For each curve of two isotropic phases, the bounds and estimates against that share. A curve is a row, or without columns the one column. */
  theory: (Theory | null)[];
  /** Why an entry has no matrix. */
  failures: (string | null)[][];
  /** Each entry's warnings. */
  notes: string[][][];
  /** Those that all entries share, which `notes` then leaves out. */
  warnings: string[];
  /** A hash of the problem without its title, by which a stopped sweep is known again. A batch's is empty. */
  fingerprint: string;
}

/** The command that gives each matrix of a sweep. */
export type Swept = "limit" | "cell";

/** One number of each matrix. */
export interface Quantity {
  /** Such as `A11`, `eigenvalue1` (the least), `mean`, `bulk`, `shear`, `E1` or `nu12`. */
  name: string;
  values: (number | null)[][];
  /** The most by which the matrix's error changes each, to first order. */
  bars: (number | null)[][];
}

/** What the share of the inclusions alone says of a mixture of two isotropic phases. */
export interface Theory {
  /** The moduli of the host, and of the inclusions: A twice, or the bulk and the shear modulus. */
  phases: [[number, number], [number, number]];
  /** From 0 to 1. */
  shares: number[];
  curves: TheoryCurve[];
}

export interface TheoryCurve {
  /** Such as `Voigt` or `Bruggeman`. */
  name: string;
  /** The name of the quantity that it is about: `mean`, `bulk` or `shear`. */
  quantity: string;
  /** If not, it is an estimate. */
  bound: boolean;
  /** At each of the theory's shares. */
  values: number[];
}
