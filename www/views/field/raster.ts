// From a field on triangles to pixels. The loops are generators, which the caller runs a few milliseconds at a time.

import type { Samples, Triangulation } from "../../solver/results.ts";
import { nextTask } from "../parts/dom.ts";

export interface Field extends Triangulation {
  values: Float64Array;
  /** Whether there is one value a triangle, and not one a vertex. */
  onTriangles?: boolean;
}

/** A square of the plane, by its upper left corner. */
export interface Window {
  left: number;
  top: number;
  side: number;
}

export type Work<T> = Generator<void, T>;

// A little off a pixel's centre, which a straight jump often runs through: it would be ragged by the order of the triangles.
const [CENTER_X, CENTER_Y] = [0.5013, 0.5007];

export function fieldOf({ vertices, triangles, atVertices, onTriangles }: Samples, name: string): Field {
  return { vertices, triangles, values: onTriangles[name] ?? atVertices[name], onTriangles: name in onTriangles };
}

/** Takes every `stride`th number from `first` on. */
export function extent(numbers: Float64Array, first = 0, stride = 1): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (let i = first; i < numbers.length; i += stride) {
    if (numbers[i] < least) least = numbers[i];
    if (numbers[i] > most) most = numbers[i];
  }
  return [least, most];
}

export function windowAround({ vertices }: Triangulation): Window {
  const [[left, right], [bottom, top]] = [extent(vertices, 0, 2), extent(vertices, 1, 2)];
  const side = Math.max(right - left, top - bottom);
  return { left: (left + right - side) / 2, top: (top + bottom + side) / 2, side };
}

/** The field at the centres of size × size pixels, by rows from the top; NaN outside the mesh. */
export function* sample(field: Field, window: Window, size: number): Work<Float64Array> {
  const pixels = new Float64Array(size * size).fill(NaN);
  let effort = 0;
  for (let triangle = 0; triangle < field.triangles.length / 3; triangle++) {
    effort += 10 + sampleTriangle(field, triangle, window, size, pixels);
    if (effort > 50_000) {
      effort = 0;
      yield;
    }
  }
  return pixels;
}

/** Returns how many pixels it looked at. */
function sampleTriangle(field: Field, triangle: number, window: Window, size: number, pixels: Float64Array): number {
  const { vertices, triangles, values } = field;
  const zoom = size / window.side;
  const a = triangles[3 * triangle];
  const b = triangles[3 * triangle + 1];
  const c = triangles[3 * triangle + 2];
  // Corner a in pixels, and the other two relative to it.
  const ax = (vertices[2 * a] - window.left) * zoom - CENTER_X;
  const ay = (window.top - vertices[2 * a + 1]) * zoom - CENTER_Y;
  const bx = (vertices[2 * b] - vertices[2 * a]) * zoom;
  const by = (vertices[2 * a + 1] - vertices[2 * b + 1]) * zoom;
  const cx = (vertices[2 * c] - vertices[2 * a]) * zoom;
  const cy = (vertices[2 * a + 1] - vertices[2 * c + 1]) * zoom;
  // Without it, rounding could leave a pixel on an edge to neither triangle.
  const slack = 1e-6;
  const left = Math.max(0, Math.ceil(ax + Math.min(0, bx, cx) - slack));
  const right = Math.min(size - 1, Math.floor(ax + Math.max(0, bx, cx) + slack));
  const top = Math.max(0, Math.ceil(ay + Math.min(0, by, cy) - slack));
  const bottom = Math.min(size - 1, Math.floor(ay + Math.max(0, by, cy) + slack));
  if (left > right || top > bottom) return 0;

  const inverseArea = 1 / (bx * cy - by * cx);
  const base = values[field.onTriangles ? triangle : a];
  const towardsB = field.onTriangles ? 0 : values[b] - base;
  const towardsC = field.onTriangles ? 0 : values[c] - base;
  for (let y = top; y <= bottom; y++) {
    for (let x = left; x <= right; x++) {
      const s = ((x - ax) * cy - (y - ay) * cx) * inverseArea;
      const t = ((y - ay) * bx - (x - ax) * by) * inverseArea;
      if (s >= -slack && t >= -slack && s + t <= 1 + slack) pixels[y * size + x] = base + s * towardsB + t * towardsC;
    }
  }
  return (right - left + 1) * (bottom - top + 1);
}

/** How much of each pixel a contour covers, for contours at the multiples of `step`. */
export function* contours(pixels: Float64Array, size: number, step: number): Work<Float32Array> {
  const cover = new Float32Array(pixels.length);
  for (let y = 0; y < size; y++) {
    coverRow(pixels, size, y, 1 / step, cover);
    if (y % 16 === 0) yield;
  }
  return cover;
}

function coverRow(pixels: Float64Array, size: number, y: number, levelsPerUnit: number, cover: Float32Array): void {
  for (let x = 0, p = y * size; x < size; x++, p++) {
    // The offset keeps rounding noise about a level, such as a boundary's zero, from drawing it.
    const from = pixels[p] * levelsPerUnit + 1e-7;
    const below = Math.floor(from);
    for (let down = 0; down < 2; down++) {
      if ((down ? y : x) + 1 === size) continue;
      const q = p + (down ? size : 1);
      const to = pixels[q] * levelsPerUnit + 1e-7;
      if (!(to < below || to >= below + 1)) continue;
      // A level between two neighbours is shared by its distance from each, which smooths the line.
      const share = ((to < from ? below : below + 1) - from) / (to - from);
      cover[p] = Math.max(cover[p], 1 - share);
      cover[q] = Math.max(cover[q], share);
    }
  }
}

/** Several figures may each take a slice in one frame. */
const SLICE_MS = 8;

/** Runs the work for a moment. Undefined if there is more to do. */
export function slice<T>(work: Work<T>): T | undefined {
  for (const began = performance.now(); performance.now() - began < SLICE_MS; ) {
    const step = work.next();
    if (step.done) return step.value;
  }
  return undefined;
}

/** Runs the work to its end, letting the page answer before each slice. */
export async function inSlices<T>(work: Work<T>): Promise<T> {
  for (;;) {
    await nextTask();
    const result = slice(work);
    if (result) return result;
  }
}
