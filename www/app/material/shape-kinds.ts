import type { JsonObject } from "../../state/problem.ts";
import type { Input } from "../../views/inputs/table.ts";
import type { Pair } from "./drag.ts";

export interface ShapeKind {
  /** The input that gives its size. */
  size: Input;
  /** A new one's. */
  start: JsonObject;
  /** From the numbers of its size, about its centre. */
  outline(numbers: number[]): Pair[];
  /** Where it can be pulled. */
  grips(numbers: number[]): Pair[];
}

function oval(across: number, up: number): Pair[] {
  return Array.from({ length: 72 }, (_, step) => [across * Math.cos((step * Math.PI) / 36), up * Math.sin((step * Math.PI) / 36)]);
}

function pairs(numbers: number[]): Pair[] {
  return Array.from({ length: numbers.length >> 1 }, (_, index) => [numbers[2 * index], numbers[2 * index + 1]]);
}

export const KINDS: Record<string, ShapeKind> = {
  disc: {
    size: { key: "radius", name: "Radius", kind: "formula", help: "" },
    start: { radius: 0.2 },
    outline: ([radius]) => oval(radius, radius),
    grips: ([radius]) => [[radius, 0]],
  },
  ellipse: {
    size: { key: "radii", name: "Semi-axes", kind: "point", help: "" },
    start: { radii: [0.25, 0.12] },
    outline: ([across, up]) => oval(across, up),
    grips: ([across, up]) => pairs([across, 0, 0, up]),
  },
  rectangle: {
    size: { key: "size", name: "Width, height", kind: "point", help: "" },
    start: { size: [0.4, 0.25] },
    outline: ([width, height]) => pairs([width, height, -width, height, -width, -height, width, -height].map((side) => side / 2)),
    grips: ([width, height]) => pairs([width / 2, 0, 0, height / 2]),
  },
  polygon: {
    size: { key: "corners", name: "Corners of the shape", kind: "points", help: "In order, measured from its centre." },
    start: { corners: pairs([-0.2, -0.15, 0.2, -0.15, 0, 0.2]) },
    outline: pairs,
    grips: pairs,
  },
};

export function kindOf({ shape }: JsonObject): ShapeKind | undefined {
  const name = String(shape).trim().toLowerCase();
  return Object.hasOwn(KINDS, name) ? KINDS[name] : undefined;
}
