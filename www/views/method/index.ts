import { solve } from "../../solver/client.ts";
import type { Fields, Point, Tensor } from "../../solver/results.ts";
import { same, withValue, type Problem } from "../../state/problem.ts";
import { FieldPlot } from "../field/plot.ts";
import { windowAround } from "../field/raster.ts";
import { nearestVertex, vertexAt } from "../field/vertices.ts";
import { cellInputs, macroInputs } from "../inputs/table.ts";
import { takesPeriodicMatrix } from "../macro/periodic.ts";
import type { Macro } from "../macro/samples.ts";
import { withCoarseMacro } from "../parts/coarsen.ts";
import { h } from "../parts/dom.ts";
import { CORRECTORS, voigtOrder } from "../parts/entries.ts";
import { equation, paragraph } from "../parts/math.ts";
import { figure, tablePanel, wide } from "../parts/panel.ts";
import { inPhysics, needsPlane, onlyIn, wording, wordingIn } from "../parts/physics.ts";
import { fillTable, matrixRow, row, type Row } from "../parts/tables.ts";
import { DeformedCell } from "../solids/deformed-cell.ts";
import type { View } from "../view.ts";
import { MethodDiagram } from "./diagram.ts";
import styles from "./method.css?inline";

const IDEA = "No mesh of the whole body can follow the material. So the heterogeneous multiscale method lays a coarse one, and at each vertex makes an experiment on a small sample, the cell.";

/** A macro solve, with the cell of one vertex. */
type Opened = Macro & { opened: { vertex: number; effective: Tensor; fields?: Fields } };

function middleOf(macro: Macro): Point {
  const { left, top, side } = windowAround(macro);
  return [left + side / 2, top - side / 2];
}

/** Solves the cell at a vertex again, for its fields. Where the macro solve took the periodic matrix, that cell is one period. */
async function openCell(problem: Problem, macro: Macro, vertex: number, signal?: AbortSignal): Promise<Opened["opened"]> {
  const centred = withValue(problem, "cell.center", vertexAt(macro, vertex));
  if (takesPeriodicMatrix(problem)) {
    const { periodic, fields } = await solve("limit", centred, { signal, fields: true });
    return { vertex, effective: periodic, fields };
  }
  const { effective, fields } = await solve("cell", centred, { signal, fields: true });
  return { vertex, effective, fields };
}

function matrixRows(result?: Opened, pinned?: Opened): Row[] {
  return [
    matrixRow("effective", wordingIn(result?.physics, "Its $A_H$"), result?.opened.effective, "main"),
    ...(pinned ? [matrixRow("pinned", "Pinned", pinned.opened.effective, "pinned")] : []),
    row("vertices", "Vertices", result ? String(result.vertices.length / 2) : "·"),
    row("cells", "Distinct cells solved", result ? String(result.cells) : "·"),
  ];
}

export const methodView: View<Opened> = {
  name: "method",
  title: "The method",
  inputs: [...macroInputs, "macro.boundary", ...cellInputs, "cell.strain"],
  styles,

  introduce: () => [
    paragraph(wording(`${IDEA} Its mean flux under a unit slope is the matrix that the coarse mesh uses there:`, `${IDEA} Its mean stress under a unit strain is the stiffness that the coarse mesh uses there:`)),
    inPhysics("scalar", equation("A_H ⟨∇v_j⟩ = ⟨A ∇v_j⟩.")),
    inPhysics("elasticity", equation("C_H ⟨e(v_j)⟩ = ⟨C e(v_j)⟩.")),
  ],

  objection: needsPlane,
  coarsen: withCoarseMacro,
  seconds: ({ seconds }) => seconds.macro + seconds.cell,
  exportable: (result) => [{ label: "the result", command: "macro", result }],

  mount({ signal, solveAgain }) {
    let picked: Point | undefined;
    /** Opening another cell need not solve the rest again. */
    let last: { problem: Problem; macro: Macro } | undefined;
    const diagram = new MethodDiagram(signal, (place) => {
      picked = place;
      solveAgain();
    });
    const corrector = new FieldPlot(signal, { name: "The corrector", components: CORRECTORS, colors: "signed", contours: true });
    const matrices = fillTable(h("table", { class: "ruled matrices" }), matrixRows());
    const deformed = new DeformedCell(signal, "The opened cell");
    const order = h("p", { class: "remark" });
    return {
      panels: {
        cells: wide(figure("A cell stands at each vertex of the macro mesh; they are not to scale. Click one to open it.", diagram.element)),
        corrector: onlyIn("scalar", figure("What is solved in the opened cell: the corrector $χ_j$.", corrector.element)),
        deformed: deformed.element,
        matrix: tablePanel("What the opened cell gives to the macro mesh.", matrices, order),
      },
      async solve(problem, { signal, onProgress }) {
        if (!last || !same(last.problem, problem)) {
          last = { problem, macro: await solve("macro", problem, { signal, onProgress: ({ fraction }) => onProgress?.({ fraction }) }) };
        }
        const { macro } = last;
        return { ...macro, opened: await openCell(problem, macro, nearestVertex(macro, picked ?? middleOf(macro)), signal) };
      },
      reset() {
        const wasPicked = picked !== undefined;
        picked = undefined;
        return wasPicked;
      },
      show({ result, problem, description }, pinned) {
        const { vertex, fields, effective } = result.opened;
        fillTable(matrices, matrixRows(result, pinned?.result));
        order.textContent = voigtOrder(result.physics, effective);
        if (!fields) return;
        diagram.show(result, vertex, fields, description);
        if (result.physics === "scalar") corrector.show({ samples: fields.samples, mesh: fields, size: 1, hasVoids: description.hasVoids });
        else deformed.show(fields, problem, description.hasVoids);
      },
    };
  },
};
