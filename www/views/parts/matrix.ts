import type { Tensor } from "../../solver/results.ts";
import { mathml } from "./dom.ts";
import { fixed, whole } from "./numbers.ts";

/** Six columns with more digits would not fit a phone. */
const MOST_DIGITS_OF_SIX = 5;

/** The largest entry gets `digits` digits and the rest its decimals, so that rounding noise reads as zero. */
export function matrix(entries: Tensor | undefined, digits = 6): MathMLElement {
  const size = entries?.length ?? 2;
  if (size === 6) digits = Math.min(digits, MOST_DIGITS_OF_SIX);
  const magnitude = Math.floor(Math.log10(Math.max(...(entries?.flat() ?? []).map(Math.abs), 0) || 1));
  const exponent = magnitude < (size === 6 ? 0 : -2) || magnitude >= digits ? magnitude : 0;
  const entry = (row: number, column: number) => {
    const text = entries ? fixed(entries[row][column] / 10 ** exponent, digits - 1 - magnitude + exponent) : "·";
    // Most entries of a larger matrix are zero, and the others stand out if those are short.
    return size > 2 && Number(text) === 0 ? "0" : text;
  };
  const indices = Array.from({ length: size }, (_, index) => index);
  const rows = indices.map((row) => mathml("mtr", {}, ...indices.map((column) => mathml("mtd", {}, mathml("mn", {}, entry(row, column))))));
  const power = mathml("msup", {}, mathml("mn", {}, "10"), mathml("mn", {}, whole(exponent).replace("-", "−")));
  // The brackets are borders, which stretch even where no mathematical font is installed.
  return mathml("math", { class: "matrix", "data-size": size }, mathml("mrow", {}, mathml("mtable", {}, ...rows)), ...(exponent ? [mathml("mo", {}, "×"), power] : []));
}
