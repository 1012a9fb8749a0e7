import type { Histogram, PhaseKey } from "../../solver/image.ts";
import { h, svg } from "../../views/parts/dom.ts";
import { short } from "../../views/parts/numbers.ts";

/** The slider's steps over a range that is not of whole numbers. */
const STEPS = 1000;

/** Where two phases part, on the histogram's scale. Undefined unless both are greys. */
export function levelBetween(phases: PhaseKey[], isWhole: boolean): number | undefined {
  const levels = phases.map((key) => {
    if ("value" in key) return key.value;
    return /^#(..)\1\1$/.test(key.color) ? parseInt(key.color.slice(1, 3), 16) : NaN;
  });
  const middle = (levels[0] + levels[1]) / 2;
  if (levels.length !== 2 || Number.isNaN(middle)) return undefined;
  return isWhole ? Math.floor(middle) : Number(middle.toPrecision(7));
}

/** An image's histogram in the data's own range, with a threshold that is slid along it or typed. */
export class ThresholdInput {
  private readonly bars = svg("path");
  private readonly mark = svg("line", { y1: 0, y2: 1 });
  private readonly chart = svg("svg", { class: "histogram", viewBox: "0 0 1 1", preserveAspectRatio: "none", role: "img" }, this.bars, this.mark);
  private readonly slider = h("input", { type: "range", "aria-label": "Grey threshold, slider" });
  private readonly number = h("input", { type: "text", inputmode: "decimal", placeholder: "none", "aria-label": "Grey threshold" });
  private readonly least = h("span");
  private readonly most = h("span");
  private readonly error = h("p", { class: "error", role: "status" });
  private readonly label = h("label", {}, "Grey threshold ", this.number);
  private readonly scale = h("p", { class: "scale" }, this.least, this.label, this.most);
  readonly element = h("div", { class: "threshold" }, this.chart, this.slider, this.scale, this.error);
  private histogram?: Histogram;

  constructor(private readonly onThreshold: (level: number) => void) {
    // Sorting a large image's pixels is slow, so only the mark follows a slider that is held.
    this.slider.addEventListener("input", () => this.showLevel(this.slidLevel()));
    this.slider.addEventListener("change", () => onThreshold(this.slidLevel()));
    this.number.addEventListener("change", () => this.typed());
  }

  showHistogram(histogram: Histogram): void {
    const { counts, isWhole, range: [least, most] } = (this.histogram = histogram);
    this.element.hidden = !(least < most);
    // The square root keeps a phase with few pixels in sight.
    const tallest = Math.sqrt(Math.max(1, ...counts));
    const tops = counts.map((count, bin) => `V${1 - Math.sqrt(count) / tallest}H${(bin + 1) / counts.length}`);
    this.bars.setAttribute("d", `M0 1${tops.join("")}V1Z`);
    this.least.textContent = short(least, 6);
    this.most.textContent = short(most, 6);
    this.chart.setAttribute("aria-label", `The histogram of the greys, from ${this.least.textContent} to ${this.most.textContent}`);
    Object.assign(this.slider, { min: least, max: isWhole ? most - 1 : most, step: isWhole ? 1 : (most - least) / STEPS });
  }

  showPhases(phases: PhaseKey[]): void {
    // A threshold makes two phases, so it would undo a choice of more.
    for (const part of [this.slider, this.label]) part.hidden = phases.length > 2;
    const level = levelBetween(phases, this.histogram?.isWhole ?? true);
    if (level !== undefined) this.slider.valueAsNumber = level;
    this.showLevel(level);
  }

  private slidLevel(): number {
    return Number(this.slider.valueAsNumber.toPrecision(this.histogram?.isWhole ? 15 : 7));
  }

  private showLevel(level: number | undefined): void {
    this.number.value = String(level ?? "");
    this.report("");
    this.mark.setAttribute("visibility", level === undefined ? "hidden" : "visible");
    if (level === undefined || !this.histogram) return;
    const [least, most] = this.histogram.range;
    const width = this.histogram.isWhole ? 1 : 0;
    for (const end of ["x1", "x2"]) this.mark.setAttribute(end, String((level - least + width) / (most - least + width || 1)));
  }

  private typed(): void {
    const [least, most] = this.histogram?.range ?? [];
    const level = this.number.value.trim() === "" ? NaN : Number(this.number.value.replace("−", "-"));
    if (least === undefined || most === undefined) return;
    if (level >= least && level < most) this.onThreshold(level);
    else this.report(`The threshold must be a number from ${short(least, 6)} to below ${short(most, 6)}, with a point for decimals.`);
  }

  private report(message: string): void {
    this.error.textContent = message;
    this.number.setAttribute("aria-invalid", String(message !== ""));
  }
}
