import { loadCore } from "../../solver/core.ts";
import { withValue, type Json, type JsonObject, type Problem } from "../../state/problem.ts";
import { Control } from "../../views/inputs/control.ts";
import type { Edit } from "../../views/inputs/controls.ts";
import type { Input } from "../../views/inputs/table.ts";
import { button, h } from "../../views/parts/dom.ts";
import { pathOf } from "../../views/parts/fault.ts";
import { percent, short } from "../../views/parts/numbers.ts";
import { phasesOf } from "./propose.ts";
import { levelBetween } from "./threshold.ts";
import { valuesOf } from "./values.ts";

/** From dark to light and then round again, after Okabe and Ito's palette for colour-blind readers. */
const COLORS = ["#17456e", "#f2c14e", "#009e73", "#d55e00", "#8fd0f5", "#cc79a7", "#555555", "#f4f1e8"];
/** A pore's A, against the largest of the others, as docs/images.md advises. */
const PORE = 1e-6;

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

/** Each phase of an image or a mesh: its colour on the map, its share of the area and its A. */
export class PhaseList {
  readonly element = h("ol", { class: "phases", "aria-label": "Phases" });
  private readonly lines: Line[] = [];
  private problem: Problem = {};

  constructor(private readonly onEdit: (edit: Edit) => void) {}

  show(problem: Problem, fractions: number[]): void {
    const phases = phasesOf((this.problem = problem));
    for (const { element } of this.lines.splice(phases.length)) element.remove();
    phases.forEach(({ A }, index) => {
      const { about, control, input } = (this.lines[index] ??= this.createLine(index));
      const share = index in fractions ? [h("b", { class: "fraction" }, percent(fractions[index], 4)), " "] : [];
      about.replaceChildren(...share, describeKey(phases, index));
      control.show(input, A, { problem, sweeps: new Map() });
    });
  }

  /** Shows the error under the A that it names, and takes any other away. */
  blame(error?: Error): void {
    for (const { control, input } of this.lines) control.showError(error && pathOf(error).startsWith(input.key) ? error : undefined);
  }

  private createLine(index: number): Line {
    const input: Input = { key: `material.phases[${index}].A`, name: `Phase ${index + 1}`, symbol: "A", kind: "matrix", help: "" };
    const control = new Control(input, (value) => this.set(index, value ?? ""));
    const [swatch, about] = [h("span", { class: "swatch" }), h("span", { class: "about" })];
    swatch.style.background = colorOf(index);
    const pore = button("Pore", () => void this.makePore(index), { "aria-label": `Make phase ${index + 1} a pore`, title: "Gives it a small A" });
    const element = h("li", {}, swatch, control.element, about, pore);
    this.element.append(element);
    return { element, about, control, input };
  }

  private set(index: number, A: Json): void {
    const phases = phasesOf(this.problem).map((phase, place) => (place === index ? { ...phase, A } : phase));
    this.onEdit({ problem: withValue(this.problem, "material.phases", phases), key: `material.phases[${index}].A`, dragging: false });
  }

  private async makePore(index: number): Promise<void> {
    const others = phasesOf(this.problem).flatMap(({ A }, place) => (place === index ? [] : [A].flat(2)));
    const sizes = valuesOf(await loadCore(), this.problem, others).filter((size) => size > 0);
    this.set(index, Number((PORE * (sizes.length > 0 ? Math.max(...sizes) : 1)).toPrecision(1)));
  }
}
