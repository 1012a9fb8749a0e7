// How an engineering constant is rounded. It comes from the matrix's inverse, so a small modulus keeps fewer digits than the matrix.

import type { Tensor } from "../../solver/results.ts";
import { short, significant } from "../parts/numbers.ts";

export type Constants = Record<string, number | null>;

/** No more fit a narrow table. */
const MOST_DIGITS = 6;
/** A smaller Poisson's ratio gets the decimals of this one, so that rounding noise reads as zero. */
const USUAL_RATIO = 0.1;

/** By how much a constant may move, to first order, if the stiffness has this relative error. Any coupling of shear and stretch is left out. */
export function doubtOf(name: string, constants: Constants, stiffness: Tensor, error: number): number {
  const change = error * Math.hypot(...stiffness.flat());
  if (name.startsWith("G")) return change;
  const [along, across] = name.match(/\d/g) ?? [];
  const ratio = (first?: string, second?: string) => constants[`nu${first}${second}`] ?? 0;
  // The length of the strain under a pull that stretches by 1.
  const strain = Math.hypot(1, ...["1", "2", "3"].map((other) => ratio(along, other)));
  if (name.startsWith("E")) return change * strain ** 2;
  return (change * strain * (1 - ratio(along, across) * ratio(across, along))) / (constants[`E${across}`] ?? 0);
}

/** With `digits` digits at most, and none that is finer than the `doubt`. With fewer than two left, the doubt is written out. */
export function writtenConstant(name: string, value: number | null | undefined, doubt: number, digits = MOST_DIGITS): string {
  if (value === null || value === undefined) return "–";
  const isRatio = name.startsWith("nu");
  if (value === 0 && !isRatio) return "0";
  const magnitude = Math.floor(Math.log10(Math.max(Math.abs(value), isRatio ? USUAL_RATIO : 0)));
  const supported = Math.min(digits, magnitude + 1 - Math.ceil(Math.log10(doubt)));
  return supported >= 2 ? significant(value, supported, magnitude) : `${significant(value, 2, magnitude)} ± ${short(doubt, 1)}`;
}
