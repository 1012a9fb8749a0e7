import type { Physics, Regime } from "./results.ts";

/** A checked problem with its numbers worked out. */
export interface Description {
  title?: string;
  epsilon: number;
  iota: number;
  /** ι/ε. */
  ratio: number;
  gamma?: number;
  regime: Regime;
  physics: Physics;
  dimension: 2 | 3;
  /** For a material that changes along all three axes. `size` counts the voxels of `cell`, and only a `smooth` formula takes ι > 0. */
  spatial?: { geometry: "formula" | "shapes" | "volume"; size: [number, number, number]; smooth: boolean };
  /** False if y is never wrapped. */
  periodic: boolean;
  /** Whether a seed picks the material. */
  isRandom: boolean;
  /** Whether any phase is a void. */
  hasVoids: boolean;
  /** For an image: whether its opposite edges differ so much that it is no period. */
  edgesDiffer?: boolean;
  hasEffective: boolean;
  parameters: { name: string; value: number; min?: number; max?: number; step?: number; log?: boolean }[];
  /** Absent if the cell is too large. */
  cell?: { delta: number; h: number; squares: number; element: string; boundary: string; averaging: string };
  /** Roughly how long each command would take on one core. */
  seconds: { cell: number; limit: number; macro: number; direct: number };
  /** The problem as plain JSON, with choices in lower case. */
  document: Record<string, unknown>;
  warnings: string[];
}
