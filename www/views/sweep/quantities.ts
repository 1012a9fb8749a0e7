// What the page calls the numbers that are read off a matrix.

import { ENTRIES, withSubscripts } from "../parts/entries.ts";

const CONSTANTS = ["E1", "E2", "E3", "G12", "G13", "G23", "nu12", "nu21", "nu13", "nu31", "nu23", "nu32"];
const RANKS = [1, 2, 3, 4, 5, 6];

/** By the core's names, for either physics and dimension. */
export const QUANTITIES: Record<string, string> = {
  mean: "mean of the diagonal",
  bulk: "bulk modulus",
  shear: "shear modulus",
  ...Object.fromEntries(CONSTANTS.map((name) => [name, withSubscripts(name.replace("nu", "ν"))])),
  ...ENTRIES,
  ...Object.fromEntries(RANKS.map((rank) => [`eigenvalue${rank}`, rank === 1 ? "least eigenvalue" : `eigenvalue ${rank}`])),
};

export const labelOfQuantity = (name: string): string => QUANTITIES[name] ?? name;
