// The ways to write a stiffness, and how one is rewritten as another. Numbers stay numbers, and formulas become formulas.

import { dimensionOf, isChoice } from "./laws.ts";
import { isObject, type Json, type JsonObject, type Problem } from "./problem.ts";

export const PAIRS = { young: ["E", "nu"], lame: ["lambda", "mu"], bulk: ["K", "G"] } as const;
export type Pair = keyof typeof PAIRS;
export type Notation = Pair | "matrix";

/** Of most metals, and of many polymers and ceramics. */
export const USUAL_POISSON_RATIO = 0.3;
export const USUAL_STIFFNESS: JsonObject = { E: 1, nu: USUAL_POISSON_RATIO };
/** More than any modulus is measured to, and few enough to read. */
const DIGITS = 7;

type Term = number | string;

const toTerm = (value: Json | undefined): Term => (typeof value === "number" ? value : typeof value !== "string" || value.trim() === "" ? NaN : Number.isNaN(Number(value)) ? value : Number(value));
const rounded = (term: Term): Term => (typeof term === "number" ? Number(term.toPrecision(DIGITS)) : term);
const isSound = (term: Term): boolean => typeof term === "string" || Number.isFinite(term);

function operation(sign: string, work: (left: number, right: number) => number) {
  const operand = (term: Term) => (/^[\w.]+$/.test(String(rounded(term))) ? rounded(term) : `(${rounded(term)})`);
  return (left: Term, right: Term): Term => {
    if (!isSound(left) || !isSound(right)) return NaN;
    return typeof left === "number" && typeof right === "number" ? work(left, right) : `${operand(left)}${sign}${operand(right)}`;
  };
}

const plus = operation(" + ", (left, right) => left + right);
const minus = operation(" - ", (left, right) => left - right);
const times = operation("*", (left, right) => left * right);
const over = operation("/", (left, right) => left / right);

/** Whatever is no stiffness is taken for an E and ν that are still to be typed. */
export function notationOf(stiffness: Json | undefined): Notation {
  if (Array.isArray(stiffness)) return "matrix";
  return (Object.keys(PAIRS) as Pair[]).find((pair) => isObject(stiffness) && PAIRS[pair].some((key) => key in stiffness)) ?? "young";
}

export function entryOf(matrix: Json | undefined, row: number, column: number): Json | undefined {
  const entries = Array.isArray(matrix) ? matrix[row] : undefined;
  return Array.isArray(entries) ? entries[column] : undefined;
}

const isThinSheet = (problem: Problem): boolean => isChoice(problem.plane, "stress") && dimensionOf(problem) === 2;

/** Lamé's λ and μ. Those of a matrix come from its entry 12 and its last, which is exact if it is isotropic. */
function lameOf(stiffness: Json | undefined, problem: Problem): [Term, Term] {
  const notation = notationOf(stiffness);
  if (notation === "matrix") {
    const last = (stiffness as Json[]).length - 1;
    const [coupling, mu] = [toTerm(entryOf(stiffness, 0, 1)), toTerm(entryOf(stiffness, last, last))];
    return [isThinSheet(problem) ? over(times(times(2, mu), coupling), minus(times(2, mu), coupling)) : coupling, mu];
  }
  const [first, second] = PAIRS[notation].map((key) => toTerm(isObject(stiffness) ? stiffness[key] : undefined));
  if (notation === "lame") return [first, second];
  if (notation === "bulk") return [minus(first, over(times(2, second), 3)), second];
  return [times(first, over(second, times(plus(1, second), minus(1, times(2, second))))), over(first, times(2, plus(1, second)))];
}

function isotropicMatrix(lambda: Term, mu: Term, problem: Problem): Term[][] {
  const dimension = dimensionOf(problem);
  const coupling = isThinSheet(problem) ? over(times(times(2, mu), lambda), plus(lambda, times(2, mu))) : lambda;
  const places = Array.from({ length: dimension === 3 ? 6 : 3 }, (_, place) => place);
  const entry = (row: number, column: number) => {
    if (row >= dimension || column >= dimension) return row === column ? mu : 0;
    return row === column ? plus(coupling, times(2, mu)) : coupling;
  };
  return places.map((row) => places.map((column) => rounded(entry(row, column))));
}

/** The same solid in another notation. One that has no value there, such as ν = ½ or a blank, gives way to the usual solid. */
export function rewritten(stiffness: Json | undefined, notation: Notation, problem: Problem): Json {
  const [lambda, mu] = lameOf(stiffness, problem);
  const usual = () => rewritten(USUAL_STIFFNESS, notation, problem);
  if (notation === "matrix") {
    const matrix = isotropicMatrix(lambda, mu, problem);
    return matrix.flat().every(isSound) ? matrix : usual();
  }
  const moduli = {
    young: [over(times(mu, plus(times(3, lambda), times(2, mu))), plus(lambda, mu)), over(lambda, times(2, plus(lambda, mu)))],
    lame: [lambda, mu],
    bulk: [plus(lambda, over(times(2, mu), 3)), mu],
  }[notation];
  return moduli.every(isSound) ? Object.fromEntries(PAIRS[notation].map((key, index) => [key, rounded(moduli[index])])) : usual();
}

/** A solid that is as stiff as the phase conducts: its Young's modulus is the mean of A's diagonal. */
export function stiffnessLike(coefficient: Json | undefined): Json {
  const diagonal = Array.isArray(coefficient) ? coefficient.map((_, axis) => toTerm(entryOf(coefficient, axis, axis))) : [toTerm(coefficient)];
  const mean = new Set(diagonal).size > 1 ? rounded(over(diagonal.reduce(plus), diagonal.length)) : (diagonal[0] ?? NaN);
  return { E: isSound(mean) ? mean : 1, nu: USUAL_POISSON_RATIO };
}

/** A conductivity that is the solid's Young's modulus. Of a matrix it takes the first entry, which is positive whatever the anisotropy. */
export function coefficientLike(stiffness: Json | undefined): Json {
  const moduli = notationOf(stiffness) === "young" ? stiffness : rewritten(stiffness, "young", {});
  const modulus = toTerm(Array.isArray(stiffness) ? entryOf(stiffness, 0, 0) : isObject(moduli) ? moduli.E : undefined);
  return isSound(modulus) ? modulus : 1;
}
