import type { CellResult, Matrix } from "../../solver/results.ts";
import { describeScales } from "../inputs/table.ts";
import { h } from "../parts/dom.ts";
import { prose } from "../parts/math.ts";
import { matrix } from "../parts/matrix.ts";
import { whole } from "../parts/numbers.ts";
import type { Outcome } from "../view.ts";

/** A_H and the means of A, with what was solved to get them. */
export class MatrixTable {
  private readonly body = h("tbody");
  private readonly setting = h("p", { class: "setting" });
  readonly element = h("div", { class: "matrices" }, h("table", { class: "ruled" }, this.body), this.setting);

  constructor() {
    this.fill();
  }

  show({ result, description, quality }: Outcome<CellResult>, pinned?: CellResult): void {
    this.fill(result, pinned, quality === "coarse");
    const { cell } = description;
    const mesh = cell ? `${cell.squares} × ${cell.squares} squares, ${cell.element} element, ` : "";
    this.setting.textContent = `${describeScales(description)}; ${mesh}${whole(result.unknowns)} unknowns.`;
  }

  private fill(result?: CellResult, pinned?: CellResult, isCoarse = false): void {
    const row = (name: string, label: string, entries: Matrix | undefined) =>
      h("tr", { "data-matrix": name }, h("th", { scope: "row" }, ...prose(label)), h("td", {}, matrix(entries)));
    this.body.replaceChildren(
      row("effective", isCoarse ? "Coarse $A_H$" : "Effective $A_H$", result?.effective),
      ...(pinned ? [row("pinned", "Pinned $A_H$", pinned.effective)] : []),
      row("arithmetic", "Arithmetic $⟨A⟩$", result?.arithmetic),
      row("harmonic", "Harmonic ${⟨A^{−1}⟩}^{−1}$", result?.harmonic),
    );
  }
}
