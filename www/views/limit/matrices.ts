import type { LimitResult, Regime } from "../../solver/results.ts";
import { same } from "../../state/problem.ts";
import { h } from "../parts/dom.ts";
import { prose } from "../parts/math.ts";
import { scientific } from "../parts/numbers.ts";
import { fillTable, matrixRow, row } from "../parts/tables.ts";
import { verdictOn } from "./quadrants.ts";
import { digitsOf, digitsWithinBounds } from "./rounding.ts";

const REGIMES: Record<Regime, string> = {
  mean: "With $γ < 1$, the limit is the mean of $A$.",
  balanced: "Both terms of the equation count in the limit.",
  classical: "[[The limit is the classical one, of $ι = 0$.]]",
};

export class LimitTable {
  private readonly table = fillTable(h("table", { class: "ruled matrices" }), [matrixRow("limit", "Limit $Ā$", undefined, "main")]);
  private readonly regime = h("p", { class: "remark" });
  private readonly picture = h("div");
  readonly element = h("div", {}, this.table, this.picture, this.regime);

  show(result: LimitResult, regime: Regime, pinned?: LimitResult): void {
    const { effective, periodic, error } = result;
    fillTable(this.table, [
      matrixRow("limit", "Limit $Ā$", effective, "main", digitsWithinBounds(result)),
      ...(pinned ? [matrixRow("pinned", "Pinned $Ā$", pinned.effective, "pinned", digitsWithinBounds(pinned))] : []),
      ...(same(periodic, effective) ? [] : [matrixRow("periodic", "Periodic, at this $ι/ε$", periodic, undefined, digitsOf(result))]),
      row("error", "Relative error, estimated", scientific(error, 1)),
    ]);
    const verdict = verdictOn(result.image);
    const remark = verdict?.isTooSmall ? h("ul", { class: "warnings" }, h("li", {}, verdict.text)) : verdict && h("p", { class: "remark" }, verdict.text);
    this.picture.replaceChildren(remark ?? "");
    this.regime.replaceChildren(...prose(REGIMES[regime]));
  }
}
