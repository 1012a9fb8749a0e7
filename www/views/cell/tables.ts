import type { CellResult, Tensor } from "../../solver/results.ts";
import { scientific, short, whole } from "../parts/numbers.ts";
import { wordingIn } from "../parts/physics.ts";
import { matrixRow, row, type Row } from "../parts/tables.ts";
import { isUnfinished } from "../space/solve.ts";
import type { Outcome } from "../view.ts";

/** The iteration on voxels leaves noise in further digits. */
const VOXEL_DIGITS = 4;

/** The effective matrix, and the means of the coefficient. */
export function matrixRows(outcome?: Outcome<CellResult<Tensor>>, pinned?: CellResult<Tensor>): Row[] {
  const result = outcome?.result;
  const label = (scalar: string, elastic?: string) => wordingIn(result?.physics, scalar, elastic);
  const state = outcome?.quality === "coarse" ? "Coarse" : result && isUnfinished(result) ? "Unfinished" : "Effective";
  const { unsolved } = result?.volume ?? {};
  const digits = result?.volume && VOXEL_DIGITS;
  return [
    matrixRow("effective", label(`${state} $A_H$`), result?.effective, "main", digits),
    ...(pinned ? [matrixRow("pinned", label("Pinned $A_H$"), pinned.effective, "pinned")] : []),
    ...(unsolved === undefined ? [] : [row("unsolved", "Left by the iteration, relative", unsolved < 1 ? scientific(unsolved, 1) : "not yet known")]),
    matrixRow("arithmetic", label("Arithmetic $⟨A⟩$", "Voigt $⟨C⟩$"), result?.arithmetic, undefined, digits),
    matrixRow("harmonic", label("Harmonic ${⟨A^{−1}⟩}^{−1}$", "Reuss ${⟨C^{−1}⟩}^{−1}$"), result?.harmonic, undefined, digits),
  ];
}

/** What was solved to get them. */
export function settingRows(outcome?: Outcome<CellResult<Tensor>>): Row[] {
  const { cell, epsilon = 1, iota = 0, ratio = 0 } = outcome?.description ?? {};
  const known = (text: string | undefined) => (outcome && text) || "·";
  return [
    row("epsilon", "<<Period||Fine scale>> $ε$", known(short(epsilon))),
    { ...row("iota", "Internal length $ι$", known(short(iota))), look: "with-term" },
    { ...row("ratio", "Their ratio $ι/ε$", known(short(ratio))), look: "with-term" },
    row("periods", "<<Periods a side||Cell size>>, $δ/ε$", known(cell && short(cell.delta / epsilon))),
    row("squares", "Squares a side, $δ/h$", known(cell && whole(cell.squares))),
    row("element", "Element", known(cell?.element)),
    row("boundary", "Boundary", known(cell?.boundary)),
    row("unknowns", "Unknowns", known(outcome && whole(outcome.result.unknowns))),
  ];
}
