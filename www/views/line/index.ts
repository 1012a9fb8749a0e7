import type { Chart, Series } from "../../solver/chart.ts";
import { solve } from "../../solver/client.ts";
import type { LineExplanation, LineResult } from "../../solver/results.ts";
import { extent } from "../field/raster.ts";
import { ChartPlot } from "../parts/chart.ts";
import { h } from "../parts/dom.ts";
import { equation, paragraph, prose } from "../parts/math.ts";
import { percent, short } from "../parts/numbers.ts";
import { withoutTerm, withTerm } from "../parts/order.ts";
import { figure, half, onRequest } from "../parts/panel.ts";
import { needsPlane } from "../parts/physics.ts";
import type { View } from "../view.ts";
import { curve } from "./curve.ts";
import styles from "./line.css?inline";

/** The nodes of a mesh with more elements are too close to mark. */
const MOST_MARKED = 32;
/** ā counts as graded if it varies by more than this share of itself. */
const UNIFORM = 1e-4;
/** In units of ε, the stretch that is enlarged. */
const SHOWN = { periods: 3, grains: 8 };
/** Without a period ā is a mean over samples, and has fewer digits. */
const SAMPLED_DIGITS = 3;
const HOMOGENIZED = "−{(ā ū_x)}_x = f.";
const NOT_ELASTIC = "This view is for a conductivity, and has no meaning in elasticity. The Comparison view shows the fine-scale displacement.";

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

/** A corrector has no unit, so rounding has the same size in each. It must not fill the chart of a uniform rod. */
function withoutNoise(chi: number): number {
  return Math.abs(chi) < 1e-10 ? 0 : chi;
}

/** The true solution, and the two answers that leave homogenization out. */
function wrongAnswers({ x, fine, plainMean, coarse }: LineResult & LineExplanation): Series[] {
  const elements = coarse.x.length - 1;
  return [
    { label: "fine", points: curve(x, fine), style: "line" },
    { label: `${elements} linear elements`, points: curve(coarse.x, coarse.y), style: elements <= MOST_MARKED ? "both" : "line", color: 3 },
    // Last, since a mesh of whole periods gives the same curve and would hide it.
    { label: "plain mean", points: curve(x, plainMean), style: "dashed", color: 2 },
  ];
}

export const lineView: View<LineResult & LineExplanation> = {
  name: "line",
  title: "On a line",
  inputs: ["macro.source", "macro.boundary", "macro.H"],
  sides: ["left", "right"],
  styles,

  introduce: () => [
    paragraph("In one dimension the fine problem is cheap, and can be seen whole. With $a = A_{11}$ along $x_2 = 0$, and the left and right sides for its ends, it and its homogenized form are"),
    withTerm(equation("ι^2 u_{xxxx} − {(a(x, x/ε) u_x)}_x = f,", HOMOGENIZED)),
    withoutTerm(equation("−{(a(x, x/ε) u_x)}_x = f,", HOMOGENIZED)),
  ],

  objection: (description) => (description.physics === "scalar" ? needsPlane(description) : NOT_ELASTIC),

  mount({ signal }) {
    const [solution, slope, layer, coefficient, corrector, wrong] = Array.from({ length: 6 }, () => new ChartPlot(signal));
    const [gap, width, effective, swing, shortfall] = ["gap", "layer", "effective", "corrector", "wrong"].map((name) => h("p", { class: "reading", "data-reading": name }));
    const read = (reading: HTMLElement, label: string, value: string) => reading.replaceChildren(...prose(label), ` ${value}`);
    return {
      panels: {
        solution: half(figure("The fine solution $u$ and the homogenized $ū$.", solution.element, gap)),
        slope: half(figure("The slopes. The fine one oscillates however small $ε$ is[[, unless $ι$ smooths it]].", slope.element, h("p", { class: "reading" }))),
        layer: half(figure("The slopes near the left end. [[With $ι > 0$ and a constant value there, the fine one starts from zero.]]", layer.element, width)),
        coefficient: half(figure("The coefficient $a$ and the effective $ā$: near the left end, or all along a graded rod.", coefficient.element, effective)),
        corrector: onRequest(half(figure("The corrector over <<one period||a stretch of the rod>>, at $x = 1/2$. It puts the oscillation back: $u ≈ ū + ε χ(x/ε) ū_x$.", corrector.element, swing))),
        wrong: onRequest(half(figure("Two wrong answers: the plain mean of $a$ in the place of $ā$, and a mesh of width $H$, while it is too coarse for $ε$.", wrong.element, shortfall))),
      },
      async solve(problem, { signal }) {
        const { line, ...explanation } = await solve("explained-line", problem, { signal });
        return { ...line, ...explanation };
      },
      show({ result, description }, pinned) {
        const { x, fine, homogenized } = result;
        const end = Math.min(1, Math.max(SHOWN[description.periodic ? "periods" : "grains"] * description.epsilon, 5 * result.layer));
        const percentOff = (values: Float64Array, from: Float64Array) => percent(largest(values.map((value, at) => value - from[at])) / (largest(from) || 1));
        const sizes = (part: "" | "Slope") => `the fine one reaches ${short(largest(result[`fine${part}`]))}, the homogenized ${short(largest(result[`homogenized${part}`]))}`;
        solution.show(chart("u", pair(result, pinned?.result, "")), `The solutions on (0, 1): ${sizes("")}.`);
        slope.show(chart("du/dx", pair(result, pinned?.result, "Slope")), `The slopes on (0, 1): ${sizes("Slope")}.`);
        layer.show(chart("du/dx", pair(result, pinned?.result, "Slope", end)), `The slopes up to x = ${short(end)}: the fine one starts from ${short(result.fineSlope[0])}.`);

        const [least, most] = extent(result.localEffective);
        const isGraded = most - least > UNIFORM * most;
        const reach = isGraded ? 1 : end;
        const range = isGraded ? `${short(least)} to ${short(most)}` : short(result.effective, description.periodic ? 6 : SAMPLED_DIGITS);
        const a: Series = { label: "a", points: curve(x, result.coefficient, reach), style: "line" };
        const level: Series = { label: "effective", points: curve(x, result.localEffective, reach), style: "dashed" };
        coefficient.show(chart("a", [a, level]), `The coefficient up to x = ${short(reach)}, and its effective value ${range}.`);

        const chi: Series = { label: "", points: curve(result.corrector.x, result.corrector.y.map(withoutNoise)), style: "line" };
        const height = short(withoutNoise(largest(result.corrector.y)), 3);
        corrector.show({ ...chart("χ", [chi]), x: { label: "y = x/ε", log: false } }, `The corrector reaches ${height}.`);
        const off = `${percentOff(result.plainMean, fine)} of the largest value`;
        wrong.show(chart("u", wrongAnswers(result)), `The plain mean is off by ${off}. The coarse mesh reaches ${short(largest(result.coarse.y))}, and the fine solution ${short(largest(fine))}.`);

        read(swing, "Largest $|χ|$:", height);
        read(shortfall, "The plain mean is off by", off);
        read(gap, "Largest difference:", `${percentOff(fine, homogenized)} of the largest value`);
        width.replaceChildren(withTerm(`Width of the layer: ${result.layer ? short(result.layer, 3) : "none"}`));
        read(effective, "$ā$ =", range);
      },
    };
  },
};
