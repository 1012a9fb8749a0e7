// What the core tells of a Gmsh file before anything is solved.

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
  /** Each set's share of the area, with edges taken as straight. */
  fractions: number[];
  /** The groups that hold triangles, and those that hold edges of the boundary. */
  surfaces: Group[];
  sides: Group[];
}
