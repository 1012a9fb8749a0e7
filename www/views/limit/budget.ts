import type { BudgetResult, ImageReport, Tensor } from "../../solver/results.ts";
import { h } from "../parts/dom.ts";
import { explain } from "../parts/fault.ts";
import { prose, sentence } from "../parts/math.ts";
import { matrix } from "../parts/matrix.ts";
import { scientific } from "../parts/numbers.ts";
import { scroller } from "../parts/panel.ts";
import { wording } from "../parts/physics.ts";
import { fillTable, row, type Row } from "../parts/tables.ts";
import { verdictOn } from "./quadrants.ts";

type Budget = BudgetResult<Tensor>;

const PARTS = {
  mesh: "The mesh",
  slow: "The slow variable",
  cell: "The cell’s size<<||, place>> and boundary",
  regime: "The regime: $ι/ε$ short of its limit",
  total: "Their sum, $A_H − Ā$",
};
type Part = keyof typeof PARTS;

function partOf(budget: Budget, part: Part): { entries: Tensor; size: number } {
  const { effective, limit } = budget;
  const entries = part === "total" ? effective.map((line, i) => line.map((entry, j) => entry - limit[i][j])) : budget[part];
  // Where no solid connects, the limit is zero, and so are the parts.
  return { entries, size: Math.hypot(...entries.flat()) / (Math.hypot(...limit.flat()) || 1) };
}

export class BudgetTable {
  private readonly table = h("table", { class: "ruled" });
  private readonly advice = h("p", { class: "remark advice" });
  readonly element = h("div", { class: "budget" }, scroller("The error budget", this.table), this.advice);

  /** The budget is undefined while it is still being solved. */
  show(budget?: Budget | Error, pinned?: Budget | Error, image?: ImageReport<Tensor>): void {
    this.table.hidden = !budget || budget instanceof Error;
    if (!budget) return this.advice.replaceChildren("The budget is solved after the limit.");
    this.advice.replaceChildren(...sentence(budget instanceof Error ? `There is no budget for this cell. ${explain(budget)}` : budget.advice));
    // A finer cell is of little use while the picture itself is in greater doubt.
    const verdict = verdictOn(image);
    const isOutweighed = !(budget instanceof Error) && verdict !== undefined && verdict.isTooSmall && verdict.departure > partOf(budget, "total").size;
    this.advice.classList.toggle("outweighed", isOutweighed);
    if (isOutweighed) this.advice.prepend(...prose(wording("The picture’s size matters more than all of this: see the caution under $Ā$. ")[budget.physics]));
    if (budget instanceof Error) return;
    const earlier = pinned instanceof Error ? undefined : pinned;
    // Five larger matrices would bury the sizes. The exports have them.
    const hasMatrices = budget.limit.length === 2;
    const names = Object.keys(PARTS) as Part[];
    const largest = Math.max(...names.map((part) => partOf(budget, part).size));
    const rows = names.map((part): Row => {
      const { entries, size } = partOf(budget, part);
      const bar = h("span", { class: "bar" });
      bar.style.width = `${(100 * size) / (largest || 1)}%`;
      const before = earlier ? [scientific(partOf(earlier, part).size, 1)] : [];
      const line = row(part, wording(PARTS[part])[budget.physics], ...(hasMatrices ? [matrix(entries, 3)] : []), h("span", { class: "size" }, size === 0 ? "0" : scientific(size, 1), bar), ...before);
      if (part === budget.leading && !isOutweighed) return { ...line, look: "main" };
      return part === "regime" ? { ...line, look: "with-term" } : line;
    });
    fillTable(this.table, rows, ["Part", ...(hasMatrices ? ["Matrix"] : []), "Size", ...(earlier ? ["Pinned"] : [])]);
  }
}
