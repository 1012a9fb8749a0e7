import type { LimitResult, Matrix, Mixture } from "../../solver/results.ts";
import { h } from "../parts/dom.ts";
import { prose } from "../parts/math.ts";
import { matrix } from "../parts/matrix.ts";
import { LEAST_SHARE, percent, short } from "../parts/numbers.ts";
import { scroller, tablePanel, wide } from "../parts/panel.ts";
import { fillTable, row, type Row } from "../parts/tables.ts";
import { boundDigitsOf, rounded, type Side, withRoundedDiagonal } from "./rounding.ts";

const halfTrace = (entries: Matrix) => (entries[0][0] + entries[1][1]) / 2;

function boundRow(name: string, label: string, bound: Matrix | number | undefined, side: Side, digits: number): Row[] {
  if (bound === undefined) return [];
  const mean = typeof bound === "number" ? bound : halfTrace(bound);
  const trace = short(rounded(mean, mean, digits, side), digits);
  return [row(name, label, typeof bound === "number" ? "" : matrix(withRoundedDiagonal(bound, digits, side), digits), trace)];
}

/** As the form names it. */
function phaseName(path: string): string {
  const [, kind, index] = path.match(/(phase|shape)s\[(\d+)\]/) ?? [];
  return kind ? `${kind === "phase" ? "Phase" : "Shape"} ${Number(index) + 1}` : path.includes("packing") ? "The packing" : "The background";
}

function onPores({ phases, pores, sensitivities }: Mixture): string[] {
  return pores.map((phase) => {
    const effect = `doubling its $A$ would raise $Ā$ by at most ${percent(Math.max(sensitivities[phase], LEAST_SHARE))} in any direction`;
    return `${phaseName(phases[phase])} is like a pore: ${effect}${sensitivities[phase] > 0.01 ? ", so the answer does depend on it" : ""}.`;
  });
}

/** The computed bounds between the classical ones. It shows only for a material of phases. */
export class BoundsPanel {
  private readonly table = h("table", { class: "ruled" });
  private readonly remarks = h("div");
  readonly element = wide(tablePanel("Bounds on the [[classical matrix||limit]], from above to below, rounded outwards.", scroller("The bounds", this.table), this.remarks));

  constructor() {
    this.element.classList.add("bounds");
    this.element.hidden = true;
  }

  show(result: LimitResult): void {
    const { bounds, mixture, image } = result;
    this.element.hidden = !bounds;
    if (!bounds) return;
    const digits = boundDigitsOf(result);
    const own = (rows: Row[]) => rows.map((line): Row => ({ ...line, look: "main" }));
    const rows = [
      ...boundRow("voigt", "Voigt: the mean", mixture?.voigt, 1, digits),
      ...boundRow("hs-upper", "Hashin–Shtrikman", mixture?.hashinShtrikman?.[1], 1, digits),
      ...own(boundRow("upper", "Upper, computed", bounds.upper, 1, digits)),
      ...own(boundRow("lower", "Lower, computed", bounds.lower, -1, digits)),
      ...boundRow("hs-lower", "Hashin–Shtrikman", mixture?.hashinShtrikman?.[0], -1, digits),
      ...boundRow("reuss", "Reuss: the harmonic mean", mixture?.reuss, -1, digits),
    ];
    fillTable(this.table, rows, ["Bound", "Matrix", "Half the trace"]);
    const scope = image ? "picture tiled over the plane, and not for the specimen that it was taken from" : "period tiled over the plane";
    const remarks = [`The computed bounds hold for this ${scope}.`, ...(mixture ? onPores(mixture) : [])];
    this.remarks.replaceChildren(...remarks.map((text) => h("p", { class: "remark" }, ...prose(text))));
  }
}
