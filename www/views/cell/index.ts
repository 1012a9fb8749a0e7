import { solve } from "../../solver/client.ts";
import type { CellResult } from "../../solver/results.ts";
import { ENTRIES, FieldPlot } from "../field/plot.ts";
import { cellInputs } from "../inputs/table.ts";
import { withCoarseCell } from "../parts/coarsen.ts";
import { h } from "../parts/dom.ts";
import { equation, paragraph } from "../parts/math.ts";
import { withoutTerm, withTerm } from "../parts/order.ts";
import { figure, tablePanel } from "../parts/panel.ts";
import { fillTable } from "../parts/tables.ts";
import type { View } from "../view.ts";
import styles from "./cell.css?inline";
import { DirectionPlot } from "./directions.ts";
import { matrixRows, settingRows } from "./tables.ts";

const AVERAGE = "A_H = ⟨A ∇v⟩ {⟨∇v⟩}^{−1}.";

export const cellView: View<CellResult> = {
  name: "cell",
  title: "Cell",
  inputs: [...cellInputs, "cell.center"],
  styles,

  introduce: () => [
    paragraph("On a square of side $δ$, let $v_j$ follow $x_j$ at the edge and solve the equation with no source. Averages then give the matrix:"),
    withTerm(equation('(A ∇v_j, ∇z) + ι^2 (∇^2 v_j, ∇^2 z) = 0 ~ "for all" ~ z,', AVERAGE)),
    withoutTerm(equation('(A ∇v_j, ∇z) = 0 ~ "for all" ~ z,', AVERAGE)),
  ],

  coarsen: (problem, description) => withCoarseCell(problem, description, 16),
  seconds: ({ seconds }) => seconds.cell,

  mount({ signal }) {
    const coefficient = new FieldPlot(signal, { name: "The coefficient", components: ENTRIES, colors: "material", mesh: true });
    const corrector = new FieldPlot(signal, { name: "The corrector", components: { chi1: "χ₁", chi2: "χ₂" }, colors: "signed", contours: true });
    const flux = new FieldPlot(signal, {
      name: "The flux",
      components: { flux11: "(A∇v₁)₁", flux21: "(A∇v₁)₂", flux12: "(A∇v₂)₁", flux22: "(A∇v₂)₂" },
      colors: "solution",
    });
    const matrices = fillTable(h("table", { class: "ruled matrices" }), matrixRows());
    const setting = fillTable(h("table", { class: "ruled" }), settingRows());
    const directions = new DirectionPlot();
    return {
      panels: {
        coefficient: figure("The coefficient $A$ over the cell, and the mesh.", coefficient.element),
        corrector: figure("The corrector $χ_j = (v_j − x_j)/ε$: how the material distorts a unit slope.", corrector.element),
        matrix: tablePanel("The effective matrix, beside two means of $A$.", matrices),
        flux: figure("The flux $A ∇v_j$, whose average makes column $j$ of $A_H$.", flux.element),
        directions: figure("Conductivity by direction: $ξ ⋅ A ξ$ along each unit vector $ξ$.", directions.element),
        setting: tablePanel("The cell that was solved.", setting),
      },
      solve: (problem, options) => solve("cell", problem, { ...options, fields: true }),
      show(outcome, pinned) {
        const { fields, effective } = outcome.result;
        fillTable(matrices, matrixRows(outcome, pinned?.result));
        fillTable(setting, settingRows(outcome));
        directions.show(outcome.result, pinned?.result);
        if (!fields) return;
        const data = { samples: fields.samples, mesh: fields };
        const size = Math.max(...effective.flat());
        coefficient.show({ ...data, size });
        corrector.show({ ...data, size: 1 });
        flux.show({ ...data, size });
      },
    };
  },
};
