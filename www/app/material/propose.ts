// Problems made from an image, a volume or a mesh.

import type { PhaseKey } from "../../solver/image.ts";
import { groupNames, type Group, type MeshInspection } from "../../solver/mesh.ts";
import { axesOf, FILE_KEYS } from "../../state/axes.ts";
import { isSpatial, lawsOf, letterOf, physicsOf } from "../../state/laws.ts";
import { stiffnessLike } from "../../state/moduli.ts";
import { isObject, parametersUsed, same, valueAt, withValue, without, type Json, type JsonObject, type Problem } from "../../state/problem.ts";

/** The sides that every domain has. */
const COMMON_SIDES = ["left", "right", "bottom", "top", "rest"];
/** Two meshes of one curved part have boxes that differ by less than this share of its size. */
const BOX_TOLERANCE = 0.02;
/** Of a mesh's size: files give coordinates to six digits or more. */
const ROUNDING = 1e-5;

type Key = PhaseKey | { group: Json };

export function phasesOf(problem: Problem): JsonObject[] {
  const phases = valueAt(problem, "material.phases");
  return Array.isArray(phases) ? phases.map((phase) => (isObject(phase) ? phase : {})) : [];
}

/** Each with the coefficients and the name of the present phase of its group or colour, or else with a guess at A or E that runs from 1 to 10. */
export function withCoefficients(keys: Key[], current: Problem): JsonObject[] {
  const earlier = phasesOf(current);
  const letter = letterOf(current);
  return keys.map((key, index) => {
    const [[kind, name]] = Object.entries(key);
    const namesake = earlier.find((phase) => kind in phase && String(phase[kind]).toLowerCase() === String(name).toLowerCase());
    const guess = Number((10 ** (index / Math.max(1, keys.length - 1))).toPrecision(2));
    return withValue({ ...key, [letter]: letter === "A" ? guess : stiffnessLike(guess), ...lawsOf(namesake ?? {}) }, "name", namesake?.name);
  });
}

/** For each of `count` new phases, the earlier phase that most of its pixels were in. The maps give each pixel's phase. */
export function forerunners(earlierMap: Uint8Array, earlierCount: number, map: Uint8Array, count: number): number[] {
  const overlaps = Array.from({ length: count }, () => new Uint32Array(earlierCount));
  for (let pixel = 0; pixel < map.length; pixel++) overlaps[map[pixel]][earlierMap[pixel]]++;
  if (count === 2 && earlierCount === 2) {
    // However far a threshold is moved, it parts the same two materials, so they are paired as their pixels correlate.
    const [first, second] = overlaps;
    return first[0] * second[1] >= first[1] * second[0] ? [0, 1] : [1, 0];
  }
  return overlaps.map((overlap) => overlap.indexOf(Math.max(...overlap)));
}

/** Each new phase with the coefficients of the earlier one that is its source. One that is split leaves its name to the first of its parts. */
export function inheriting(keys: PhaseKey[], earlier: JsonObject[], sources: number[]): JsonObject[] {
  const nameOf = (index: number) => (sources.indexOf(sources[index]) === index ? earlier[sources[index]]?.name : undefined);
  return keys.map((key, index) => withValue({ ...key, ...lawsOf(earlier[sources[index]] ?? { A: 1 }) }, "name", nameOf(index)));
}

/** What a new material can take over. Between two dimensions and three that is only the physics, for each refuses settings of the other. */
export function heritage(current: Problem, willBeSpatial: boolean): Problem {
  if (isSpatial(current) === willBeSpatial) return current;
  return { material: letterOf(current) === "A" ? { A: 1 } : { C: stiffnessLike(1) } };
}

/** The settings that were chosen for one file hold for the next, and a domain's file stays, but not a batch's. Those of an example would only get in the way. */
export function withMaterial(current: Problem, material: JsonObject, fileName: string): Problem {
  const has = (key: string) => valueAt(current, key) !== undefined;
  const title = fileName.replace(/\.[^.]*$/, "");
  const batches = axesOf(current, "sweep").filter(({ key }) => FILE_KEYS.includes(key));
  if (FILE_KEYS.some(has)) return { ...without(current, batches.map(({ path }) => path)), title, material };
  const fresh = withValue({ format: 1, title, material }, "plane", physicsOf(current) === "elasticity" ? current.plane : undefined);
  if (!has("macro.domain.mesh")) return fresh;
  const problem = { ...fresh, macro: current.macro };
  const parameters = isObject(current.parameters) ? current.parameters : {};
  const used = parametersUsed(problem, parameters);
  return used.size > 0 ? { ...problem, parameters: Object.fromEntries(Object.entries(parameters).filter(([name]) => used.has(name))) } : problem;
}

/** A phase for each physical surface, the largest first. Where surfaces overlap, as "all" does with its parts, the smaller are taken. */
export function groupsAsPhases({ surfaces, sets, fractions }: MeshInspection): Key[] {
  const area = ({ number }: Group) => sets.reduce((sum, set, index) => sum + (set.includes(number) ? fractions[index] : 0), 0);
  const overlap = (one: Group, other: Group) => sets.some((set, index) => fractions[index] > 0 && set.includes(one.number) && set.includes(other.number));
  const taken: Group[] = [];
  for (const { group } of surfaces.map((group) => ({ group, size: area(group) })).sort((first, second) => first.size - second.size)) {
    if (!taken.some((other) => overlap(group, other))) taken.unshift(group);
  }
  const names = groupNames(surfaces);
  return taken.map((group) => ({ group: names[surfaces.indexOf(group)] }));
}

/** The least x and y, and then the greatest. */
export function boxOf({ vertices }: MeshInspection): number[] {
  const end = (axis: number, pick: (a: number, b: number) => number) => vertices.reduce((most, x, index) => (index % 2 === axis ? pick(most, x) : most), vertices[axis]);
  return [end(0, Math.min), end(1, Math.min), end(0, Math.max), end(1, Math.max)];
}

/** Whether each corner of a mesh's box is one of its vertices. That is so for most periods, with pores or without, and for few parts. */
export function reachesCorners(mesh: MeshInspection): boolean {
  const [left, bottom, right, top] = boxOf(mesh);
  const slack = ROUNDING * Math.max(right - left, top - bottom);
  const isVertex = (x: number, y: number) => mesh.vertices.some((own, index) => index % 2 === 0 && Math.hypot(own - x, mesh.vertices[index + 1] - y) <= slack);
  return [left, right].every((x) => [bottom, top].every((y) => isVertex(x, y)));
}

/** Whether a mesh's triangles leave some of its box empty. */
export function leavesGap(mesh: MeshInspection): boolean {
  const { vertices, triangles } = mesh;
  const [left, bottom, right, top] = boxOf(mesh);
  let area = 0;
  for (let start = 0; start < triangles.length; start += 3) {
    const along = (corner: number, axis: number) => vertices[2 * triangles[start + corner] + axis] - vertices[2 * triangles[start] + axis];
    area += Math.abs(along(1, 0) * along(2, 1) - along(1, 1) * along(2, 0)) / 2;
  }
  return area < (1 - ROUNDING) * (right - left) * (top - bottom);
}

/** Whether two files seem to be meshes of one part: they fill the same box, and have the same groups of elements. */
export function isRemeshed(earlier: MeshInspection, mesh: MeshInspection): boolean {
  const [box, other] = [earlier, mesh].map(boxOf);
  const slack = BOX_TOLERANCE * Math.max(box[2] - box[0], box[3] - box[1]);
  return box.every((end, index) => Math.abs(end - other[index]) <= slack) && same(groupNames(earlier.surfaces), groupNames(mesh.surfaces));
}

/**
 * After an `earlier` mesh, the conditions stay on the sides that the new one has too. Probes and the chosen solution stay only
 * if it is the same part. After any other domain, all of these go.
 */
export function withDomain(current: Problem, file: string, mesh: MeshInspection, earlier?: MeshInspection): Problem {
  const groups = [...mesh.sides, ...mesh.curves];
  const known = new Set([...COMMON_SIDES, ...groups.flatMap(({ name, number }) => [name, String(number)])]);
  const conditions = valueAt(current, "macro.boundary");
  const kept = earlier && isObject(conditions) ? Object.entries(conditions).filter(([side]) => known.has(side)) : [];
  const rest = earlier && isRemeshed(earlier, mesh) ? current : without(current, ["macro.probes", "macro.H", "macro.solution"]);
  return withValue(withValue(rest, "macro.domain", { mesh: file }), "macro.boundary", kept.length > 0 ? Object.fromEntries(kept) : undefined);
}
