import { solve } from "../../solver/client.ts";
import type { MacroResult, Point, Samples } from "../../solver/results.ts";
import { valueAt, withValue, type Problem } from "../../state/problem.ts";
import { FieldPlot } from "../field/plot.ts";
import { extent } from "../field/raster.ts";
import { cellInputs } from "../inputs/table.ts";
import { withCoarseCell } from "../parts/coarsen.ts";
import { equation, paragraph } from "../parts/math.ts";
import { figure, tablePanel, wide } from "../parts/panel.ts";
import type { View } from "../view.ts";
import styles from "./macro.css?inline";
import { Summary } from "./summary.ts";

const ENTRIES = { A11: "A₁₁", A12: "A₁₂", A21: "A₂₁", A22: "A₂₂" };

function samplesOf({ vertices, triangles, u, coefficients }: MacroResult): Samples {
  const entries = Object.keys(ENTRIES).map((name, entry) => [name, u.map((_, vertex) => coefficients[4 * vertex + entry])]);
  return { vertices, triangles, atVertices: { u, ...Object.fromEntries(entries) }, onTriangles: {} };
}

/** A polygon's width is not known here, so only the named domains, of width about 1, are coarsened. */
function withCoarseMesh(problem: Problem): Problem {
  if (typeof (valueAt(problem, "macro.domain") ?? "square") !== "string") return problem;
  return withValue(problem, "macro.H", `max(${valueAt(problem, "macro.H") ?? 0}, 1/8)`);
}

export const macroView: View<MacroResult> = {
  name: "macro",
  title: "The large scale",
  inputs: ["macro.domain", "macro.H", "macro.degree", "macro.source", "macro.solution", ...cellInputs],
  styles,

  introduce: () => [
    paragraph("The coarse mesh never resolves the material. A cell at each of its vertices supplies $A_H$ there, and finite elements solve a problem of second order:"),
    equation('−"div" (A_H ∇u_H) = f ~ "in" ~ Ω.'),
  ],

  coarsen: (problem, description) => withCoarseMesh(withCoarseCell(problem, description, 8) ?? problem),

  mount({ signal, open }) {
    let shown: Problem = {};
    const onPick = open && ((vertex: Point) => open("cell", withValue(shown, "cell.center", vertex)));
    const solution = new FieldPlot(signal, { name: "The macro solution", components: { u: "u" }, colors: "solution", mesh: true, contours: true, onPick });
    const coefficient = new FieldPlot(signal, { name: "The effective matrix", components: ENTRIES, colors: "material", mesh: true, onPick });
    const summary = new Summary();
    return {
      panels: {
        solution: figure(`The solution $u_H$ on its mesh.${open ? " Click a vertex to open its cell." : ""}`, solution.element),
        coefficient: figure("The effective matrix $A_H$, from the cell at each vertex.", coefficient.element),
        summary: wide(tablePanel("The solution in numbers.", summary.element)),
      },
      solve: (problem, options) => solve("macro", problem, options),
      show(outcome, pinned) {
        const { result } = outcome;
        shown = outcome.problem;
        const data = { samples: samplesOf(result), mesh: result };
        solution.show(data);
        coefficient.show({ ...data, size: extent(result.coefficients)[1] });
        summary.show(outcome, pinned);
      },
    };
  },
};
