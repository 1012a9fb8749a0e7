import type { ImageReport, LimitResult, Matrix, Mixture } from "../../solver/results.ts";
import { h } from "../parts/dom.ts";
import { prose } from "../parts/math.ts";
import { matrix } from "../parts/matrix.ts";
import { short } from "../parts/numbers.ts";
import { scroller, tablePanel, wide } from "../parts/panel.ts";
import { fillTable, row, type Row } from "../parts/tables.ts";
import { digitsOf } from "./matrices.ts";

/** Quarters that differ by more say that the picture is small against its structure. */
const LARGE_SPREAD = 0.05;

const halfTrace = (entries: Matrix) => (entries[0][0] + entries[1][1]) / 2;
const percent = (share: number) => `${short(100 * share, 2)}%`;

/** Rounded to the digits that `size` is shown to: up for a positive `side`, and down for a negative, so that a bound stays one. */
function outward(value: number, size: number, digits: number, side: number): number {
  const step = 10 ** (Math.floor(Math.log10(size)) + 1 - digits);
  return side * Math.ceil((side * value) / step - 1e-6) * step;
}

function boundRow(name: string, label: string, bound: Matrix | number | undefined, side: number, digits: number): Row[] {
  if (bound === undefined) return [];
  const mean = typeof bound === "number" ? bound : halfTrace(bound);
  const trace = short(outward(mean, mean, digits, side), digits);
  if (typeof bound === "number") return [row(name, label, "", trace)];
  const size = Math.max(...bound.flat());
  const entries = bound.map((line, i) => line.map((entry, j) => (i === j ? outward(entry, size, digits, side) : entry))) as Matrix;
  return [row(name, label, matrix(entries, digits), trace)];
}

function onQuadrants({ quadrants }: ImageReport): string[] {
  if (!quadrants) return [];
  const verdict = quadrants.spread > LARGE_SPREAD ? "Unless the picture is one exact period, take a larger one." : "So the picture seems large enough.";
  return [`Its four quadrants, each tiled alone, lie within ${percent(quadrants.spread)} of their mean. ${verdict}`];
}

/** As the form names it. */
function phaseName(path: string): string {
  const [, kind, index] = path.match(/(phase|shape)s\[(\d+)\]/) ?? [];
  return kind ? `${kind === "phase" ? "Phase" : "Shape"} ${Number(index) + 1}` : path.includes("packing") ? "The packing" : "The background";
}

function onPores({ phases, pores, sensitivities }: Mixture): string[] {
  return pores.map((phase) => {
    const effect = `doubling its $A$ would raise the trace of $Ā$ by at most ${percent(sensitivities[phase])}`;
    return `${phaseName(phases[phase])} is like a pore: ${effect}${sensitivities[phase] > 0.01 ? ", so the answer does depend on it" : ""}.`;
  });
}

/** The computed bounds between the classical ones. It shows only for a material of phases. */
export class BoundsPanel {
  private readonly table = h("table", { class: "ruled" });
  private readonly remarks = h("div");
  readonly element = wide(tablePanel("Bounds on the classical matrix, from above to below, rounded outwards.", scroller("The bounds", this.table), this.remarks));

  constructor() {
    this.element.classList.add("bounds");
    this.element.hidden = true;
  }

  show(result: LimitResult): void {
    const { bounds, mixture, image } = result;
    this.element.hidden = !bounds;
    if (!bounds) return;
    // One digit more than the limit has, or the two bounds might look the same.
    const digits = digitsOf(result) + 1;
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
    const remarks = [`The computed bounds hold for this ${scope}.`, ...(image ? onQuadrants(image) : []), ...(mixture ? onPores(mixture) : [])];
    this.remarks.replaceChildren(...remarks.map((text) => h("p", { class: "remark" }, ...prose(text))));
  }
}
