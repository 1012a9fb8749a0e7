import type { CellResult } from "../../solver/results.ts";
import { short, whole } from "../parts/numbers.ts";
import { matrixRow, row, type Row } from "../parts/tables.ts";
import type { Outcome } from "../view.ts";

/** A_H and the means of A. */
export function matrixRows(outcome?: Outcome<CellResult>, pinned?: CellResult): Row[] {
  const result = outcome?.result;
  return [
    matrixRow("effective", outcome?.quality === "coarse" ? "Coarse $A_H$" : "Effective $A_H$", result?.effective, "main"),
    ...(pinned ? [matrixRow("pinned", "Pinned $A_H$", pinned.effective, "pinned")] : []),
    matrixRow("arithmetic", "Arithmetic $⟨A⟩$", result?.arithmetic),
    matrixRow("harmonic", "Harmonic ${⟨A^{−1}⟩}^{−1}$", result?.harmonic),
  ];
}

/** What was solved to get them. */
export function settingRows(outcome?: Outcome<CellResult>): Row[] {
  const { cell, epsilon = 1, iota = 0, ratio = 0 } = outcome?.description ?? {};
  const known = (text: string | undefined) => (outcome && text) || "·";
  return [
    row("epsilon", "Period $ε$", known(short(epsilon))),
    { ...row("iota", "Internal length $ι$", known(short(iota))), look: "with-term" },
    { ...row("ratio", "Their ratio $ι/ε$", known(short(ratio))), look: "with-term" },
    row("periods", "Periods a side, $δ/ε$", known(cell && short(cell.delta / epsilon))),
    row("squares", "Squares a side, $δ/h$", known(cell && whole(cell.squares))),
    row("element", "Element", known(cell?.element)),
    row("boundary", "Boundary", known(cell?.boundary)),
    row("unknowns", "Unknowns", known(outcome && whole(outcome.result.unknowns))),
  ];
}
