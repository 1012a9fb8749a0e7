import type { Description } from "../../solver/description.ts";
import { ProblemError } from "../../solver/errors.ts";
import { same, type Json } from "../../state/problem.ts";
import { h, uniqueId, update } from "../parts/dom.ts";
import { explain, pathOf } from "../parts/fault.ts";
import { math, prose } from "../parts/math.ts";
import type { Input } from "./table.ts";
import type { Surroundings, Widget } from "./widget.ts";
import { widgets } from "./widgets.ts";

/** One input on the page: its name and symbol, its editor, a slider if it has a range, its help and its error. */
export class Control {
  readonly element: HTMLElement;
  private readonly widget: Widget;
  private readonly slider: HTMLInputElement;
  private readonly error = h("p", { class: "error", id: uniqueId() });
  private readonly help = h("p", { class: "help", id: uniqueId() });
  private readonly name = h("span", { class: "name" });
  private faulty?: HTMLElement;
  private isHeld = false;

  constructor(
    private input: Input,
    private readonly emit: (value: Json | undefined, dragging: boolean, isStep?: boolean) => void,
  ) {
    this.widget = widgets[input.kind](input, (value, isStep) => emit(value, false, isStep));
    this.slider = h("input", { type: "range", "aria-label": `${input.name}, slider` });
    this.slider.addEventListener("pointerdown", () => (this.isHeld = true));
    this.slider.addEventListener("input", () => this.isHeld && this.slide());
    this.slider.addEventListener("change", () => {
      this.isHeld = false;
      this.slide();
    });
    this.slider.addEventListener("keydown", () => (this.isHeld = false));
    for (const end of ["pointerup", "pointercancel"]) this.slider.addEventListener(end, () => (this.isHeld = false));

    this.writeName(input);
    this.name.addEventListener("click", () => this.widget.fieldAt([]).focus());
    this.help.append(...prose(input.help));
    this.element = h("div", { class: "input", "data-key": input.key, "data-kind": input.kind });
    this.element.append(this.name, this.widget.element, this.slider, this.help, this.error);
  }

  get kind(): Input["kind"] {
    return this.input.kind;
  }

  /** Whether it can show this version of its input. An editor is made for one kind, name, default, and set of choices and labels. */
  fits(input: Input): boolean {
    return (["kind", "name", "fallback", "choices", "labels"] as const).every((property) => same(input[property], this.input[property]));
  }

  /** Whether a refusal at this path is about what the control edits. A phase has other keys too, such as a shape's radius. */
  holds(path: string): boolean {
    const key = this.input.key.replace(/\.value$/, "");
    if (!path.startsWith(key)) return false;
    return (this.kind === "phase" ? /^($|\[|\.(A|C|name)\b)/ : /^($|[.[])/).test(path.slice(key.length));
  }

  show(input: Input, value: Json | undefined, surroundings: Surroundings, description?: Description): void {
    if (input.help !== this.input.help) this.help.replaceChildren(...prose(input.help));
    if (input.symbol !== this.input.symbol) this.writeName(input);
    const { slider } = (this.input = input);
    this.widget.show(value, { ...surroundings, key: input.key });
    for (const field of this.element.querySelectorAll(":is(textarea, select, input):not([aria-describedby])")) field.setAttribute("aria-describedby", `${this.error.id} ${this.help.id}`);
    update(this.slider, { hidden: !slider });
    if (!slider) return;
    update(this.slider, { min: String(slider.min), max: String(slider.max), step: String(slider.step), ariaValueText: value === undefined ? null : String(value) });
    if (description && !this.isHeld) update(this.slider, { valueAsNumber: Math.max(slider.min, slider.position(description) ?? slider.min) });
  }

  showError(error: Error | undefined): void {
    if (this.faulty) this.error.replaceChildren();
    this.faulty?.removeAttribute("aria-invalid");
    this.faulty = undefined;
    if (!error) return;
    this.faulty = this.widget.fieldAt(pathOf(error).slice(this.input.key.length).match(/[^.[\]]+/g) ?? []);
    this.faulty.setAttribute("aria-invalid", "true");
    const position = error instanceof ProblemError && !["sweep", "points"].includes(this.input.kind) ? error.position : undefined;
    if (position !== undefined && this.faulty instanceof HTMLTextAreaElement) this.error.append(excerpt(this.faulty.value, position));
    this.error.append(explain(error));
  }

  private writeName({ name, symbol }: Input): void {
    this.name.replaceChildren(name, ...(symbol ? [" ", math(symbol)] : []));
  }

  private slide(): void {
    this.emit(this.input.slider?.value(this.slider.valueAsNumber), this.isHeld);
  }
}

/** The formula about its fault, which is marked. */
function excerpt(formula: string, position: number): HTMLElement {
  const characters = [...formula];
  const part = (from: number, to: number) => characters.slice(Math.max(0, from), to).join("");
  const before = (position > 18 ? "…" : "") + part(position - 18, position);
  const after = part(position + 1, position + 12) + (characters.length > position + 12 ? "…" : "");
  return h("code", {}, before, h("mark", {}, characters[position] ?? "\u00a0"), after);
}
