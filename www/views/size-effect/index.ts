import type { Chart, Series } from "../../solver/chart.ts";
import { solve } from "../../solver/client.ts";
import type { SizeEffectResult, Tensor } from "../../solver/results.ts";
import { ChartPlot } from "../parts/chart.ts";
import { h } from "../parts/dom.ts";
import { ENTRIES, entryName, placesIn, voigtOrder } from "../parts/entries.ts";
import { equation, paragraph } from "../parts/math.ts";
import { scientific, short } from "../parts/numbers.ts";
import { figure, half, scroller, tablePanel } from "../parts/panel.ts";
import { hasLongLimit } from "../parts/period.ts";
import { inPhysics } from "../parts/physics.ts";
import { fillTable, matrixRow, row, type Row } from "../parts/tables.ts";
import type { View } from "../view.ts";

type Curves = SizeEffectResult<Tensor>;

/** The palette has seven colours, and the mark of the problem's own ι/ε takes one. */
const MOST_CURVES = 6;

const JUMPS = "In three dimensions the size effect is only for a smooth periodic formula, and this material jumps. The Cell and Limit views solve it with ι = 0.";

/** Entries are counted by rows. */
function labelOf({ physics, mean: { length } }: Curves, entry: number): string {
  return ENTRIES[entryName(physics, [Math.floor(entry / length), entry % length])];
}

/** The entries worth a curve: an off-diagonal one only if it can be told from zero. */
function visibleEntries({ periodic, physics, mean: { length } }: Curves): number[] {
  const largest = (entry: number) => Math.max(...periodic.map((matrix) => Math.abs(matrix.flat()[entry])));
  const entries = placesIn(physics, length).map(([row, column]) => row * length + column);
  const diagonal = entries.filter((entry) => entry % (length + 1) === 0);
  const others = entries.filter((entry) => !diagonal.includes(entry) && largest(entry) > 1e-3 * Math.max(...diagonal.map(largest)));
  return [...diagonal, ...others].slice(0, MOST_CURVES);
}

function chartOf(result: Curves, subject: string, pinned?: Curves): Chart {
  const { ratios, classical, mean, current } = result;
  const entries = visibleEntries(result);
  const curve = ({ ratios, periodic }: Curves, entry: number): Series["points"] => ratios.map((ratio, index) => [ratio, periodic[index].flat()[entry]]);
  const level = (matrix: Tensor, entry: number, ends: number[]): Series["points"] => ends.map((ratio) => [ratio, matrix.flat()[entry]]);
  const middle = ratios[ratios.length >> 1];
  const series = entries.flatMap((entry, color): Series[] => [
    { label: labelOf(result, entry), points: curve(result, entry), style: "line", color },
    { label: "", points: level(classical, entry, [ratios[0], middle]), style: "dashed", color },
    { label: "", points: level(mean, entry, [middle, ...ratios.slice(-1)]), style: "dashed", color },
  ]);
  if (pinned) {
    const points = entries.flatMap((entry): Series["points"] => [...curve(pinned, entry), [middle, null]]);
    series.push({ label: "pinned", points, style: "line", color: entries.length + 1 });
  }
  if (current.ratio > 0) {
    const points = entries.flatMap((entry) => level(current.periodic, entry, [current.ratio]));
    series.push({ label: `here, ι/ε = ${short(current.ratio, 3)}`, points, style: "marks", color: entries.length });
  }
  return { x: { label: "ι/ε", log: true }, y: { label: subject, log: false }, series };
}

function matrixRows(result?: Curves, pinned?: Curves): Row[] {
  const at = (some?: Curves) => (some ? `, $ι/ε$ = ${short(some.current.ratio, 3)}` : "");
  return [
    matrixRow("classical", "Classical, $ι = 0$", result?.classical, undefined, 5),
    matrixRow("current", `Here${at(result)}`, result?.current.periodic, "main", 5),
    ...(pinned ? [matrixRow("pinned", `Pinned${at(pinned)}`, pinned.current.periodic, "pinned", 5)] : []),
    matrixRow("mean", "Mean, $ι → ∞$", result?.mean, undefined, 5),
    row("error", "Relative error, estimated", result ? scientific(result.error, 1) : "·"),
  ];
}

export const sizeEffectView: View<Curves> = {
  name: "size-effect",
  title: "Size effect",
  inputs: ["dimension", "cell.center"],
  styles: '[data-view="size-effect"] .panel.half { flex: 2 1 28rem; }',

  introduce: () => [
    inPhysics(
      "scalar",
      paragraph("Classical homogenization knows no size. With an internal length, a finer copy of the same pattern conducts better, because its corrector is smoothed away. For symmetric $A$, the <<periodic||effective>> matrix $P$ grows with $ι/ε$:"),
      equation("P(0) ≤ P(ι/ε) ≤ P(∞) = ⟨A⟩."),
    ),
    inPhysics(
      "elasticity",
      paragraph("Classical elasticity knows no size. With an internal length, a finer copy of the same pattern is stiffer, because a strain that varies costs energy. The <<periodic||effective>> stiffness $P$ grows with $ι/ε$:"),
      equation("P(0) ≤ P(ι/ε) ≤ P(∞) = ⟨C⟩."),
    ),
  ],

  objection: ({ spatial }) => (spatial && !spatial.smooth ? JUMPS : undefined),
  seconds: (description) => (hasLongLimit(description) ? Infinity : 0),

  mount({ signal }) {
    const chart = new ChartPlot(signal);
    const matrices = fillTable(h("table", { class: "ruled matrices" }), matrixRows());
    const order = h("p", { class: "remark" });
    const numbers = h("table", { class: "ruled" });
    const asText = h("details", {}, h("summary", {}, "The curves as numbers"), scroller("The curves as numbers", numbers));
    return {
      panels: {
        chart: half(figure("The <<periodic||effective>> matrix against $ι/ε$. Dashed lines are its two limits. [[||With the fourth-order term off, the internal length $ι$ is 0.]]", chart.element)),
        matrix: tablePanel("This material, between its limits.", matrices, order, asText),
      },
      solve: (problem, options) => solve("size-effect", problem, options),
      show({ result, description }, pinned) {
        const subject = description.periodic ? "periodic matrix" : "effective matrix";
        const entries = visibleEntries(result);
        const runs = entries.map((entry) => `${labelOf(result, entry)} from ${short(result.classical.flat()[entry])} to ${short(result.mean.flat()[entry])}`);
        chart.show(chartOf(result, subject, pinned?.result), `As ι/ε grows, the ${subject} runs: ${runs.join("; ")}.`);
        fillTable(matrices, matrixRows(result, pinned?.result));
        order.textContent = voigtOrder(result.physics, result.mean);
        const rows = result.ratios.map((ratio, index) => ({
          name: "ratio",
          label: [short(ratio, 3)],
          cells: entries.map((entry) => short(result.periodic[index].flat()[entry], 5)),
        }));
        fillTable(numbers, rows, ["$ι/ε$", ...entries.map((entry) => labelOf(result, entry))]);
      },
    };
  },
};
