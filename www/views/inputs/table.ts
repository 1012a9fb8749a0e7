// Every input that a form can offer. A key that is not here can still be set in the problem's file.

import type { Description } from "../../solver/description.ts";
import { asBackground, asPhase, dimensionOf, hasVolume, isChoice, isElastic, isOfFormulas, isSpatial, physicsOf } from "../../state/laws.ts";
import { withSweep } from "../../state/offered-sweep.ts";
import { hasPeriod, readsSeed } from "../../state/period.ts";
import { valueAt, type Json, type Problem } from "../../state/problem.ts";

export interface Slider {
  min: number;
  max: number;
  step: number | "any";
  /** Where the thumb stands for the problem as resolved. */
  position(description: Description): number | undefined;
  /** What a position writes into the problem. */
  value(position: number): Json;
}

export interface Input {
  /** Dotted, as in the problem file. */
  key: string;
  /** In the notation of parts/math.ts. */
  symbol?: string;
  name: string;
  /** What a sentence calls a phase. */
  subject?: string;
  /** One line, with mathematics between dollar signs. */
  help: string;
  kind: "text" | "formula" | "seed" | "choice" | "matrix" | "stiffness" | "phase" | "point" | "vector" | "points" | "sweep" | "sides" | "strain";
  /** What holds while it is left empty. */
  fallback?: string;
  /** The same, for each part of a pair or a triple. */
  defaults?: number[];
  /** What is written when it is emptied, if its field would otherwise vanish under the reader's hands. */
  empty?: Json;
  choices?: Json[];
  /** The words for those choices that the file spells otherwise. */
  labels?: Record<string, string>;
  slider?: Slider;
  /** The values that a study starts with when it varies this input. */
  sweep?: Json[];
  /** Keys that cannot stand beside it, and go when it is set. */
  replaces?: string[];
  appliesTo?(problem: Problem): boolean;
  /** The problem that it shows and edits, where a view fills in what is missing. */
  completed?(problem: Problem): Problem;
  /** What the input shows, if that is not simply the value at its key. */
  read?(problem: Problem): Json;
  /** What goes into the problem, if that is not simply the editor's value. */
  write?(value: Json): Json;
  /** What differs in elasticity. */
  elastic?: Partial<Input>;
  /** What differs without a period. */
  aperiodic?: Partial<Input>;
  /** What differs for a material that changes along all three axes. */
  spatial?: Partial<Input>;
}

/** The input as the problem's physics and medium have it. */
export function adapted(input: Input, problem: Problem): Input {
  const inSpace = input.spatial && isSpatial(problem) && input.spatial;
  return { ...input, ...(input.elastic && isElastic(problem) && input.elastic), ...(!hasPeriod(problem) && input.aperiodic), ...inSpace };
}

/** The input for the coefficient and the name of the phase at `key`. */
export function phaseInput(key: string, name: string, subject: string): Input {
  return { key, name, subject, symbol: "A", kind: "phase", help: "", elastic: { symbol: "C" } };
}

const halvings = (min: number, max: number, read: (description: Description) => number): Slider => ({
  min,
  max,
  step: 1,
  position: (description) => Math.log2(read(description)),
  value: (power) => `2^${power}`,
});

/** δ in units of ε. */
const cellSizes = (max: number, step: number): Slider => ({
  min: 1,
  max,
  step,
  position: ({ cell, epsilon }) => cell && cell.delta / epsilon,
  value: (periods) => (periods === 1 ? "epsilon" : `${periods}*epsilon`),
});

/** h as ε over a power of two. */
const meshWidths = (min: number): Slider => ({
  min,
  max: -1,
  step: 1,
  position: ({ cell, epsilon }) => cell && Math.log2(cell.h / epsilon),
  value: (power) => `epsilon/${2 ** -power}`,
});

/** h as ε over a number of voxels. The finest is on the left, as it is for a mesh. */
const VOXEL_WIDTHS: Slider = { min: -128, max: -16, step: 8, position: ({ spatial }) => spatial && -spatial.size[0], value: (position) => `epsilon/${-position}` };

/** An input that is for some materials stays in reach on another while it is set, to be mended. */
const onlyWhere = (bears: (problem: Problem) => boolean) => (key: string) => (problem: Problem) => bears(problem) || valueAt(problem, key) !== undefined;
const forFlat = onlyWhere((problem) => !isSpatial(problem));
const forFormulas = onlyWhere((problem) => isOfFormulas(problem) && !isSpatial(problem));
const exceptForVolumes = onlyWhere((problem) => !hasVolume(problem));
/** Voxels have a second element only in a volume that conducts. */
const withElements = onlyWhere((problem) => !isSpatial(problem) || (hasVolume(problem) && !isElastic(problem)));

export const inputs: Input[] = [
  { key: "title", name: "Title", help: "Names the page and the saved file.", kind: "text" },
  {
    key: "physics", name: "Physics", kind: "choice", fallback: "conduction",
    help: "",
    choices: ["scalar", "elasticity"], labels: { scalar: "conduction" }, read: physicsOf,
  },
  {
    key: "plane", name: "Plane", kind: "choice", fallback: "strain",
    help: "Strain for a long body, and stress for a thin sheet.",
    choices: ["strain", "stress"],
    // In three dimensions plane stress is refused, and must stay in reach to be mended.
    appliesTo: (problem) => isElastic(problem) && (dimensionOf(problem) === 2 || isChoice(problem.plane, "stress")),
  },
  {
    key: "dimension", name: "Dimensions", kind: "choice", fallback: "2",
    help: "3 extends the pattern along $x_3$, as fibres, and gives the whole matrix.",
    choices: [2, 3],
    appliesTo: (problem) => !isSpatial(problem) || Number(problem.dimension ?? 3) !== 3,
    spatial: { fallback: "3", help: "This material changes along all three axes." },
  },
  {
    key: "material.A", symbol: "A", name: "Coefficient", kind: "matrix",
    help: "The conductivity, as a formula: y1 and y2 <<run over one period||count in units of $ε$>>, and x1 and x2 over the whole body.",
    appliesTo: isOfFormulas,
    spatial: { help: "Numbers or formulas: y1, y2 and y3 run over one period." },
    elastic: {
      key: "material.C", symbol: "C", name: "Stiffness", kind: "stiffness",
      help: "Numbers or formulas: y1 and y2 <<run over one period||count in units of $ε$>>, and x1 and x2 over the whole body.",
    },
  },
  {
    key: "material.periodic", name: "Pattern", kind: "choice", fallback: "periodic",
    help: "<<y1 and y2 are wrapped into one period. A random or quasi-periodic medium has none.||y is $x/ε$, never wrapped. random(y1, y2) and noise(y1, y2) give random media.>>",
    choices: [false], labels: { true: "periodic", false: "no period" }, sweep: [true, false],
    appliesTo: forFormulas("material.periodic"),
  },
  {
    key: "material.seed", name: "Seed", kind: "seed", fallback: "1",
    help: "Picks the sample of random and noise, and an unstructured mesh.",
    sweep: [1, 2, 3, 4],
    appliesTo: (problem) => readsSeed(problem) || valueAt(problem, "material.seed") !== undefined,
  },
  {
    ...phaseInput("material.background", "Background", "the background"),
    help: "The material between the shapes.",
    write: (phase) => asBackground(asPhase(phase)),
    appliesTo: (problem) => valueAt(problem, "material.background") !== undefined,
  },
  {
    ...phaseInput("material.packing", "Packed discs", "each disc"),
    appliesTo: (problem) => valueAt(problem, "material.packing") !== undefined,
    spatial: { name: "Packed spheres", subject: "each sphere" },
  },
  {
    key: "material.tiling", name: "Tiling", kind: "choice", fallback: "repeat",
    help: "A picture whose opposite edges do not match is mirrored to make a period.",
    choices: ["repeat", "mirror"],
    appliesTo: (problem) => valueAt(problem, "material.image") !== undefined || hasVolume(problem),
  },
  {
    key: "material.effective", symbol: "Ā", name: "Known limit", kind: "matrix", fallback: "computed",
    help: "Formulas in [[x1, x2 and gamma||x1 and x2]], to measure errors against.",
    elastic: { symbol: "C̄", kind: "stiffness" },
    appliesTo: forFlat("material.effective"),
  },
  {
    key: "epsilon", symbol: "ε", name: "Period", kind: "formula", fallback: "2^-5",
    help: "The length over which the material repeats.",
    slider: halvings(-10, -1, ({ epsilon }) => epsilon), sweep: ["2^-3", "2^-4", "2^-5", "2^-6"],
    aperiodic: { name: "Fine scale", help: "The length that is one unit of y1 and y2." },
  },
  {
    key: "gamma", symbol: "γ", name: "Exponent", kind: "formula", fallback: "none", empty: 1, replaces: ["iota"],
    help: "In $ι = μ ε^γ$. Below 1 the fourth-order term rules; above 1 it fades.",
    slider: { min: 0.25, max: 4, step: 0.05, position: ({ gamma }) => gamma ?? 1, value: (gamma) => gamma }, sweep: [0.25, 1, 4],
  },
  {
    key: "mu", symbol: "μ", name: "Factor", kind: "formula", fallback: "1", replaces: ["iota"],
    help: "In $ι = μ ε^γ$. At $γ = 1$ it is $ι/ε$.",
    slider: {
      min: -3, max: 1, step: 0.1,
      position: ({ iota, epsilon, gamma }) => (gamma == null ? undefined : Math.log10(iota / epsilon ** gamma)),
      value: (power) => Number((10 ** power).toPrecision(2)),
    },
    sweep: [0.01, 0.1, 1],
    appliesTo: (problem) => valueAt(problem, "gamma") !== undefined || valueAt(problem, "mu") !== undefined,
  },
  {
    key: "iota", symbol: "ι", name: "Internal length", kind: "formula", fallback: "from γ, or 0", empty: 0, replaces: ["gamma", "mu"],
    help: "The length over which the fourth-order term smooths $u$.",
    slider: {
      min: -4, max: -0.5, step: 0.05,
      position: ({ iota }) => Math.log10(iota),
      value: (power) => (power > -4 ? Number((10 ** power).toPrecision(2)) : 0),
    },
    sweep: ["epsilon/100", "epsilon/10", "epsilon"],
  },
  {
    key: "cell.delta", symbol: "δ", name: "Cell size", kind: "formula", fallback: "epsilon",
    help: "The side of the square that is sampled.",
    slider: cellSizes(8, 0.25),
    appliesTo: forFlat("cell.delta"),
    sweep: ["epsilon", "2*epsilon", "3*epsilon", "4*epsilon"],
    aperiodic: {
      fallback: "8*epsilon", help: "The side of the square that is sampled. It should hold many grains.",
      slider: cellSizes(32, 1), sweep: ["2*epsilon", "4*epsilon", "8*epsilon", "16*epsilon"],
    },
  },
  {
    key: "cell.h", symbol: "h", name: "Cell mesh width", kind: "formula", fallback: "automatic",
    help: "A period needs at least four squares.",
    // It reaches the finest automatic mesh, which is an image's.
    slider: meshWidths(-8),
    sweep: ["epsilon/4", "epsilon/8", "epsilon/16", "epsilon/32"],
    aperiodic: {
      fallback: "epsilon/8", help: "The finest grain needs a few squares.",
      slider: meshWidths(-5), sweep: ["epsilon/2", "epsilon/4", "epsilon/8", "epsilon/16"],
    },
    appliesTo: exceptForVolumes("cell.h"),
    spatial: { name: "Voxel width", help: "The period is cut into cubes of this side.", slider: VOXEL_WIDTHS, sweep: ["epsilon/16", "epsilon/32", "epsilon/64"] },
  },
  {
    key: "cell.mesh", name: "Cell mesh", kind: "choice", fallback: "grid",
    help: "An unstructured mesh of width about $h$ is what the paper used.",
    choices: ["grid", "unstructured"],
    appliesTo: forFormulas("cell.mesh"),
  },
  {
    key: "cell.boundary", name: "Boundary", kind: "choice", fallback: "periodic",
    help: "What the corrector must do on the cell’s edge.",
    choices: ["essential", "natural", "free", "periodic"],
    aperiodic: { fallback: "free" },
    spatial: { help: "What the corrector must do on the cell’s faces.", choices: ["essential", "periodic"] },
  },
  {
    key: "cell.averaging", name: "Averaging", kind: "choice", fallback: "plain",
    help: "A cosine weight plays down the cell’s edge.",
    choices: ["plain", "weighted"],
    aperiodic: { fallback: "weighted" },
    appliesTo: forFlat("cell.averaging"),
  },
  {
    key: "cell.element", name: "Element", kind: "choice", fallback: "automatic",
    help: "By default p2, or Specht with the fourth-order term, which p1 and p2 cannot carry.",
    choices: ["specht", "hct", "powell-sabin", "ntw", "p1", "p2"], sweep: ["specht", "hct", "powell-sabin", "ntw"],
    appliesTo: withElements("cell.element"),
    spatial: { fallback: "q1", help: "Trilinear elements (q1), or finite volumes (fv), which join voxels by their faces only.", choices: ["q1", "fv"], sweep: ["q1", "fv"] },
  },
  {
    key: "cell.slow", name: "Slow variable", kind: "choice", fallback: "varying",
    help: "Whether $x$ varies over the cell or is held at its centre.",
    choices: ["varying", "frozen"],
    appliesTo: forFlat("cell.slow"),
  },
  {
    key: "cell.strain", name: "Mean gradient", kind: "strain",
    help: "The cell is drawn under it. The matrix does not depend on it.",
    // A flat conductor is drawn under all its loads.
    appliesTo: (problem) => isElastic(problem) || isSpatial(problem),
    elastic: { name: "Mean strain" },
  },
  { key: "cell.center", symbol: "x", name: "Centre", kind: "point", fallback: "0", help: "Where in the domain the cell lies.", appliesTo: exceptForVolumes("cell.center") },
  {
    key: "macro.domain", symbol: "Ω", name: "Domain", kind: "choice", fallback: "square",
    help: "Where the large-scale problem is solved.",
    choices: ["square", "l-shape", "disc", { polygon: [[0, 0], [1, 0], [1, 0.6], [0.5, 1], [0, 0.6]] }], sweep: ["square", "l-shape", "disc"],
  },
  {
    key: "macro.domain.polygon", name: "Corners", kind: "points", empty: [],
    help: "In order. Side 1 runs from the first to the second.",
    appliesTo: (problem) => valueAt(problem, "macro.domain.polygon") !== undefined,
  },
  {
    key: "macro.boundary", symbol: "∂Ω", name: "Sides", kind: "sides",
    help: "The value of $u$, or the outward flux $n ⋅ A ∇u$.",
    elastic: { help: "A traction is a force on each unit of length. A roller sets one component of $u$, and slides along the other." },
  },
  { key: "macro.probes", name: "Probes", kind: "points", fallback: "(0.5, 0.5), …", help: "Points at which the solution is reported." },
  {
    key: "macro.coefficient", symbol: "A_H", name: "Matrix from", kind: "choice", fallback: "automatic",
    help: "A cell at each vertex, or the exact periodic matrix.",
    choices: ["cells", "periodic"],
    aperiodic: { help: "A cell at each vertex, or the limit of ever larger cells.", labels: { periodic: "large cells’ limit" } },
  },
  {
    key: "macro.H", symbol: "H", name: "Macro mesh width", kind: "formula", fallback: "a 16th of Ω",
    help: "One cell stands at each vertex.",
    sweep: ["1/4", "1/8", "1/16"],
  },
  { key: "macro.degree", name: "Degree", kind: "choice", fallback: "1", help: "Of the macro elements.", choices: [1, 2] },
  {
    key: "macro.source", symbol: "f", name: "Source", kind: "formula", fallback: "1", replaces: ["macro.solution"],
    help: "A formula in x1 and x2.",
    elastic: { name: "Body force", kind: "vector", fallback: undefined, defaults: [0, -1], help: "Its two components, as formulas in x1 and x2." },
  },
  {
    key: "macro.solution", symbol: "ū", name: "Chosen solution", kind: "formula", fallback: "none", replaces: ["macro.source"],
    help: "In place of $f$, which is then derived from it. Errors are reported.",
    elastic: { kind: "vector", help: "Its two components, in place of $f$, which is then derived from them. Errors are reported." },
  },
  {
    key: "direct.h", name: "Direct mesh width", kind: "formula", fallback: "epsilon/8",
    help: "For $u^ε$ itself. It must resolve [[$ε$ and the layer.||$ε$.]]",
  },
  {
    key: "sweep.columns", name: "Columns", kind: "sweep", completed: withSweep,
    help: "What varies along a curve. Give a list, or a range: “0.1 to 0.9 in 9”, “0 to 1 by 0.25” or “1 to 100 in 5 log”.",
  },
  { key: "sweep.rows", name: "Rows", kind: "sweep", completed: withSweep, help: "What varies from one curve to the next." },
  {
    key: "sweep.of", name: "Matrix of", kind: "choice", fallback: "limit", completed: withSweep,
    help: "The limit comes with its error. One cell is quicker, and has none.",
    choices: ["limit", "cell"],
  },
  { key: "study.centers", name: "Centres", kind: "points", fallback: "the cell’s own", help: "The largest error over these cells is taken." },
  { key: "study.rows", name: "Rows", kind: "sweep", help: "What varies down the table, and its values, with a comma and a space between." },
  { key: "study.columns", name: "Columns", kind: "sweep", help: "What varies across it. Rates are taken this way." },
  {
    key: "study.measure", name: "Error measured", kind: "choice", fallback: "effective",
    help:
      "Of $A_H$ (effective); of $u_H$ against $ū$ (h1, l2); of $u_H$ or the reconstruction against $u^ε$ (direct, reconstruction); of the cell’s solution " +
      "against a finer mesh (energy)[[ or against $ι = 0$ (classical)]]; or how $A_H$ varies between random samples (spread).",
    choices: ["effective", "h1", "l2", "direct", "reconstruction", "energy", "classical", "spread"],
  },
  {
    key: "study.seeds", name: "Samples", kind: "formula", fallback: "10",
    help: "How many seeds the spread is taken over.",
    appliesTo: (problem) => isChoice(valueAt(problem, "study.measure"), "spread") || valueAt(problem, "study.seeds") !== undefined,
  },
];

/** The input that a form or a tag names. The stiffness is the coefficient's input under another name. */
export function inputNamed(name: string): Input | undefined {
  return inputs.find(({ key, elastic }) => name === key || name === elastic?.key);
}

/** `parameters` stands for all of the problem's own. */
export const materialInputs = ["physics", "plane", "material.A", "material.periodic", "material.seed", "material.background", "material.packing", "material.tiling", "parameters"];
export const scaleInputs = ["epsilon", "gamma", "mu", "iota"];

/** The inputs that every view depends on. */
export const mediumInputs = [...materialInputs, ...scaleInputs];

/** The inputs of any view that solves cells. */
export const cellInputs = ["cell.delta", "cell.h", "cell.mesh", "cell.boundary", "cell.averaging", "cell.element", "cell.slow"];

/** The inputs of any view that solves the large-scale problem. */
export const macroInputs = ["macro.domain", "macro.domain.polygon", "macro.source", "macro.solution", "macro.H", "macro.degree", "macro.coefficient"];
