// What the core tells of a mesh file before anything is solved.

import type { Triangulation } from "./results.ts";

export interface Group {
  number: number;
  name: string | null;
}

export interface MeshInspection extends Triangulation {
  /** Each triangle's place in `sets`. */
  map: Uint32Array;
  /** The numbers of the physical groups that an element is in. */
  sets: number[][];
  /** Each set's share of the area. */
  fractions: number[];
  /** The groups that hold triangles, and those whose edges are all on the boundary. */
  surfaces: Group[];
  sides: Group[];
  /** The groups whose edges are all inside the domain. */
  curves: Group[];
}

/** As a problem file names them: by name where that is the group's alone, and else by number. */
export function groupNames(groups: Group[]): (string | number)[] {
  return groups.map(({ name, number }) => (name !== null && groups.filter((other) => other.name === name).length === 1 ? name : number));
}
