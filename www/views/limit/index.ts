import { solve } from "../../solver/client.ts";
import type { BudgetResult, LimitResult, Options, Tensor } from "../../solver/results.ts";
import { isSpatial } from "../../state/laws.ts";
import { hasPeriod } from "../../state/period.ts";
import type { Problem } from "../../state/problem.ts";
import { FieldPlot } from "../field/plot.ts";
import { cellInputs } from "../inputs/table.ts";
import { DirectionPlot, YOUNG_CAPTION } from "../parts/directions.ts";
import { CORRECTORS, ENTRIES, largestEntry } from "../parts/entries.ts";
import { equation, paragraph } from "../parts/math.ts";
import { withoutTerm, withTerm } from "../parts/order.ts";
import { figure, tablePanel, wide } from "../parts/panel.ts";
import { inPhysics, onlyIn, onlyOn, wording } from "../parts/physics.ts";
import { ConstantsPanel } from "../solids/constants.ts";
import { DeformedCell } from "../solids/deformed-cell.ts";
import { PeaksPanel } from "../solids/peaks.ts";
import { SolidPanel } from "../solids/solid.ts";
import { SpacePanels } from "../space/panels.ts";
import { solveWithFields } from "../space/solve.ts";
import type { View } from "../view.ts";
import { BoundsPanel } from "./bounds.ts";
import { BudgetTable } from "./budget.ts";
import styles from "./limit.css?inline";
import { LimitTable } from "./matrices.ts";

/** The limit needs no cell, so it stands even where the budget's cell is refused. A partial result has no budget yet. */
type Budgeted = LimitResult<Tensor> & { budget?: BudgetResult<Tensor> | Error; budgetWarnings: string[] };

const AVERAGE = "Ā e_j = ⟨A (∇χ_j + e_j)⟩.";
const ELASTIC_AVERAGE = "C̄ e_j = ⟨σ_j⟩, ~ σ_j = C (e(χ_j) + e_j).";

type Both = [LimitResult<Tensor>, BudgetResult<Tensor> | Error];

function budgetOf(problem: Problem, signal: AbortSignal | undefined, report: (fraction: number) => void): Promise<Both[1]> {
  return solve("budget", problem, { signal, onProgress: ({ fraction }) => report(fraction) }).catch((error: Error) => error);
}

function together(problem: Problem, { signal, onProgress }: Options<Budgeted>): Promise<Both> {
  return Promise.all([solve("limit", problem, { signal, fields: true }), budgetOf(problem, signal, (fraction) => onProgress?.({ fraction }))]);
}

/** Without a period each takes seconds, so the limit gets all the workers, and is shown as soon as it is found. */
async function inTurn(problem: Problem, { signal, onProgress }: Options<Budgeted>): Promise<Both> {
  const limit = await solve("limit", problem, { signal, fields: true, onProgress: ({ fraction }) => onProgress?.({ fraction: fraction / 2 }) });
  onProgress?.({ fraction: 1 / 2, partial: { ...limit, budgetWarnings: [] } });
  return [limit, await budgetOf(problem, signal, (fraction) => onProgress?.({ fraction: (1 + fraction) / 2 }))];
}

/** A material that changes along all three axes has no budget. */
async function withoutBudget(problem: Problem, { signal, onProgress }: Options<Budgeted>): Promise<Budgeted> {
  const alone = (limit: LimitResult<Tensor>): Budgeted => ({ ...limit, budgetWarnings: [] });
  return alone(await solveWithFields("limit", problem, { signal, onProgress: ({ fraction, partial }) => onProgress?.({ fraction, partial: partial && alone(partial) }) }));
}

export const limitView: View<Budgeted> = {
  name: "limit",
  title: "Limit",
  inputs: ["dimension", "cell.strain", ...cellInputs, "cell.center"],
  styles,

  introduce: () => [
    paragraph(wording("As $ε → 0$, the matrix tends to a limit $Ā$: [[the mean of $A$ for $γ < 1$, the classical matrix for $γ > 1$, and for $γ = 1$]] that of the <<periodic corrector||corrector on ever larger cells>>,")),
    inPhysics("scalar", withTerm(equation('(ι/ε)^2 Δ^2 χ_j − "div" (A (∇χ_j + e_j)) = 0,', AVERAGE)), withoutTerm(equation('−"div" (A (∇χ_j + e_j)) = 0,', AVERAGE))),
    inPhysics(
      "elasticity",
      withTerm(equation('−"div" (σ_j − (ι/ε)^2 "div" (C ∇e(χ_j))) = 0,', ELASTIC_AVERAGE)),
      withoutTerm(equation('−"div" ~ σ_j = 0,', ELASTIC_AVERAGE)),
      paragraph("Here $e_j$ is a unit strain, and $e(χ_j)$ the strain of the corrector."),
    ),
  ],

  // These set the budget's cell, and three dimensions have no budget.
  idleInputs: (problem) => (isSpatial(problem) ? ["cell.h", "cell.boundary", "cell.element"] : []),

  // The budget solves the cell with its causes of error taken away one by one.
  seconds: ({ seconds, spatial }) => Math.max(seconds.limit, spatial ? 0 : 3 * seconds.cell),

  exportable: ({ budget, budgetWarnings, ...limit }) => [
    { label: "the limit", command: "limit", result: { ...limit, warnings: limit.warnings.filter((warning) => !budgetWarnings.includes(warning)) } },
    ...(!budget || budget instanceof Error ? [] : [{ label: "the budget", command: "budget" as const, result: budget }]),
  ],

  panelOf: (warning, { budgetWarnings }) => (budgetWarnings.includes(warning) ? "budget" : "matrix"),

  mount({ signal }) {
    const coefficient = new FieldPlot(signal, { name: "The coefficient", components: ENTRIES, colors: "material" });
    const corrector = new FieldPlot(signal, { name: "The corrector", components: CORRECTORS, colors: "signed", contours: true });
    const [matrices, bounds, budget] = [new LimitTable(), new BoundsPanel(), new BudgetTable()];
    const deformed = new DeformedCell(signal, "<<One period||A window of the medium>>");
    const constants = new ConstantsPanel("The constants of the limit, to the digits that its error allows.");
    const [directions, peaks, solid] = [new DirectionPlot(), new PeaksPanel(), new SolidPanel()];
    const space = new SpacePanels(signal);
    const { phase, slices, anisotropy, fractions } = space.panels;
    const panels = {
      coefficient: figure(wording("The coefficient $A$ over <<one period||a window of the medium>>.", "The stiffness $C$ over <<one period||a window of the medium>>."), coefficient.element),
      corrector: onlyIn("scalar", figure("The <<periodic||window’s>> corrector [[$χ_j$ at this $ι/ε$.||$χ_j$.]]", corrector.element)),
      deformed: deformed.element,
      phase,
      slices,
      constants: constants.element,
      matrix: tablePanel("The limit, to the digits that its error allows.", matrices.element),
      solid: solid.element,
      fractions,
      anisotropy,
      bounds: bounds.element,
      directions: onlyIn("elasticity", figure(YOUNG_CAPTION, directions.element)),
      peaks: peaks.element,
      budget: wide(tablePanel(wording("The error budget: why the cell’s $A_H$ is not $Ā$. Sizes are Frobenius norms, relative to $Ā$."), budget.element)),
    };
    for (const flat of [panels.coefficient, panels.corrector, panels.deformed, panels.peaks, panels.budget]) onlyOn("triangles", flat);
    return {
      panels,
      reset() {
        space.reset();
        return false;
      },
      async solve(problem, { signal, onProgress }, { spatial }) {
        if (spatial) return withoutBudget(problem, { signal, onProgress });
        const [limit, budget] = await (hasPeriod(problem) ? together : inTurn)(problem, { signal, onProgress });
        const budgetWarnings = budget instanceof Error ? [] : budget.warnings.filter((warning) => !limit.warnings.includes(warning));
        return { ...limit, budget, budgetWarnings, warnings: [...limit.warnings, ...budgetWarnings] };
      },
      show(outcome, pinned) {
        const { result, problem, description } = outcome;
        matrices.show(result, description.regime, pinned?.result);
        constants.show(outcome, pinned?.result);
        solid.show(result);
        bounds.show(result);
        budget.show(result.budget, pinned?.result.budget, result.image);
        space.show(outcome);
        if (result.physics === "elasticity") directions.show(result, pinned?.result);
        if (!result.fields) return;
        const data = { samples: result.fields.samples, mesh: result.fields, hasVoids: description.hasVoids };
        coefficient.show({ ...data, size: largestEntry(result.effective) });
        if (result.physics === "scalar") return corrector.show({ ...data, size: 1 });
        deformed.show(result.fields, problem, description.hasVoids);
        peaks.show(result.peaks ?? [], outcome, pinned?.result.peaks);
      },
    };
  },
};
