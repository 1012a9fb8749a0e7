// Changing a problem's physics, so that it stays sound and nothing that was typed is lost.

import { allPhases, dimensionOf, isChoice, isVoid, LETTERS, otherLetter, physicsOf, withPhases, type Letter, type Physics } from "./laws.ts";
import { coefficientLike, stiffnessLike } from "./moduli.ts";
import { isObject, same, valueAt, withValue, without, type Json, type JsonObject, type Problem } from "./problem.ts";

/** What a problem had in the physics that it left. A material can hold both A and C, but these keys hold one physics' values. */
export interface Dormant {
  physics: Physics;
  /** By dotted key. */
  values: JsonObject;
  /** Whether all the coefficients of the present physics began as proposals. */
  wasProposed: boolean;
}

const OWN_KEYS = ["plane", "material.effective", "cell.strain", "macro.source", "macro.solution", "macro.boundary"];
const AXES = ["study.rows", "study.columns", "sweep.rows", "sweep.columns"];

/** The keys whose values mean nothing in the other physics. An axis of a study or a sweep is one if it varies one, or a coefficient. */
function ownKeys(problem: Problem): string[] {
  const isOwn = (varied: string) => /^material\.(.*\b[AC]\b|background$|phases$)/.test(varied) || OWN_KEYS.some((key) => varied.startsWith(key));
  const axes = AXES.filter((axis) => Object.keys(valueAt(problem, axis) ?? {}).some(isOwn));
  return [...OWN_KEYS, ...axes].filter((key) => valueAt(problem, key) !== undefined);
}

/** The coefficient that a phase is given from its other one. */
function proposal(phase: JsonObject, letter: Letter): Json {
  if (isVoid(without(phase, [letter]), letter)) return 0;
  return letter === "C" ? stiffnessLike(phase.A) : coefficientLike(phase.C);
}

/** Sides that were held are held at zero, and the others are free. */
function proposedSides(problem: Problem, physics: Physics): Json | undefined {
  const sides = valueAt(problem, "macro.boundary");
  if (!isObject(sides) || Object.keys(sides).length === 0) return undefined;
  const [held, free]: Json[] = physics === "scalar" ? [{ value: 0 }, { flux: 0 }] : [{ displacement: [0, 0] }, { traction: [0, 0] }];
  const isLoaded = (side: Json) => isObject(side) && ("flux" in side || "traction" in side);
  const proposed = Object.fromEntries(Object.entries(sides).map(([name, side]) => [name, isLoaded(side) ? free : held]));
  // Sides that are not named are held in conduction, and free in elasticity unless a solution is chosen.
  const wasRestHeld = physics === "elasticity" || valueAt(problem, "macro.solution") !== undefined;
  return { ...proposed, rest: proposed.rest ?? (wasRestHeld ? held : free) };
}

/** Proposals that were never edited go when their physics is left, so that there and back gives the problem that one began with. */
export function withPhysics(problem: Problem, physics: Physics, dormant?: Dormant): { problem: Problem; dormant?: Dormant } {
  const left = physicsOf(problem);
  if (left === physics) return { problem: { ...problem, physics }, dormant };
  const letter = LETTERS[physics];
  const leftLetter = otherLetter(letter);
  const woken = dormant?.physics === physics ? dormant : undefined;
  const phases = allPhases(problem);
  const isUnedited = woken?.wasProposed === true && phases.every((phase) => letter in phase && same(phase[leftLetter], proposal(phase, leftLetter)));
  const keys = ownKeys(problem);

  let changed = withPhases(without(problem, keys), (phase) => (isUnedited ? without(phase, [leftLetter]) : { ...phase, [letter]: phase[letter] ?? proposal(phase, letter) }));
  changed = withValue(changed, "physics", isUnedited ? undefined : physics);
  const values = woken?.values ?? { "macro.boundary": proposedSides(problem, physics) };
  for (const [key, value] of Object.entries(values)) if (value !== undefined && valueAt(changed, key) === undefined) changed = withValue(changed, key, value);
  return {
    problem: withStrainOfItsDimension(changed),
    dormant: {
      physics: left,
      values: Object.fromEntries(keys.map((key) => [key, valueAt(problem, key) ?? null])),
      wasProposed: phases.every((phase) => !(letter in phase) || isVoid(phase, letter)),
    },
  };
}

/** A strain has three entries in the plane, and six in space. One with no part in the plane has no counterpart there. A gradient stays as it is. */
function withStrainOfItsDimension(problem: Problem): Problem {
  const strain = valueAt(problem, "cell.strain");
  if (!Array.isArray(strain) || physicsOf(problem) === "scalar") return problem;
  if (dimensionOf(problem) === 3) return strain.length === 3 ? withValue(problem, "cell.strain", [strain[0], strain[1], 0, 0, 0, strain[2]]) : problem;
  if (strain.length !== 6) return problem;
  const inPlane = [strain[0], strain[1], strain[5]];
  return withValue(problem, "cell.strain", inPlane.every((entry) => entry === 0) ? undefined : inPlane);
}

/** What an edit of `key` entails for the rest of the problem, if that key is the physics or the dimension. */
export function followingPhysics(before: Problem, edited: Problem, key: string, dormant?: Dormant): { problem: Problem; dormant?: Dormant } {
  if (key === "physics") return withPhysics(before, isChoice(edited.physics, "elasticity") ? "elasticity" : "scalar", dormant);
  return { problem: key === "dimension" ? withStrainOfItsDimension(edited) : edited, dormant };
}
