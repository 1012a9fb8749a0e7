// Problems made from an image or a mesh.

import type { PhaseKey } from "../../solver/image.ts";
import type { Group, MeshInspection } from "../../solver/mesh.ts";
import { isObject, valueAt, withValue, type Json, type JsonObject, type Problem } from "../../state/problem.ts";

const MOST_SIDES = 24;

export function phasesOf(problem: Problem): JsonObject[] {
  const phases = valueAt(problem, "material.phases");
  return Array.isArray(phases) ? phases.map((phase) => (isObject(phase) ? phase : {})) : [];
}

/** Each with the A that the phase in its place had, or else with a guess that runs from 1 to 10. */
export function withCoefficients(keys: (PhaseKey | { group: Json })[], earlier: JsonObject[] = []): JsonObject[] {
  return keys.map((key, index) => ({ ...key, A: earlier[index]?.A ?? Number((10 ** (index / Math.max(1, keys.length - 1))).toPrecision(2)) }));
}

/** The settings that were chosen for one file hold for the next. Those of an example would only get in the way. */
export function withMaterial(current: Problem, material: JsonObject, fileName: string): Problem {
  const isOwn = ["material.image", "material.mesh", "macro.domain.mesh"].some((key) => valueAt(current, key) !== undefined);
  return { ...(isOwn ? current : { format: 1 }), title: fileName.replace(/\.[^.]*$/, ""), material };
}

/** As the problem file names it. */
function nameOf(group: Group, among: Group[]): string | number {
  return group.name !== null && among.filter(({ name }) => name === group.name).length === 1 ? group.name : group.number;
}

/** A phase for each physical surface, the largest first. Where surfaces overlap, as "all" does with its parts, the smaller are taken. */
export function groupsAsPhases({ surfaces, sets, fractions }: MeshInspection): JsonObject[] {
  const area = ({ number }: Group) => sets.reduce((sum, set, index) => sum + (set.includes(number) ? fractions[index] : 0), 0);
  const overlap = (one: Group, other: Group) => sets.some((set, index) => fractions[index] > 0 && set.includes(one.number) && set.includes(other.number));
  const taken: Group[] = [];
  for (const { group } of surfaces.map((group) => ({ group, size: area(group) })).sort((first, second) => first.size - second.size)) {
    if (!taken.some((other) => overlap(group, other))) taken.unshift(group);
  }
  return withCoefficients(taken.map((group) => ({ group: nameOf(group, surfaces) })));
}

/** The former domain's sides, probes, width and solution go with it. Each line group gets u = 0, so that the form lists it. */
export function withDomain(current: Problem, mesh: string, { sides }: MeshInspection): Problem {
  const boundary = Object.fromEntries(sides.slice(0, MOST_SIDES).map((side) => [nameOf(side, sides), { value: 0 }]));
  const changes = { domain: { mesh }, boundary: sides.length > 0 ? boundary : undefined, probes: undefined, H: undefined, solution: undefined };
  return Object.entries(changes).reduce((problem, [key, value]) => withValue(problem, `macro.${key}`, value), current);
}
