import { solve } from "../../solver/client.ts";
import type { BudgetResult, LimitResult } from "../../solver/results.ts";
import { ENTRIES, FieldPlot } from "../field/plot.ts";
import { cellInputs } from "../inputs/table.ts";
import { equation, paragraph } from "../parts/math.ts";
import { withoutTerm, withTerm } from "../parts/order.ts";
import { figure, tablePanel, wide } from "../parts/panel.ts";
import type { View } from "../view.ts";
import { BoundsPanel } from "./bounds.ts";
import { BudgetTable } from "./budget.ts";
import styles from "./limit.css?inline";
import { LimitTable } from "./matrices.ts";

/** The limit needs no cell, so it stands even where the budget's cell is refused. */
type Budgeted = LimitResult & { budget: BudgetResult | Error; budgetWarnings: string[] };

const AVERAGE = "Ā e_j = ⟨A (∇χ_j + e_j)⟩.";

export const limitView: View<Budgeted> = {
  name: "limit",
  title: "Limit",
  inputs: [...cellInputs, "cell.center"],
  styles,

  introduce: () => [
    paragraph("As $ε → 0$, the matrix tends to a limit $Ā$: [[the mean of $A$ for $γ < 1$, the classical matrix for $γ > 1$, and for $γ = 1$]] that of the periodic corrector,"),
    withTerm(equation('(ι/ε)^2 Δ^2 χ_j − "div" (A (∇χ_j + e_j)) = 0,', AVERAGE)),
    withoutTerm(equation('−"div" (A (∇χ_j + e_j)) = 0,', AVERAGE)),
  ],

  // The budget solves the cell with its causes of error taken away one by one.
  seconds: ({ seconds }) => 3 * seconds.cell,

  exportable: ({ budget, budgetWarnings, ...limit }) => [
    { label: "the limit", command: "limit", result: { ...limit, warnings: limit.warnings.filter((warning) => !budgetWarnings.includes(warning)) } },
    ...(budget instanceof Error ? [] : [{ label: "the budget", command: "budget" as const, result: budget }]),
  ],

  panelOf: (warning, { budgetWarnings }) => (budgetWarnings.includes(warning) ? "budget" : "matrix"),

  mount({ signal }) {
    const coefficient = new FieldPlot(signal, { name: "The coefficient", components: ENTRIES, colors: "material" });
    const corrector = new FieldPlot(signal, { name: "The periodic corrector", components: { chi1: "χ₁", chi2: "χ₂" }, colors: "signed", contours: true });
    const [matrices, bounds, budget] = [new LimitTable(), new BoundsPanel(), new BudgetTable()];
    return {
      panels: {
        coefficient: figure("The coefficient $A$ over one period.", coefficient.element),
        corrector: figure("The periodic corrector [[$χ_j$ at this $ι/ε$.||$χ_j$.]]", corrector.element),
        matrix: tablePanel("The limit, to the digits that its error allows.", matrices.element),
        bounds: bounds.element,
        budget: wide(tablePanel("The error budget: why the cell’s $A_H$ is not $Ā$. Sizes are Frobenius norms, relative to $Ā$.", budget.element)),
      },
      async solve(problem, { signal, onProgress }) {
        const [limit, budget] = await Promise.all([
          solve("limit", problem, { signal, fields: true }),
          solve("budget", problem, { signal, onProgress: ({ fraction }) => onProgress?.({ fraction }) }).catch((error: Error) => error),
        ]);
        const budgetWarnings = budget instanceof Error ? [] : budget.warnings.filter((warning) => !limit.warnings.includes(warning));
        return { ...limit, budget, budgetWarnings, warnings: [...limit.warnings, ...budgetWarnings] };
      },
      show({ result, description }, pinned) {
        matrices.show(result, description.regime, pinned?.result);
        bounds.show(result);
        budget.show(result.budget, pinned?.result.budget, result.image);
        if (!result.fields) return;
        const data = { samples: result.fields.samples, mesh: result.fields };
        coefficient.show({ ...data, size: Math.max(...result.effective.flat()) });
        corrector.show({ ...data, size: 1 });
      },
    };
  },
};
