import type { CellResult, Tensor } from "../../solver/results.ts";
import { FieldPlot } from "../field/plot.ts";
import { cellInputs } from "../inputs/table.ts";
import { withCoarseCell } from "../parts/coarsen.ts";
import { DirectionPlot, YOUNG_CAPTION } from "../parts/directions.ts";
import { h, update } from "../parts/dom.ts";
import { CORRECTORS, ENTRIES, largestEntry, voigtOrder } from "../parts/entries.ts";
import { equation, paragraph, prose } from "../parts/math.ts";
import { withoutTerm, withTerm } from "../parts/order.ts";
import { figure, tablePanel } from "../parts/panel.ts";
import { inPhysics, onlyIn, onlyOn, wording } from "../parts/physics.ts";
import { fillTable } from "../parts/tables.ts";
import { ConstantsPanel } from "../solids/constants.ts";
import { DeformedCell } from "../solids/deformed-cell.ts";
import { PeaksPanel } from "../solids/peaks.ts";
import { SolidPanel } from "../solids/solid.ts";
import { SpacePanels } from "../space/panels.ts";
import { solveWithFields } from "../space/solve.ts";
import type { View } from "../view.ts";
import { matrixRows, settingRows } from "./tables.ts";

const AVERAGE = "A_H = ⟨A ∇v⟩ {⟨∇v⟩}^{−1}.";
const ELASTIC_AVERAGE = "C_H = ⟨C e(v)⟩ {⟨e(v)⟩}^{−1}.";
const FLUXES = { flux11: "(A∇v₁)₁", flux21: "(A∇v₁)₂", flux12: "(A∇v₂)₁", flux22: "(A∇v₂)₂", flux33: "(A∇v₃)₃" };

export const cellView: View<CellResult<Tensor>> = {
  name: "cell",
  title: "Cell",
  inputs: ["dimension", "cell.strain", ...cellInputs, "cell.center"],

  introduce: () => [
    inPhysics(
      "scalar",
      paragraph("On a square of side $δ$, let $v_j$ follow $x_j$ at the edge and solve the equation with no source. Averages then give the matrix:"),
      withTerm(equation('(A ∇v_j, ∇z) + ι^2 (∇^2 v_j, ∇^2 z) = 0 ~ "for all" ~ z,', AVERAGE)),
      withoutTerm(equation('(A ∇v_j, ∇z) = 0 ~ "for all" ~ z,', AVERAGE)),
    ),
    inPhysics(
      "elasticity",
      paragraph("On a square of side $δ$, let the displacement $v_j$ follow a unit strain at the edge, with no body force. The mean stresses and strains then give the stiffness:"),
      withTerm(equation("(C e(v_j), e(z)) + ι^2 (C ∇e(v_j), ∇e(z)) = 0,", ELASTIC_AVERAGE)),
      withoutTerm(equation('(C e(v_j), e(z)) = 0 ~ "for all" ~ z,', ELASTIC_AVERAGE)),
    ),
  ],

  coarsen: (problem, description) => withCoarseCell(problem, description, 16),
  seconds: ({ seconds }) => seconds.cell,

  mount({ signal }) {
    const coefficient = new FieldPlot(signal, { name: "The coefficient", components: ENTRIES, colors: "material", mesh: true });
    const corrector = new FieldPlot(signal, { name: "The corrector", components: CORRECTORS, colors: "signed", contours: true });
    const flux = new FieldPlot(signal, { name: "The flux", components: FLUXES, colors: "solution" });
    const deformed = new DeformedCell(signal, "The cell");
    const constants = new ConstantsPanel("The constants of this cell and mesh. The Limit view gives them with an error.");
    const matrices = fillTable(h("table", { class: "ruled matrices" }), matrixRows());
    const order = h("p", { class: "remark" });
    const setting = fillTable(h("table", { class: "ruled" }), settingRows());
    const [directions, peaks, solid] = [new DirectionPlot(), new PeaksPanel(), new SolidPanel()];
    const matrix = tablePanel("<<The effective matrix||The matrix of this one cell>>", matrices, order);
    matrix.querySelector("figcaption")?.append(...prose(wording(", beside two means of $A$.")));
    const space = new SpacePanels(signal);
    const { phase, slices, anisotropy, fractions } = space.panels;
    const panels = {
      coefficient: figure(wording("The coefficient $A$ over the cell, and the mesh.", "The stiffness $C$ over the cell, and the mesh."), coefficient.element),
      corrector: onlyIn("scalar", figure("The corrector $χ_j = (v_j − x_j)/ε$: how the material distorts a unit slope.", corrector.element)),
      deformed: deformed.element,
      phase,
      slices,
      constants: constants.element,
      matrix,
      flux: onlyIn("scalar", figure("The flux $A ∇v_j$, whose average makes column $j$ of $A_H$.", flux.element)),
      anisotropy,
      directions: figure(wording("Conductivity by direction: $ξ ⋅ A ξ$ along each unit vector $ξ$ of the plane.", YOUNG_CAPTION), directions.element),
      peaks: peaks.element,
      solid: solid.element,
      fractions,
      setting: tablePanel("The cell that was solved.", setting),
    };
    for (const flat of [panels.coefficient, panels.corrector, panels.deformed, panels.flux, panels.peaks, panels.setting]) onlyOn("triangles", flat);
    return {
      panels,
      reset() {
        space.reset();
        return false;
      },
      solve: (problem, options) => solveWithFields("cell", problem, options),
      show(outcome, pinned) {
        const { result, problem, description } = outcome;
        const { fields, effective, physics } = result;
        fillTable(matrices, matrixRows(outcome, pinned?.result));
        update(order, { textContent: voigtOrder(physics, effective) });
        fillTable(setting, settingRows(outcome));
        directions.show(result, pinned?.result);
        constants.show(outcome, pinned?.result);
        solid.show(result);
        space.show(outcome);
        if (!fields) return;
        const data = { samples: fields.samples, mesh: fields, size: largestEntry(effective), hasVoids: description.hasVoids };
        coefficient.show(data);
        if (physics === "scalar") {
          corrector.show({ ...data, size: 1 });
          flux.show(data);
        } else {
          deformed.show(fields, problem, description.hasVoids);
          peaks.show(result.peaks ?? [], outcome, pinned?.result.peaks);
        }
      },
    };
  },
};
