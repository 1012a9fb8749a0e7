import { asPhase } from "../../state/laws.ts";
import { withValue, type JsonObject, type Problem } from "../../state/problem.ts";
import { Control } from "../../views/inputs/control.ts";
import type { Edit } from "../../views/inputs/controls.ts";
import { adapted, phaseInput, type Input } from "../../views/inputs/table.ts";
import { h } from "../../views/parts/dom.ts";
import { pathOf } from "../../views/parts/fault.ts";
import { percent, short } from "../../views/parts/numbers.ts";
import { phasesOf } from "./propose.ts";
import { levelBetween } from "./threshold.ts";

/** From dark to light and then round again, after Okabe and Ito's palette for colour-blind readers. */
const COLORS = ["#17456e", "#f2c14e", "#009e73", "#d55e00", "#8fd0f5", "#cc79a7", "#555555", "#f4f1e8"];

export const colorOf = (phase: number): string => COLORS[phase % COLORS.length];

/** Which pixels or elements a phase has. Two values, or two greys, stand for the threshold between them. */
function describeKey(phases: JsonObject[], index: number): string {
  const { color, group, value } = phases[index];
  const grey = color === undefined ? undefined : levelBetween(phases.map((phase) => ({ color: String(phase.color) })), true);
  if (grey !== undefined) return `greys ${parseInt(String(color).slice(1, 3), 16) > grey ? "above" : "up to"} ${grey}`;
  if (value === undefined) return String(color ?? group ?? "");
  if (typeof value !== "number") return `value ${value}`;
  const other = phases.length === 2 ? phases[1 - index].value : undefined;
  return typeof other === "number" ? `values ${value < other ? "below" : "above"} ${short((value + other) / 2, 6)}` : `value ${short(value, 6)}`;
}

interface Line {
  element: HTMLElement;
  about: HTMLElement;
  control: Control;
  input: Input;
}

/** Each phase of an image or a mesh: its colour on the map, its share of the area and its coefficient. */
export class PhaseList {
  readonly element = h("ol", { class: "phases", "aria-label": "Phases" });
  private readonly lines: Line[] = [];
  private problem: Problem = {};

  constructor(private readonly onEdit: (edit: Edit) => void) {}

  show(problem: Problem, fractions: number[]): void {
    const phases = phasesOf((this.problem = problem));
    for (const { element } of this.lines.splice(phases.length)) element.remove();
    phases.forEach((phase, index) => {
      const { about, control, input } = (this.lines[index] ??= this.createLine(index));
      const share = index in fractions ? [h("b", { class: "fraction" }, percent(fractions[index], 4)), " "] : [];
      about.replaceChildren(...share, describeKey(phases, index));
      control.show(adapted(input, problem), phase, { problem, sweeps: new Map() });
    });
  }

  /** Shows the error under the phase that it names, and takes any other away. */
  blame(error?: Error): void {
    for (const { control } of this.lines) control.showError(error && control.holds(pathOf(error)) ? error : undefined);
  }

  private createLine(index: number): Line {
    const input = phaseInput(`material.phases[${index}]`, `Phase ${index + 1}`, `phase ${index + 1}`);
    const control = new Control(input, (phase, _, isStep) => {
      const phases = phasesOf(this.problem).map((other, place) => (place === index ? asPhase(phase) : other));
      this.onEdit({ problem: withValue(this.problem, "material.phases", phases), key: input.key, dragging: false, isStep });
    });
    const [swatch, about] = [h("span", { class: "swatch" }), h("span", { class: "about" })];
    swatch.style.background = colorOf(index);
    const element = h("li", {}, swatch, control.element, about);
    this.element.append(element);
    return { element, about, control, input };
  }
}
