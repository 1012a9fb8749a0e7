import type { Histogram, ImageOptions, PhaseKey } from "../../solver/image.ts";
import { h } from "../../views/parts/dom.ts";
import { ThresholdInput } from "./threshold.ts";

/** The core proposes no more. */
export const MOST_PHASES = 8;

export type Sorting = Pick<ImageOptions, "count" | "threshold">;

/** How pixels or voxels are sorted: into a number of phases, or by a threshold. */
export class SortingInput {
  readonly element: HTMLElement;
  private readonly count = h("select", { "aria-label": "Number of phases" });
  private readonly threshold: ThresholdInput;

  constructor(onSorting: (how: Sorting) => void) {
    this.threshold = new ThresholdInput((threshold) => onSorting({ threshold }));
    this.count.addEventListener("change", () => onSorting({ count: Number(this.count.value) }));
    this.element = h("div", {}, h("p", { class: "choices" }, h("label", {}, "Phases ", this.count)), this.threshold.element);
  }

  /** Without a histogram, the last one stays. */
  show(phases: PhaseKey[], histogram?: Histogram): void {
    const offered = Array.from({ length: MOST_PHASES - 1 }, (_, index) => index + 2);
    const counts = [...new Set([...offered, phases.length])].sort((first, second) => first - second);
    this.count.replaceChildren(...counts.map((count) => h("option", {}, String(count))));
    this.count.value = String(phases.length);
    if (histogram) this.threshold.showHistogram(histogram);
    this.threshold.showPhases(phases);
  }
}
