import type { LimitResult, Regime, Tensor } from "../../solver/results.ts";
import { same } from "../../state/problem.ts";
import { h } from "../parts/dom.ts";
import { voigtOrder } from "../parts/entries.ts";
import { prose } from "../parts/math.ts";
import { scientific } from "../parts/numbers.ts";
import { wording } from "../parts/physics.ts";
import { fillTable, matrixRow, row } from "../parts/tables.ts";
import { awaitsError, isUnfinished } from "../space/solve.ts";
import { ensembleRows, onEnsemble } from "./ensemble.ts";
import { verdictOn } from "./quadrants.ts";
import { digitsOf, digitsWithinBounds } from "./rounding.ts";

const REGIMES: Record<Regime, string> = {
  mean: "With $γ < 1$, the limit is the mean of $A$.",
  balanced: "Both terms of the equation count in the limit.",
  classical: "[[The limit is the classical one, of $ι = 0$.]]",
};

/** Enough to watch a matrix settle while its error is not yet known. */
const UNFINISHED_DIGITS = 3;
/** A scan's error is often a few per cent. One digit would round by more than that, and hide how its axes differ. */
const FEWEST_VOXEL_DIGITS = 2;

const shownDigits = (result: LimitResult<Tensor>): number => Math.max(digitsWithinBounds(result), result.volume ? FEWEST_VOXEL_DIGITS : 1);

export class LimitTable {
  private readonly table = fillTable(h("table", { class: "ruled matrices" }), [matrixRow("limit", wording("Limit $Ā$"), undefined, "main")]);
  private readonly regime = h("p", { class: "remark" });
  private readonly picture = h("div");
  private readonly method = h("p", { class: "remark ensemble" });
  readonly element = h("div", {}, this.table, this.method, this.picture, this.regime);

  show(result: LimitResult<Tensor>, regime: Regime, pinned?: LimitResult<Tensor>): void {
    const { effective, periodic, error, physics, ensemble } = result;
    const digits = awaitsError(result) ? UNFINISHED_DIGITS : shownDigits(result);
    fillTable(this.table, [
      matrixRow("limit", wording(`${isUnfinished(result) ? "Unfinished" : "Limit"} $Ā$`)[physics], effective, "main", digits),
      ...(pinned ? [matrixRow("pinned", wording("Pinned $Ā$")[physics], pinned.effective, "pinned", shownDigits(pinned))] : []),
      ...(same(periodic, effective) ? [] : [matrixRow("periodic", "<<Periodic||Large cells>>, at this $ι/ε$", periodic, undefined, digitsOf(result))]),
      row("error", "Relative error, estimated", awaitsError(result) ? "not yet known" : scientific(error, 1)),
      ...(ensemble ? ensembleRows(ensemble) : []),
    ]);
    this.method.replaceChildren(...(ensemble ? prose(onEnsemble(ensemble)) : []));
    const verdict = verdictOn(result.image);
    const remark = verdict?.isTooSmall ? h("ul", { class: "warnings" }, h("li", {}, verdict.text)) : verdict && h("p", { class: "remark" }, verdict.text);
    this.picture.replaceChildren(remark ?? "");
    this.regime.replaceChildren(...prose(`${wording(REGIMES[regime])[physics]} ${voigtOrder(physics, effective)}`.trim()));
  }
}
