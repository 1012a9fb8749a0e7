import { solve } from "../../solver/client.ts";
import type { MacroResult, Point, Samples } from "../../solver/results.ts";
import { withValue, type Problem } from "../../state/problem.ts";
import { ENTRIES, FieldPlot } from "../field/plot.ts";
import { extent } from "../field/raster.ts";
import { cellInputs, macroInputs } from "../inputs/table.ts";
import { withCoarseMacro } from "../parts/coarsen.ts";
import { h } from "../parts/dom.ts";
import { equation, paragraph } from "../parts/math.ts";
import { figure, tablePanel, wide } from "../parts/panel.ts";
import type { View } from "../view.ts";
import styles from "./macro.css?inline";
import { takesPeriodicMatrix } from "./periodic.ts";
import { fillSummary } from "./summary.ts";

export function samplesOf({ vertices, triangles, u, coefficients }: MacroResult): Samples {
  const entries = Object.keys(ENTRIES).map((name, entry) => [name, u.map((_, vertex) => coefficients[4 * vertex + entry])]);
  return { vertices, triangles, atVertices: { u, ...Object.fromEntries(entries) }, onTriangles: {} };
}

export const macroView: View<MacroResult> = {
  name: "macro",
  title: "Large scale",
  inputs: [...macroInputs, "macro.boundary", "macro.probes", ...cellInputs],
  styles,

  introduce: () => [
    paragraph("The coarse mesh never resolves the material. A cell at each of its vertices supplies $A_H$ there, and finite elements solve a problem of second order:"),
    equation('−"div" (A_H ∇u_H) = f ~ "in" ~ Ω.'),
  ],

  coarsen: withCoarseMacro,
  seconds: ({ seconds }) => seconds.macro,

  mount({ signal, revise }) {
    let shown: Problem = {};
    const onPick = revise && ((vertex: Point) => revise(takesPeriodicMatrix(shown) ? "limit" : "cell", (problem) => withValue(problem, "cell.center", vertex)));
    const solution = new FieldPlot(signal, { name: "The macro solution", components: { u: "u" }, colors: "solution", mesh: true, contours: true, onPick });
    const coefficient = new FieldPlot(signal, { name: "The effective matrix", components: ENTRIES, colors: "material", mesh: true, onPick });
    const summary = h("table", { class: "ruled" });
    return {
      panels: {
        solution: figure(`The solution $u_H$ on its mesh.${revise ? " Click a vertex to open its cell." : ""}`, solution.element),
        coefficient: figure("The effective matrix $A_H$ at the vertices.", coefficient.element),
        summary: wide(tablePanel("The solution in numbers.", summary)),
      },
      solve: (problem, options) => solve("macro", problem, options),
      show(outcome, pinned) {
        const { result } = outcome;
        shown = outcome.problem;
        const data = { samples: samplesOf(result), mesh: result };
        solution.show(data);
        coefficient.show({ ...data, size: extent(result.coefficients)[1] });
        fillSummary(summary, outcome, pinned);
      },
    };
  },
};
