// Lists of numbers that are written by their ends: "0.1 to 0.9 in 9", "0 to 1 by 0.25" and "1 to 1000 in 4 log".

import { same, type Json } from "./problem.ts";

/** How many values a range has unless it says. */
export const USUAL_COUNT = 9;
/** Far more than the core takes, so that it is the core that says how many are too many. */
const MOST_VALUES = 10_000;
/** A shorter list is as easily read in full. */
const FEWEST_WRITTEN = 5;
/** A value between the ends keeps the digits that place it within this share of a step. */
const PRECISION = 1e-3;

const NUMBER = String.raw`[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
const RANGE = new RegExp(String.raw`^(${NUMBER})\s+to\s+(${NUMBER})(?:\s+in\s+(\d+)|\s+by\s+(${NUMBER}))?(\s+log)?$`, "i");

/** With both ends, at equal differences, or with `isLog` at equal ratios. */
export function spaced(from: number, to: number, count: number, isLog = false): number[] {
  if (count === 1 || from === to) return [from];
  const at = (index: number) => (isLog ? from * (to / from) ** (index / (count - 1)) : from + ((to - from) * index) / (count - 1));
  return Array.from({ length: count }, (_, index) => {
    if (index === 0 || index === count - 1) return index === 0 ? from : to;
    const place = 10 ** Math.floor(Math.log10(PRECISION * Math.abs(at(index + 1) - at(index))));
    return Number((Math.round(at(index) / place) * place).toPrecision(15)) + 0;
  });
}

/** Undefined if the text is no range. */
export function readRange(text: string): number[] | undefined {
  const match = RANGE.exec(text.trim().replaceAll("−", "-"));
  if (!match) return undefined;
  const [from, to, step] = [match[1], match[2], match[4]].map(Number);
  const [hasStep, isLog] = [match[4] !== undefined, match[5] !== undefined];
  // A last step that falls short only by rounding is taken.
  const count = hasStep ? Math.floor(Math.abs((to - from) / step) + 1e-9) + 1 : Number(match[3] ?? USUAL_COUNT);
  if (!(count >= 1 && count <= MOST_VALUES) || (isLog && (hasStep || !(to / from > 0)))) return undefined;
  const last = hasStep ? Number((from + Math.sign(to - from) * Math.abs(step) * (count - 1)).toPrecision(15)) : to;
  const values = spaced(from, last, count, isLog);
  return values.every(Number.isFinite) ? values : undefined;
}

/** The range that gives just these values, if there is one. */
export function writeRange(values: Json[]): string | undefined {
  if (values.length < FEWEST_WRITTEN || values.some((value) => typeof value !== "number")) return undefined;
  const even = `${values[0]} to ${values.at(-1)} in ${values.length}`;
  return [even, `${even} log`].find((text) => same(readRange(text), values));
}
