import { loadCore, type Core } from "../../solver/core.ts";
import type { SweepResult, Tensor } from "../../solver/results.ts";
import { axesOf, fullKey } from "../../state/axes.ts";
import { sweepsCells, withSweep } from "../../state/offered-sweep.ts";
import { cellInputs } from "../inputs/table.ts";
import { h, update } from "../parts/dom.ts";
import { paragraph } from "../parts/math.ts";
import { figure, tablePanel, wide } from "../parts/panel.ts";
import { wording } from "../parts/physics.ts";
import { blamingAxis } from "../parts/varied.ts";
import { neededBy } from "../unused.ts";
import type { View } from "../view.ts";
import { SweepChart } from "./chart.ts";
import { secondsOfSweep, withFewColumns } from "./effort.ts";
import styles from "./sweep.css?inline";
import { SweepTable } from "./table.ts";
import { UnfinishedSweeps } from "./unfinished.ts";

type Table = SweepResult<Tensor>;

const NOTHING_VARIES = "Nothing varies yet. Choose something under Columns, add a slider, or open several pictures at once.";

export const sweepView: View<Table> = {
  name: "sweep",
  title: "Sweep",
  inputs: ["sweep.columns", "sweep.rows", "sweep.of", "dimension", ...cellInputs, "cell.center"],
  styles,

  introduce: () => [
    paragraph(wording("A sweep finds the limit $Ā$, or one cell’s $A_H$, for each value of one or two settings. Each row is a curve.")),
    paragraph(
      wording(
        "For two isotropic phases, the volume fraction alone confines the mean of the diagonal: between Reuss’s and Voigt’s means, and more closely between Hashin and Shtrikman’s bounds. Maxwell Garnett’s estimate is for inclusions that keep apart, and Bruggeman’s for two phases that are mixed alike.",
        "For two isotropic phases, the volume fraction alone confines the bulk and the shear modulus of the mean over rotations: between Reuss’s and Voigt’s means, and more closely between Hashin and Shtrikman’s bounds. Mori and Tanaka’s estimate is for inclusions that keep apart, and Bruggeman’s for two phases that are mixed alike.",
      ),
    ),
  ],

  idleInputs(given) {
    const problem = withSweep(given);
    return [...axesOf(problem, "sweep").map((axis) => fullKey(problem, axis)), ...(sweepsCells(problem) ? [] : cellInputs)];
  },
  coarsen: withFewColumns,
  seconds: secondsOfSweep,

  mount({ signal }) {
    const sweeps = new UnfinishedSweeps();
    const table = new SweepTable();
    const hint = h("span");
    let core: Core | undefined;
    let shown: { result: Table; pinned?: Table } | undefined;
    const draw = () => core && shown && table.show(shown.result, chart.show(core, shown.result, shown.pinned));
    const chart: SweepChart = new SweepChart(signal, draw);
    // One cell has no error.
    const ofLimits = [h("span", {}, "A limit has the digits that its relative error supports. "), h("span", {}, " Bars show each limit’s error.")];
    const panel = tablePanel("Each entry’s matrix, without what is next to zero throughout. ", table.element);
    panel.querySelector("figcaption")?.append(ofLimits[0], hint);
    const caption = wording(
      "A curve for each row. Against the volume fraction, the mean of the diagonal has its bounds, dashed, and its estimates.",
      "A curve for each row. Against the volume fraction, the bulk and the shear modulus have their bounds, dashed, and their estimates.",
    );
    const panels = { chart: wide(figure(caption, chart.element)), table: wide(panel) };
    panels.chart.querySelector("figcaption")?.append(ofLimits[1]);
    return {
      panels,
      async solve(given, options) {
        core = await loadCore();
        const problem = withSweep(neededBy("sweep", given));
        return sweeps.solve(problem, options).catch((error: Error) => Promise.reject(blamingAxis(error, problem, "sweep")));
      },
      show({ result }, pinned) {
        shown = { result, pinned: pinned?.result };
        const varies = Boolean(result.rows.key || result.columns.key);
        update(hint, { textContent: varies ? "" : NOTHING_VARIES });
        for (const remark of ofLimits) update(remark, { hidden: result.of !== "limit" });
        update(panels.chart, { hidden: !varies });
        draw();
      },
      exportable: () => (shown ? [{ label: "the result", command: "sweep", result: { ...shown.result, chart: chart.choices } }] : []),
    };
  },
};
