import { publishedConstants } from "../../presets/published.ts";
import type { Description } from "../../solver/description.ts";
import type { Reading, Result, Tensor } from "../../solver/results.ts";
import { allPhases, isChoice } from "../../state/laws.ts";
import { isObject, type Problem } from "../../state/problem.ts";
import { h } from "../parts/dom.ts";
import { prose } from "../parts/math.ts";
import { scroller, tablePanel } from "../parts/panel.ts";
import { onlyIn } from "../parts/physics.ts";
import { fillTable, row } from "../parts/tables.ts";
import { awaitsError } from "../space/solve.ts";
import type { Outcome } from "../view.ts";
import { doubtOf, writtenConstant } from "./doubt.ts";

/** A limit knows its `error`, and a cell does not. */
type Stiff = Result & Reading & { effective: Tensor; error?: number };

/** For a number whose error is not known. */
const PLAIN_DIGITS = 3;
const KINDS: Record<string, string> = { E: "Young $E", G: "Shear $G", nu: "Poisson $ν" };

function labelOf(name: string): string {
  const [, kind, axes] = name.match(/(\D+)(\d+)/) ?? [];
  return `${KINDS[kind]}_{${axes}}$`;
}

function written(name: string, result: Stiff): string {
  const { constants = {}, effective, error } = result;
  if (error === undefined || awaitsError(result)) return writtenConstant(name, constants[name], 0, PLAIN_DIGITS);
  return writtenConstant(name, constants[name], doubtOf(name, constants, effective, error));
}

function onPlane(problem: Problem, { dimension, spatial }: Description): string {
  if (spatial) return "";
  if (dimension === 3) return "The material runs on unchanged along $x_3$.";
  // A matrix is taken as it stands, whatever the plane.
  if (!allPhases(problem).some(({ C }) => isObject(C))) return "";
  return isChoice(problem.plane, "stress") ? "In plane stress, as of a thin sheet." : "In plane strain: the material is held along $x_3$, which raises $E$ and $ν$.";
}

/** Young's moduli, shear moduli and Poisson's ratios. */
export class ConstantsPanel {
  private readonly table = h("table", { class: "ruled constants" });
  private readonly remark = h("p", { class: "remark" });
  readonly element: HTMLElement;
  private said = "";

  constructor(caption: string) {
    this.element = onlyIn("elasticity", tablePanel(caption, scroller("The engineering constants", this.table), this.remark));
  }

  show({ result, problem, description, quality }: Outcome<Stiff>, pinned?: Stiff): void {
    const { constants } = result;
    if (!constants) return;
    const published = publishedConstants(problem, description);
    const rows = Object.keys(constants).map((name) => {
      const others = [...(published ? [writtenConstant(name, published.constants[name], 0, PLAIN_DIGITS)] : []), ...(pinned ? [written(name, pinned)] : [])];
      return row(name, labelOf(name), written(name, result), ...others);
    });
    fillTable(this.table, rows, ["Constant", quality === "coarse" ? "Coarse" : quality === "partial" && description.spatial ? "Unfinished" : "Computed", ...(published ? ["Published"] : []), ...(pinned ? ["Pinned"] : [])]);
    const remark = [
      onPlane(problem, description),
      published ? `Published: ${published.source}.` : "Under a pull along $x_1$, $ν_{12}$ is $−e_{22}/e_{11}$.",
      Object.values(constants).includes(null) ? "Where the solid does not connect there is no ratio." : "",
    ].join(" ").trim();
    if (remark !== this.said) this.remark.replaceChildren(...prose((this.said = remark)));
  }
}
