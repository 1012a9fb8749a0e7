import { solve } from "../../solver/client.ts";
import type { Point } from "../../solver/results.ts";
import { withValue, type Problem } from "../../state/problem.ts";
import { boundaryOf, deformed } from "../field/deformation.ts";
import { FieldPlot } from "../field/plot.ts";
import { extent } from "../field/raster.ts";
import { cellInputs, macroInputs } from "../inputs/table.ts";
import { withCoarseMacro } from "../parts/coarsen.ts";
import { h } from "../parts/dom.ts";
import { ENTRIES } from "../parts/entries.ts";
import { equation, paragraph } from "../parts/math.ts";
import { short } from "../parts/numbers.ts";
import { figure, tablePanel, wide } from "../parts/panel.ts";
import { inPhysics, needsPlane, wording } from "../parts/physics.ts";
import type { View } from "../view.ts";
import styles from "./macro.css?inline";
import { periodicShortcut, takesPeriodicMatrix } from "./periodic.ts";
import { samplesOf, type Macro } from "./samples.ts";
import { fillSummary, onHmmError } from "./summary.ts";

export const macroView: View<Macro> = {
  name: "macro",
  title: "Large scale",
  inputs: [...macroInputs, "macro.boundary", "macro.probes", ...cellInputs],
  styles,

  introduce: () => [
    paragraph(wording("The coarse mesh never resolves the material. A cell at each of its vertices supplies $A_H$ there, and finite elements solve a problem of second order:")),
    inPhysics("scalar", equation('−"div" (A_H ∇u_H) = f ~ "in" ~ Ω.')),
    inPhysics("elasticity", equation('−"div" (C_H e(u_H)) = f ~ "in" ~ Ω.')),
  ],

  objection: needsPlane,
  coarsen: withCoarseMacro,
  seconds: ({ seconds }) => seconds.macro,
  shortcut: periodicShortcut,

  mount({ signal, revise }) {
    let shown: Problem = {};
    const onPick = revise && ((vertex: Point) => revise(takesPeriodicMatrix(shown) ? "limit" : "cell", (problem) => withValue(problem, "cell.center", vertex)));
    const solution = new FieldPlot(signal, { name: "The macro solution", components: { u: "u", size: "|u|", u1: "u₁", u2: "u₂" }, colors: "solution", mesh: true, contours: true, onPick });
    const coefficient = new FieldPlot(signal, { name: "The effective matrix", components: ENTRIES, colors: "material", mesh: true, onPick });
    const load = h("p", { class: "load" });
    const hint = revise ? " Click a vertex to open its cell." : "";
    const summary = h("table", { class: "ruled" });
    const remark = h("p", { class: "remark" });
    return {
      panels: {
        solution: figure(wording(`The solution $u_H$ on its mesh.${hint}`, `The body deformed by $u_H$, over its outline at rest.${hint}`), solution.element, inPhysics("elasticity", load)),
        coefficient: figure(wording("The effective matrix $A_H$ at the vertices.", "The effective stiffness $C_H$ at the vertices, in Voigt’s order 11, 22, 12."), coefficient.element),
        summary: wide(tablePanel("The solution in numbers.", summary, remark)),
      },
      solve: (problem, options) => solve("macro", problem, options),
      show(outcome, pinned) {
        const { result } = outcome;
        shown = outcome.problem;
        const data = { samples: samplesOf(result), mesh: result };
        if (result.physics === "scalar") solution.show(data);
        else {
          const { samples, magnification, window } = deformed(data.samples, result);
          const note = (load.textContent = `displacements × ${short(magnification)}`);
          solution.show({ samples, mesh: samples, window, outline: boundaryOf(result), atRest: result, size: extent(samples.atVertices.size)[1], note });
        }
        coefficient.show({ ...data, size: extent(result.coefficients)[1] });
        fillSummary(summary, outcome, pinned);
        remark.replaceChildren(...onHmmError(result));
      },
    };
  },
};
