import type { Chart, SweepChoices } from "../../solver/chart.ts";
import type { Core } from "../../solver/core.ts";
import type { SweepResult, Tensor } from "../../solver/results.ts";
import { ChartPlot } from "../parts/chart.ts";
import { h, toggle, update } from "../parts/dom.ts";
import { labelOfQuantity, QUANTITIES } from "./quantities.ts";

type Table = SweepResult<Tensor>;

const AUTOMATIC = "automatic";

function list(choice: string, label: string, options: Record<string, string>): HTMLSelectElement {
  const items = Object.entries({ [AUTOMATIC]: AUTOMATIC, ...options }).map(([value, text]) => h("option", { value }, text));
  return h("select", { "aria-label": label, "data-choice": choice }, ...items);
}

/** A choice that a result does not offer is kept for one that does. Meanwhile the chart is the automatic one. */
function offer(select: HTMLSelectElement, isOffered: (value: string) => boolean): void {
  for (const option of [...select.options].slice(1)) update(option, { hidden: !isOffered(option.value), disabled: !isOffered(option.value) });
}

const chosen = ({ selectedOptions: [option] }: HTMLSelectElement) => (option.value === AUTOMATIC || option.disabled ? undefined : option.value);

/** The core's chart of a sweep, with the lists that say what it draws. */
export class SweepChart {
  readonly element: HTMLElement;
  private readonly plot: ChartPlot;
  private readonly quantity = list("quantity", "What is drawn", QUANTITIES);
  private readonly against = list("against", "What it is drawn against", { values: "what varies", fraction: "volume fraction" });
  private isLog = false;

  constructor(signal: AbortSignal, onChoice: () => void) {
    this.plot = new ChartPlot(signal);
    const setLog = (pressed: boolean) => {
      this.isLog = pressed;
      onChoice();
    };
    for (const select of [this.quantity, this.against]) select.addEventListener("change", onChoice);
    const choices = h("p", { class: "drawn" }, h("label", {}, "Draw ", this.quantity), h("label", {}, "against ", this.against), toggle("Log axes", false, setLog, "log"));
    this.element = h("div", {}, choices, this.plot.element);
  }

  get choices(): SweepChoices {
    const against = chosen(this.against);
    return { quantity: chosen(this.quantity), againstShare: against === undefined ? undefined : against === "fraction", log: this.isLog };
  }

  /** Gives the name of the quantity that is drawn. */
  show({ sweepChart }: Core, table: Table, pinned?: Table): string {
    offer(this.quantity, (name) => table.quantities.some((own) => own.name === name));
    offer(this.against, (against) => against === "values" || table.shares.flat().some((share) => share !== null));
    const { chart, quantity: name, againstShare } = sweepChart(table, this.choices);
    update(this.quantity.options[0], { textContent: chosen(this.quantity) ? AUTOMATIC : `${AUTOMATIC}: ${labelOfQuantity(name)}` });
    if (pinned) addPinned(chart, sweepChart(pinned, { ...this.choices, quantity: name, againstShare }).chart);
    const curves = chart.series.map(({ label }) => label).filter(Boolean);
    this.plot.show(chart, `A chart of ${chart.y.label} against ${chart.x.label}: ${curves.join("; ")}. The table has the numbers.`);
    return name;
  }
}

/** The pinned entries alone, without their bars and bounds, if they have the same axes. */
function addPinned(chart: Chart, pinned: Chart): void {
  if (pinned.x.label !== chart.x.label || pinned.y.label !== chart.y.label) return;
  const points = pinned.series.filter(({ style }) => style === "marks" || style === "both").flatMap((series) => series.points);
  chart.series.push({ label: "pinned", points, style: "marks", color: 1 + Math.max(...chart.series.map(({ color = 0 }) => color)) });
}
