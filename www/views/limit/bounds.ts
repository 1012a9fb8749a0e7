import type { LimitResult, Mixture, Tensor } from "../../solver/results.ts";
import { h, type Child } from "../parts/dom.ts";
import { prose } from "../parts/math.ts";
import { matrix } from "../parts/matrix.ts";
import { LEAST_SHARE, percent, short } from "../parts/numbers.ts";
import { scroller, tablePanel, wide } from "../parts/panel.ts";
import { phaseName } from "../parts/phases.ts";
import { fillTable, matrixRow, row, type Row } from "../parts/tables.ts";
import { MODULI_HEADS, moduliRows, onModuli } from "./moduli.ts";
import { boundDigitsOf, meanDiagonal, rounded, type Side, withRoundedDiagonal } from "./rounding.ts";

/** Of the two means of a stiffness. They lie far apart, and six columns of these fit a phone. */
const MEAN_DIGITS = 4;

function boundRow(name: string, label: string, bound: Tensor | number | undefined, side: Side, digits: number): Row[] {
  if (bound === undefined) return [];
  const mean = typeof bound === "number" ? bound : meanDiagonal(bound);
  const trace = short(rounded(mean, mean, digits, side), digits);
  return [row(name, label, typeof bound === "number" ? "" : matrix(withRoundedDiagonal(bound, digits, side), digits), trace)];
}

/** Only the phase's name may be the user's text. */
function onPores({ phases, names, pores, sensitivities }: Mixture<Tensor>): Child[][] {
  return pores.map((phase) => {
    const effect = `doubling its $A$ would raise $Ā$ by at most ${percent(Math.max(sensitivities[phase], LEAST_SHARE))} in any direction`;
    return [phaseName(phases[phase], names[phase]), ...prose(` is like a pore: ${effect}${sensitivities[phase] > 0.01 ? ", so the answer does depend on it" : ""}.`)];
  });
}

interface Content {
  rows: Row[];
  heads?: string[];
  remarks: Child[][];
}

function scopeOf({ bounds, image, volume }: LimitResult<Tensor>): string {
  if (!bounds) return "These follow from the phases’ shares alone. Bounds are computed for a volume of isotropic phases.";
  if (volume?.unsolved) return "The computed bounds are estimates until the iteration has ended.";
  const [sample, over] = volume ? ["volume", "through space"] : ["picture", "over the plane"];
  const tiled = (volume ?? image)?.mirrored ? `mirrored ${over}` : `tiled ${over}, and not for the specimen that it was taken from`;
  return `The computed bounds hold for this ${volume || image ? `${sample} ${tiled}` : `period tiled ${over}`}.`;
}

function ofConductor(result: LimitResult<Tensor>): Content | undefined {
  const { bounds, mixture, volume, effective } = result;
  if (!bounds && !(volume && mixture)) return undefined;
  const digits = boundDigitsOf(result);
  const own = (rows: Row[]) => rows.map((line): Row => ({ ...line, look: "main" }));
  const rows = [
    ...boundRow("voigt", "Voigt: the mean", mixture?.voigt, 1, digits),
    ...boundRow("hs-upper", "Hashin–Shtrikman", mixture?.hashinShtrikman?.[1], 1, digits),
    ...own(boundRow("upper", "Upper, computed", bounds?.upper, 1, digits)),
    ...own(boundRow("lower", "Lower, computed", bounds?.lower, -1, digits)),
    ...boundRow("hs-lower", "Hashin–Shtrikman", mixture?.hashinShtrikman?.[0], -1, digits),
    ...boundRow("reuss", "Reuss: the harmonic mean", mixture?.reuss, -1, digits),
  ];
  const heads = ["Bound", "Matrix", effective.length === 2 ? "Half the trace" : "A third of the trace"];
  return { rows, heads, remarks: [[scopeOf(result)], ...(mixture ? onPores(mixture) : [])] };
}

function ofSolid(result: LimitResult<Tensor>): Content | undefined {
  const { moduli, mixture } = result;
  if (!mixture) return undefined;
  if (moduli) return { rows: moduliRows(moduli, result.digits), heads: MODULI_HEADS, remarks: [[onModuli(moduli, mixture, Boolean(result.volume))]] };
  const bound = (name: string, label: string, entries: Tensor, side: Side) => matrixRow(name, label, withRoundedDiagonal(entries, MEAN_DIGITS, side), undefined, MEAN_DIGITS);
  const rows = [bound("voigt", "Voigt: the mean", mixture.voigt, 1), bound("reuss", "Reuss: the harmonic mean", mixture.reuss, -1)];
  return { rows, remarks: [["Hashin and Shtrikman’s bounds and Mori and Tanaka’s estimate are given for the classical limit of isotropic phases" + (result.volume ? "." : ", in two dimensions.")]] };
}

/** What is computed, between the classical bounds. It shows only for a material of phases. */
export class BoundsPanel {
  private readonly table = h("table", { class: "ruled" });
  private readonly remarks = h("div");
  readonly element = wide(tablePanel("Bounds on the [[classical matrix||limit]], from above to below, rounded outwards.", scroller("The bounds", this.table), this.remarks));

  constructor() {
    this.element.classList.add("bounds");
    this.element.hidden = true;
  }

  show(result: LimitResult<Tensor>): void {
    const content = result.physics === "scalar" ? ofConductor(result) : ofSolid(result);
    this.element.hidden = !content;
    if (!content) return;
    this.table.classList.toggle("matrices", !content.heads);
    fillTable(this.table, content.rows, content.heads);
    this.remarks.replaceChildren(...content.remarks.map((remark) => h("p", { class: "remark" }, ...remark)));
  }
}
