// The names and labels of a matrix's entries.

import type { Physics, Tensor } from "../../solver/results.ts";

export type Place = [row: number, column: number];

/** As the core names an entry's field, such as C12. */
export function entryName(physics: Physics, [row, column]: Place): string {
  return `${physics === "scalar" ? "A" : "C"}${row + 1}${column + 1}`;
}

export function withSubscripts(name: string): string {
  return name.replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]);
}

/** By rows. A stiffness is symmetric, so its upper triangle tells all. */
export function placesIn(physics: Physics, size: number): Place[] {
  const places = Array.from({ length: size * size }, (_, index): Place => [Math.floor(index / size), index % size]);
  return places.filter(([row, column]) => physics === "scalar" || row <= column);
}

const names = [...placesIn("scalar", 3).map((place) => entryName("scalar", place)), ...placesIn("elasticity", 6).map((place) => entryName("elasticity", place))];

/** A label for each field of a coefficient, in either physics and dimension. */
export const ENTRIES: Record<string, string> = Object.fromEntries(names.map((name) => [name, withSubscripts(name)]));

export const CORRECTORS = { chi1: "χ₁", chi2: "χ₂", chi3: "χ₃" };

export const largestEntry = (entries: Tensor): number => Math.max(...entries.flat());

/** What the rows and columns of a stiffness stand for. The scalar problem needs no such remark. */
export function voigtOrder(physics: Physics, { length }: Tensor): string {
  return physics === "scalar" ? "" : `In Voigt’s order ${length === 3 ? "11, 22, 12" : "11, 22, 33, 23, 13, 12"}, with engineering shear strains.`;
}
