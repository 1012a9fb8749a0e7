import { solve } from "../../solver/client.ts";
import type { Progress, StudyResult } from "../../solver/results.ts";
import { cellInputs, macroInputs } from "../inputs/table.ts";
import { ChartPlot } from "../parts/chart.ts";
import { h, toggle } from "../parts/dom.ts";
import { equation, paragraph } from "../parts/math.ts";
import { withoutTerm, withTerm } from "../parts/order.ts";
import { figure, tablePanel, wide } from "../parts/panel.ts";
import { inPhysics, needsFlat } from "../parts/physics.ts";
import { blamingAxis } from "../parts/varied.ts";
import { neededBy } from "../unused.ts";
import type { View } from "../view.ts";
import { chartOf, MEASURES } from "./chart.ts";
import { secondsOfStudy, solvesDirectly, withTwoColumns } from "./entries.ts";
import { FoundEntries } from "./found.ts";
import styles from "./study.css?inline";
import { ErrorTable } from "./table.ts";

export const studyView: View<StudyResult> = {
  name: "study",
  title: "Convergence",
  inputs: ["study.rows", "study.columns", "study.measure", "study.seeds", "study.centers", "material.effective", "dimension", ...cellInputs, ...macroInputs, "macro.boundary", "direct.h"],
  idleInputs: (problem) => (solvesDirectly(problem) ? [] : ["direct.h"]),
  styles,

  introduce: () => [
    inPhysics("elasticity", paragraph("The theorem is for the scalar problem, with $A$. The error of $C_H$ has the same causes, and its rates are drawn as a guide.")),
    paragraph("For a periodic material and a cell of whole periods, the theorem bounds the error of $A_H$ by [[resonance, the mesh, and the distance from the limit||resonance and the mesh]]:"),
    withTerm(equation("‖A_H − Ā‖ ≤ C (ε/δ + h^2/ε^2 + ε^{2|1−γ|})."), paragraph("The first two terms are absent for $γ < 1$, and the last for $γ = 1$.")),
    withoutTerm(equation("‖A_H − Ā‖ ≤ C (ε/δ + h^2/ε^2).")),
  ],

  objection: needsFlat,
  coarsen: withTwoColumns,
  seconds: secondsOfStudy,

  mount({ signal, solveAgain }) {
    const table = new ErrorTable(signal);
    const chart = new ChartPlot(signal);
    const measure = h("span", {}, "error");
    const found = new FoundEntries();
    let leading = false;
    const setLeading = (pressed: boolean) => {
      leading = pressed;
      solveAgain();
    };
    const askForLeading = toggle("Find what leads each error", leading, setLeading, "leading");
    const panel = tablePanel("", table.element, askForLeading);
    panel.querySelector("figcaption")?.append("The ", measure, ". A rate is the observed order against the column before, positive if the error falls.");
    return {
      panels: {
        table: wide(panel),
        chart: wide(figure("The errors on logarithmic axes. <<Dashed lines have the theorem’s rates; as it gives bounds, a faster fall is no fault.||The theorem gives no rate without a period.>>", chart.element)),
      },
      async solve(problem, { signal, onProgress }) {
        const report = ({ fraction, partial }: Progress<StudyResult>) => onProgress?.({ fraction, partial: partial && found.joinedWith(neededBy("study", problem), partial) });
        return solve("study", problem, { signal, onProgress: report, leading }).catch((error: Error) => Promise.reject(blamingAxis(error, problem, "study")));
      },
      show({ result }, pinned) {
        measure.textContent = MEASURES[result.measure];
        askForLeading.hidden = result.measure !== "effective";
        table.show(result, pinned?.result);
        const drawn = chartOf(result, pinned?.result);
        const rows = drawn.series.map(({ label }) => label).filter(Boolean);
        chart.show(drawn, `The ${drawn.y.label} against ${drawn.x.label}, for ${rows.join("; ")}. The table has the numbers.`);
      },
    };
  },
};
