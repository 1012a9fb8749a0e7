// How a limit and its bounds are rounded, so that what is shown is true.
import type { LimitResult, Tensor } from "../../solver/results.ts";

/** Further digits of a number are rounding. */
const MOST_DIGITS = 15;
/** Equal decimals can differ in their last bits. */
const LAST_BITS = 1 + 1e-14;

/** Down for a lower bound, to the nearest for a value, and up for an upper bound. */
export type Side = -1 | 0 | 1;

export const meanDiagonal = (entries: Tensor): number => entries.reduce((sum, line, i) => sum + line[i], 0) / entries.length;

/** Those that the error supports, and no more than fit a narrow table. */
export const digitsOf = ({ digits }: LimitResult<Tensor>): number => Math.min(7, digits);

/** One more than the limit has, or the two bounds might look the same. */
export const boundDigitsOf = (result: LimitResult<Tensor>): number => digitsOf(result) + 1;

/** At the place that gives `size` its `digits`. An exact bound is not moved for its rounding noise. */
export function rounded(value: number, size: number, digits: number, side: Side): number {
  // With voids, a whole matrix may be zero.
  if (size <= 0) return 0;
  const place = 10 ** (Math.floor(Math.log10(size)) + 1 - digits);
  return side === 0 ? Math.round(value / place) * place : side * Math.ceil((side * value) / place - 1e-6) * place;
}

export function withRoundedDiagonal(entries: Tensor, digits: number, side: Side): Tensor {
  const size = Math.max(...entries.flat());
  return entries.map((line, i) => line.map((entry, j) => (i === j ? rounded(entry, size, digits, side) : entry)));
}

/** The fewest digits, from those that the error supports, with which Ā is not shown outside the bounds that are. */
export function digitsWithinBounds(result: LimitResult<Tensor>): number {
  const { effective, bounds, mixture } = result;
  if (!bounds) return digitsOf(result);
  const finer = boundDigitsOf(result);
  const isBetween = (value: number, lower: number, upper: number) => lower <= value * LAST_BITS && value <= upper * LAST_BITS;
  const pairs = [[bounds.lower, bounds.upper], ...(mixture ? [[mixture.reuss, mixture.voigt]] : [])];
  const printed = pairs.map(([lower, upper]) => [withRoundedDiagonal(lower, finer, -1), withRoundedDiagonal(upper, finer, 1)]);
  const ofTrace = mixture?.hashinShtrikman?.map((bound, end) => rounded(bound, bound, finer, end ? 1 : -1));
  for (let digits = digitsOf(result); digits <= MOST_DIGITS; digits++) {
    const shown = withRoundedDiagonal(effective, digits, 0);
    const holdsDiagonal = printed.every(([lower, upper]) => shown.every((_, i) => isBetween(shown[i][i], lower[i][i], upper[i][i])));
    if (holdsDiagonal && (!ofTrace || isBetween(meanDiagonal(shown), ofTrace[0], ofTrace[1]))) return digits;
  }
  return finer;
}
