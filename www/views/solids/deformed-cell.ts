import type { Fields } from "../../solver/results.ts";
import { valueAt, type Problem } from "../../state/problem.ts";
import { boxOf, deformed } from "../field/deformation.ts";
import { FieldPlot } from "../field/plot.ts";
import { extent } from "../field/raster.ts";
import { h } from "../parts/dom.ts";
import { short } from "../parts/numbers.ts";
import { figure } from "../parts/panel.ts";
import { onlyIn } from "../parts/physics.ts";

const COMPONENTS = { vonMises: "von Mises", stress11: "σ₁₁", stress22: "σ₂₂", stress12: "σ₁₂", stress33: "σ₃₃", stress23: "σ₂₃", stress13: "σ₁₃" };
const STRAINS: Record<number, string[]> = { 2: ["e₁₁", "e₂₂", "2e₁₂"], 3: ["e₁₁", "e₂₂", "e₃₃", "2e₂₃", "2e₁₃", "2e₁₂"] };

/** The entries of `cell.strain` that are not zero, as the problem writes them. */
export function strainOf(problem: Problem): string {
  const given = valueAt(problem, "cell.strain");
  const entries = Array.isArray(given) ? given : [1];
  const names = STRAINS[entries.length > 3 ? 3 : 2];
  return entries.flatMap((entry, index) => (Number(entry) === 0 ? [] : [`${names[index]} = ${String(entry).replace(/^-/, "−")}`])).join(", ") || "e = 0";
}

/** An elastic cell under the problem's mean strain, coloured by its stress. */
export class DeformedCell {
  readonly element: HTMLElement;
  private readonly plot: FieldPlot;
  private readonly load = h("p", { class: "load" });

  /** `subject` opens the caption. */
  constructor(signal: AbortSignal, subject: string) {
    this.plot = new FieldPlot(signal, { name: "The stress", components: COMPONENTS, colors: "stress", layers: [] });
    this.element = onlyIn("elasticity", figure(`${subject} under a mean strain, coloured by stress. The thin square is its place at rest.`, this.plot.element, this.load));
  }

  show(fields: Fields, problem: Problem, hasVoids: boolean): void {
    const { samples, magnification, window } = deformed(fields.samples, fields);
    const note = `${strainOf(problem)}; displacements × ${short(magnification)}`;
    this.load.textContent = this.load.title = note;
    this.plot.show({ samples, mesh: samples, window, outline: boxOf(fields), size: extent(samples.onTriangles.vonMises)[1], hasVoids, note });
  }
}
