// The rows and the columns of a study or a sweep. Each varies one key or parameter.

import { isObject, valueAt, type Json, type Problem } from "./problem.ts";

export type Section = "study" | "sweep";

export interface Axis {
  /** Where it stands in the problem, such as `sweep.rows`. */
  path: string;
  /** What it varies, as it is written. */
  key: string;
  values: Json[];
}

/** The keys whose values are files. */
export const FILE_KEYS = ["material.image", "material.mesh", "material.volume"];

export function axisAt(problem: Problem, path: string): Axis | undefined {
  const axis = valueAt(problem, path);
  const [key, values] = (isObject(axis) && Object.entries(axis)[0]) || [];
  return key && Array.isArray(values) ? { path, key, values } : undefined;
}

export function axesOf(problem: Problem, section: Section): Axis[] {
  return ["rows", "columns"].flatMap((name) => axisAt(problem, `${section}.${name}`) ?? []);
}

/** The dotted key that an axis sets: `parameters.k` for the parameter `k`. */
export function fullKey(problem: Problem, { key }: Axis): string {
  return valueAt(problem, `parameters.${key}`) === undefined ? key : `parameters.${key}`;
}
