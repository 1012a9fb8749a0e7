import type { Matrix } from "../../solver/results.ts";
import { mathml } from "./dom.ts";
import { fixed, whole } from "./numbers.ts";

/** The largest entry gets `digits` digits and the rest its decimals, so that rounding noise reads as zero. */
export function matrix(entries: Matrix | undefined, digits = 6): MathMLElement {
  const magnitude = Math.floor(Math.log10(Math.max(...(entries?.flat() ?? []).map(Math.abs), 0) || 1));
  const exponent = magnitude < -2 || magnitude >= digits ? magnitude : 0;
  const entry = (row: number, column: number) =>
    entries ? fixed(entries[row][column] / 10 ** exponent, digits - 1 - magnitude + exponent) : "·";
  const rows = [0, 1].map((row) => mathml("mtr", {}, ...[0, 1].map((column) => mathml("mtd", {}, mathml("mn", {}, entry(row, column))))));
  const power = mathml("msup", {}, mathml("mn", {}, "10"), mathml("mn", {}, whole(exponent).replace("-", "−")));
  // The brackets are borders, which stretch even where no mathematical font is installed.
  return mathml("math", { class: "matrix" }, mathml("mrow", {}, mathml("mtable", {}, ...rows)), ...(exponent ? [mathml("mo", {}, "×"), power] : []));
}
