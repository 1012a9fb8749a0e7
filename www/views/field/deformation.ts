// A body drawn where its displacement takes it.

import type { Samples, Triangulation } from "../../solver/results.ts";
import { extent, windowAround, type Window } from "./raster.ts";

/** No point is drawn further from its place than this share of the body's size. */
const REACH = 0.14;

export interface Deformation {
  /** With their vertices moved. */
  samples: Samples;
  /** How many times their size the displacements are drawn. */
  magnification: number;
  /** Holds the body both at rest and deformed. */
  window: Window;
}

/** The largest of …, 0.5, 1, 2, 5, 10, … that is no more than `most`. */
function roundFactor(most: number): number {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * ([5, 2].find((digit) => digit * power <= most) ?? 1);
}

/** The length of the displacement u1, u2 at each vertex. */
export function displacementSizes({ atVertices: { u1, u2 } }: Samples): Float64Array {
  return u1.map((along, vertex) => Math.hypot(along, u2[vertex]));
}

/** Moves `samples` by their own u1 and u2. `body` gives the size. */
export function deformed(samples: Samples, body: Triangulation): Deformation {
  const { u1, u2 } = samples.atVertices;
  const atRest = windowAround(body);
  const most = (REACH * atRest.side) / extent(displacementSizes(samples))[1];
  const magnification = Number.isFinite(most) ? roundFactor(most) : 1;
  // The vertices that only mark a cell's box have no displacement.
  const vertices = samples.vertices.map((x, index) => x + magnification * ((index % 2 ? u2 : u1)[index >> 1] ?? 0));
  // The window does not follow the displacement, so that it stands still under a moving slider.
  const margin = REACH * atRest.side;
  const window = { left: atRest.left - margin, top: atRest.top + margin, side: atRest.side + 2 * margin };
  return { samples: { ...samples, vertices }, magnification, window };
}

/** The sides of a mesh's bounding box, as x1, x2 of each one's two ends. */
export function boxOf({ vertices }: Triangulation): number[] {
  const [[left, right], [bottom, top]] = [extent(vertices, 0, 2), extent(vertices, 1, 2)];
  return [left, bottom, right, bottom, right, bottom, right, top, right, top, left, top, left, top, left, bottom];
}

/** The edges that only one triangle has, in the same form. */
export function boundaryOf({ vertices, triangles }: Triangulation): number[] {
  const lone = new Map<number, [number, number]>();
  for (let corner = 0; corner < triangles.length; corner++) {
    const [from, to] = [triangles[corner], triangles[corner % 3 === 2 ? corner - 2 : corner + 1]];
    const key = Math.min(from, to) * vertices.length + Math.max(from, to);
    if (!lone.delete(key)) lone.set(key, [from, to]);
  }
  return [...lone.values()].flat().flatMap((vertex) => [vertices[2 * vertex], vertices[2 * vertex + 1]]);
}
