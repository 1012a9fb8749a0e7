import { solve } from "../../solver/client.ts";
import type { Description } from "../../solver/description.ts";
import type { CompareResult } from "../../solver/results.ts";
import { valueAt, withValue, type Problem } from "../../state/problem.ts";
import { FieldPlot } from "../field/plot.ts";
import { extent } from "../field/raster.ts";
import { cellInputs, macroInputs } from "../inputs/table.ts";
import { ChartPlot } from "../parts/chart.ts";
import { withCoarseMacro } from "../parts/coarsen.ts";
import { h } from "../parts/dom.ts";
import { equation, paragraph } from "../parts/math.ts";
import { duration, point, scientific, whole } from "../parts/numbers.ts";
import { figure, half, tablePanel } from "../parts/panel.ts";
import { inPhysics, needsPlane, wording } from "../parts/physics.ts";
import { fillTable, row } from "../parts/tables.ts";
import type { View } from "../view.ts";
import { edgeOfCut, wholeCut } from "./cut.ts";

/** The core never reads a clock, so the page times the two methods. */
type Timed = CompareResult & { seconds: { macro: number; direct: number } };

const HEADS = ["Solution", "$u^ε$", "$u_H$", "$ũ$"];

/** A field of the scalar problem, and the two that take its place in elasticity. */
function componentsOf(field: string, label: string): Record<string, string> {
  return { [field]: label, [`${field}1`]: `${label}₁`, [`${field}2`]: `${label}₂` };
}

function fillSummary(table: HTMLTableElement, { unknowns, seconds, differences }: Timed, pinned?: Timed): void {
  const errors = (name: string, label: string, { macro, reconstructed }: Timed["differences"], norm: "h1" | "l2") =>
    row(name, label, "", scientific(macro[norm], 1), scientific(reconstructed[norm], 1));
  const rows = [
    row("unknowns", "Unknowns", whole(unknowns.direct), whole(unknowns.macro), ""),
    row("time", "Time", duration(seconds.direct), duration(seconds.macro), ""),
    errors("l2", "$L^2$ error", differences, "l2"),
    errors("h1", "$H^1$ error", differences, "h1"),
    ...(pinned ? [errors("pinned-l2", "Pinned $L^2$", pinned.differences, "l2"), errors("pinned-h1", "Pinned $H^1$", pinned.differences, "h1")] : []),
  ];
  fillTable(table, rows, HEADS);
}

/** Without a period, only the direct solve's own mesh tells how fine the grain is. */
function coarsen(problem: Problem, description: Description): Problem {
  const width = description.periodic ? "epsilon/3" : `2*(${valueAt(problem, "direct.h") ?? "epsilon/8"})`;
  return withValue(withCoarseMacro(problem, description), "direct.h", width);
}

export const compareView: View<Timed> = {
  name: "compare",
  title: "Comparison",
  inputs: ["direct.h", ...macroInputs, "macro.boundary", "macro.probes", ...cellInputs],
  styles: '[data-view="compare"] .ruled { font-size: 0.875em; white-space: nowrap; } [data-view="compare"] .chart { height: 17rem; }',

  introduce: () => [
    paragraph("While $ε$ is not too small, the [[clamped fourth-order||fine]] problem can be solved as it stands, for $u^ε$. The corrector puts its oscillations back into $u_H$:"),
    inPhysics("scalar", equation("ũ = u_H + ε χ(x/ε) ⋅ ∇u_H.")),
    inPhysics("elasticity", equation("ũ = u_H + ε χ(x/ε) : e(u_H).")),
  ],

  objection: needsPlane,
  coarsen,
  // Without a period, the corrector costs as much as the direct solution.
  seconds: ({ seconds, periodic }) => (periodic ? 1 : 2) * seconds.direct + 2 * seconds.macro,

  mount({ signal }) {
    const solution = (name: string, field: string, label: string) => new FieldPlot(signal, { name, components: componentsOf(field, label), colors: "solution", contours: true });
    const difference = (name: string, field: string, label: string) => new FieldPlot(signal, { name, components: componentsOf(field, label), colors: "signed" });
    const direct = solution("The direct solution", "direct", "u");
    const macro = solution("The macro solution", "macro", "u");
    const reconstructed = solution("The reconstruction", "reconstructed", "ũ");
    const macroError = difference("The macro solution’s error", "macroError", "error");
    const reconstructedError = difference("The reconstruction’s error", "reconstructedError", "error");
    const [cut, edge] = [new ChartPlot(signal), new ChartPlot(signal)];
    const summary = h("table", { class: "ruled" });
    const ends = h("span");
    const cutPanel = half(figure(wording("The three along a line", "The larger component of the three, along a line"), cut.element));
    cutPanel.querySelector("figcaption")?.append(ends, ".");
    return {
      panels: {
        direct: figure("The direct solution $u^ε$.", direct.element),
        macro: figure("The macro solution $u_H$.", macro.element),
        reconstructed: figure("The reconstruction $ũ$.<<|| With no period, its corrector is solved on the whole body.>>", reconstructed.element),
        cut: cutPanel,
        layer: half(figure("The line’s start, enlarged. [[For $ι > 0$, $u^ε$ leaves the edge with no slope: the boundary layer.]]", edge.element)),
        "macro-error": figure("$u^ε − u_H$: the oscillations and the layer.", macroError.element),
        "reconstructed-error": figure("$u^ε − ũ$, in the same colours.", reconstructedError.element),
        summary: tablePanel("Cost, and errors relative to $u^ε$. Its time includes this comparison.", summary),
      },
      async solve(problem, { signal, onProgress }) {
        const began = performance.now();
        await solve("macro", problem, { signal });
        const between = performance.now();
        const result = await solve("compare", problem, { signal, onProgress: ({ fraction }) => onProgress?.({ fraction }) });
        return { ...result, seconds: { macro: (between - began) / 1000, direct: (performance.now() - between) / 1000 } };
      },
      show({ result, description }, pinned) {
        const { samples } = result.fields;
        const solutions = samples.atVertices;
        const errors: Record<string, Float64Array> = {};
        for (const axis of result.physics === "scalar" ? [""] : ["1", "2"]) {
          for (const name of ["macro", "reconstructed"]) {
            const values = solutions[name + axis];
            errors[`${name}Error${axis}`] = solutions[`direct${axis}`].map((u, vertex) => u - values[vertex]);
          }
        }
        const show = (plots: FieldPlot[], atVertices: Record<string, Float64Array>) => {
          const axisOf = (name: string) => name.replace(/\D/g, "");
          const span = (component: string) => Float64Array.from(Object.entries(atVertices).flatMap(([name, values]) => (axisOf(name) === axisOf(component) ? extent(values) : [])));
          for (const plot of plots) plot.show({ samples: { ...samples, atVertices }, mesh: result.fields, span });
        };
        show([direct, macro, reconstructed], solutions);
        show([macroError, reconstructedError], errors);
        ends.textContent = ` from ${point(result.cut.from)} to ${point(result.cut.to)}`;
        cut.show(wholeCut(result.cut), `The three solutions${ends.textContent}. The table has their differences.`);
        edge.show(edgeOfCut(result.cut, description), "The three solutions near the edge of the domain.");
        fillSummary(summary, result, pinned?.result);
      },
    };
  },
};
