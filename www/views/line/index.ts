import type { Chart, Series } from "../../solver/chart.ts";
import { solve } from "../../solver/client.ts";
import type { LineResult } from "../../solver/results.ts";
import { ChartPlot } from "../parts/chart.ts";
import { h } from "../parts/dom.ts";
import { equation, paragraph, prose } from "../parts/math.ts";
import { short } from "../parts/numbers.ts";
import { figure, half } from "../parts/panel.ts";
import type { View } from "../view.ts";
import { curve } from "./curve.ts";
import styles from "./line.css?inline";

function chart(label: string, series: Series[]): Chart {
  return { x: { label: "x", log: false }, y: { label, log: false }, series };
}

/** The fine solution or its slope, beside the homogenized one and a pinned one. */
function pair(result: LineResult, pinned: LineResult | undefined, part: "" | "Slope", end?: number): Series[] {
  return [
    { label: "fine", points: curve(result.x, result[`fine${part}`], end), style: "line" },
    { label: "homogenized", points: curve(result.x, result[`homogenized${part}`], end), style: "dashed" },
    ...(pinned ? [{ label: "pinned", points: curve(pinned.x, pinned[`fine${part}`], end), style: "line" as const }] : []),
  ];
}

function largest(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

export const lineView: View<LineResult> = {
  name: "line",
  title: "On a line",
  inputs: ["macro.source"],
  styles,

  introduce: () => [
    paragraph("In one dimension the fine problem is cheap, and can be seen whole. With $a = A_{11}$ along $x_2 = 0$, and clamped ends, it and its homogenized form are"),
    equation("ι^2 u_{xxxx} − {(a(x, x/ε) u_x)}_x = f,", "−{(ā ū_x)}_x = f."),
  ],

  mount({ signal }) {
    const [solution, slope, layer, coefficient] = Array.from({ length: 4 }, () => new ChartPlot(signal));
    const [gap, width, effective] = ["gap", "layer", "effective"].map((name) => h("p", { class: "reading", "data-reading": name }));
    const read = (reading: HTMLElement, label: string, value: string) => reading.replaceChildren(...prose(label), ` ${value}`);
    return {
      panels: {
        solution: half(figure("The fine solution $u$ and the homogenized $ū$.", solution.element, gap)),
        slope: half(figure("The slopes. The fine one oscillates however small $ε$ is, unless $ι$ smooths it.", slope.element, h("p", { class: "reading" }))),
        layer: half(figure("The slopes near the left end. With $ι > 0$, the fine one starts from zero.", layer.element, width)),
        coefficient: half(figure("The coefficient $a$ near the left end, and the effective $ā$.", coefficient.element, effective)),
      },
      solve: (problem, options) => solve("line", problem, options),
      show({ result, description }, pinned) {
        const { x, fine, homogenized } = result;
        const end = Math.min(1, Math.max(3 * description.epsilon, 5 * result.layer));
        const difference = largest(fine.map((value, at) => value - homogenized[at])) / (largest(homogenized) || 1);
        const sizes = (part: "" | "Slope") => `the fine one reaches ${short(largest(result[`fine${part}`]))}, the homogenized ${short(largest(result[`homogenized${part}`]))}`;
        solution.show(chart("u", pair(result, pinned?.result, "")), `The solutions on (0, 1): ${sizes("")}.`);
        slope.show(chart("du/dx", pair(result, pinned?.result, "Slope")), `The slopes on (0, 1): ${sizes("Slope")}.`);
        layer.show(chart("du/dx", pair(result, pinned?.result, "Slope", end)), `The slopes up to x = ${short(end)}: the fine one starts from ${short(result.fineSlope[0])}.`);
        const level: Series = { label: "effective", points: [[0, result.effective], [end, result.effective]], style: "dashed" };
        const a: Series = { label: "a", points: curve(x, result.coefficient, end), style: "line" };
        coefficient.show(chart("a", [a, level]), `The coefficient up to x = ${short(end)}, and its effective value ${short(result.effective)}.`);
        read(gap, "Largest difference:", `${short(100 * difference, 2)}% of the largest value`);
        read(width, "Width of the layer:", result.layer ? short(result.layer, 3) : "none");
        read(effective, "$ā$ =", short(result.effective, 6));
      },
    };
  },
};
