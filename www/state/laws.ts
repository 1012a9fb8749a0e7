// What each phase of a problem gives: a conductivity A, a stiffness C, or both.

import { isObject, valueAt, type Json, type JsonObject, type Problem } from "./problem.ts";

export type Physics = "scalar" | "elasticity";
export type Letter = "A" | "C";

export const LETTERS: Record<Physics, Letter> = { scalar: "A", elasticity: "C" };

export const otherLetter = (letter: Letter): Letter => (letter === "A" ? "C" : "A");

/** Whether a value names this choice. The core takes any letter case. */
export function isChoice(value: Json | undefined, name: string): boolean {
  return typeof value === "string" && value.trim().toLowerCase() === name;
}

/** Whether every entry of a coefficient is written as zero. */
export function isZero(law: Json | undefined): boolean {
  if (Array.isArray(law)) return law.length > 0 && law.every(isZero);
  return law === 0 || (typeof law === "string" && law.trim() !== "" && Number(law) === 0);
}

/** A phase that lacks the coefficient of one physics is a void in it if it is one in the other. */
export function isVoid(phase: JsonObject, letter: Letter): boolean {
  return isZero(phase[letter] ?? phase[otherLetter(letter)]);
}

/** A background's A may stand without its key. */
export function asPhase(background: Json | undefined): JsonObject {
  return isObject(background) ? background : background === undefined ? {} : { A: background };
}

export function asBackground(phase: JsonObject): Json {
  return Object.keys(phase).join() === "A" ? phase.A : phase;
}

/** The A and the C of a phase, as far as it has them. */
export function lawsOf(phase: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(phase).filter(([key]) => key === "A" || key === "C"));
}

export function isOfFormulas(problem: Problem): boolean {
  return ["background", "image", "mesh", "volume"].every((form) => valueAt(problem, `material.${form}`) === undefined);
}

/** With every phase changed, whatever the geometry. A material of formulas is its own one phase. */
export function withPhases(problem: Problem, change: (phase: JsonObject) => JsonObject): Problem {
  if (!isObject(problem.material)) return problem;
  const material = { ...(isOfFormulas(problem) ? change(problem.material) : problem.material) };
  if (material.background !== undefined) material.background = asBackground(change(asPhase(material.background)));
  if (isObject(material.packing)) material.packing = change(material.packing);
  for (const key of ["shapes", "phases"]) {
    const list = material[key];
    if (Array.isArray(list)) material[key] = list.map((phase) => (isObject(phase) ? change(phase) : phase));
  }
  return { ...problem, material };
}

export function allPhases(problem: Problem): JsonObject[] {
  const phases: JsonObject[] = [];
  withPhases(problem, (phase) => {
    phases.push(phase);
    return phase;
  });
  return phases;
}

/** As the core decides it, but for a problem that need not be sound: a form must know before the core has answered. */
export function physicsOf(problem: Problem): Physics {
  if (problem.physics !== undefined) return isChoice(problem.physics, "elasticity") ? "elasticity" : "scalar";
  const phases = allPhases(problem);
  const hasSolid = (letter: Letter) => phases.some((phase) => letter in phase && !isZero(phase[letter]));
  return hasSolid("C") || (!hasSolid("A") && phases.some((phase) => "C" in phase)) ? "elasticity" : "scalar";
}

export const isElastic = (problem: Problem): boolean => physicsOf(problem) === "elasticity";

export const letterOf = (problem: Problem): Letter => LETTERS[physicsOf(problem)];

export const hasVolume = (problem: Problem): boolean => valueAt(problem, "material.volume") !== undefined;

const SOLID_SHAPES = ["sphere", "box", "cylinder", "region"];
const NAMES_Y3 = /(?<![\p{L}_][\p{N}]*)y3(?![\p{L}\p{N}_])/u;

/** Whether the material changes along all three axes. As the core decides it, but for a problem that need not be sound. */
export function isSpatial(problem: Problem): boolean {
  if (hasVolume(problem)) return true;
  if (!isObject(problem.material)) return false;
  const { shapes, packing } = problem.material;
  const isSolid = (entry: Json) => isObject(entry) && SOLID_SHAPES.some((name) => isChoice(entry.shape, name));
  return [shapes, packing].flat().some(isSolid) || (valueAt(problem, "parameters.y3") === undefined && NAMES_Y3.test(JSON.stringify(lawsOf(problem.material))));
}

export const dimensionOf = (problem: Problem): 2 | 3 => (Number(problem.dimension) === 3 || isSpatial(problem) ? 3 : 2);

export function hasVoids(problem: Problem): boolean {
  const letter = letterOf(problem);
  return allPhases(problem).some((phase) => isVoid(phase, letter));
}
