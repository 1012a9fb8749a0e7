import { loadCore, type Core } from "../../solver/core.ts";
import { asBackground, asPhase, isSpatial, isVoid, lawsOf, letterOf } from "../../state/laws.ts";
import { FILE_KEYS } from "../../state/axes.ts";
import { stiffnessLike } from "../../state/moduli.ts";
import { hasPeriod } from "../../state/period.ts";
import { isObject, valueAt, withValue, without, type JsonObject, type Problem } from "../../state/problem.ts";
import { Control } from "../../views/inputs/control.ts";
import type { Edit } from "../../views/inputs/controls.ts";
import { adapted, phaseInput, type Input } from "../../views/inputs/table.ts";
import { setOptions } from "../../views/inputs/widget.ts";
import { button, h } from "../../views/parts/dom.ts";
import { pathOf } from "../../views/parts/fault.ts";
import { kindOf, KINDS } from "./shape-kinds.ts";
import { Sketch } from "./sketch.ts";
import { solidOf, SOLIDS } from "./solid-kinds.ts";
import { valuesOf } from "./values.ts";

/** More are not edited by hand, and would make every edit slow. */
const MOST_DRAWN = 200;
const CENTER: Input = { key: "center", name: "Centre of the shape", kind: "point", fallback: "0", help: "" };
const ANGLE: Input = { key: "angle", name: "Angle, in degrees", kind: "formula", fallback: "0", help: "" };
/** It edits the whole shape, and so has no key within it. */
const INSIDE = phaseInput("", "Inside the shape", "the shape");
/** A first shape's A, or its Young's modulus. */
const FIRST_COEFFICIENT = 10;
const HELP = "Drag a shape or its grips. Arrow keys move it, + and − size it, and Delete removes it. Lengths are in periods.";

/** Adds shapes to a material of formulas or of shapes, and edits them one at a time. */
export class ShapeEditor {
  readonly element = h("div", { class: "shapes" });
  private readonly sketch = new Sketch({ selected: (index) => this.select(index), changed: (index, shape, dragging) => this.replace(index, shape, "sketch", dragging) });
  private readonly chooser = h("select", { "aria-label": "The shape to edit" });
  private readonly fields = h("div", { class: "controls" });
  private readonly drawn: HTMLElement;
  /** Solids have no sketch. */
  private readonly sketched = h("div", {}, this.sketch.element, h("p", { class: "help" }, HELP));
  private readonly adders = Object.keys({ ...KINDS, ...SOLIDS }).map((kind) => ({ kind, adder: button(kind, () => this.add(kind), { "aria-label": `Add ${kind}` }) }));
  private controls = new Map<Input, Control>();
  private problem: Problem = {};
  private selected = 0;
  private core?: Core;
  private error?: Error;

  constructor(private readonly onEdit: (edit: Edit) => void) {
    const remove = button("Remove this shape", () => this.replace(this.selected, undefined, ""));
    this.drawn = h("div", {}, this.sketched, h("p", { class: "choices" }, this.chooser, remove), this.fields);
    this.chooser.addEventListener("change", () => this.select(this.chooser.selectedIndex));
    this.element.append(this.drawn, h("p", { class: "choices" }, "Add", ...this.adders.map(({ adder }) => adder)));
    void loadCore().then(
      (core) => {
        this.core = core;
        this.show(this.problem);
      },
      // The stage reports a core that does not load.
      () => {},
    );
  }

  private get shapes(): JsonObject[] {
    const shapes = valueAt(this.problem, "material.shapes");
    return Array.isArray(shapes) ? shapes.map((shape) => (isObject(shape) ? shape : {})) : [];
  }

  /** What lies between the shapes, or would if there were any. */
  private get background(): JsonObject {
    const material = isObject(this.problem.material) ? this.problem.material : {};
    const phase = material.background === undefined ? lawsOf(material) : asPhase(material.background);
    return Object.keys(phase).length > 0 ? phase : { A: 1 };
  }

  private get start(): number {
    return /corner/i.test(String(valueAt(this.problem, "material.origin"))) ? 0 : -0.5;
  }

  show(problem: Problem): void {
    this.problem = problem;
    const { shapes, core } = this;
    // Shapes are one period of a pattern.
    const isRefused = shapes.length === 0 && !hasPeriod(problem);
    this.element.hidden = isRefused || shapes.length > MOST_DRAWN || FILE_KEYS.some((key) => valueAt(problem, key) !== undefined);
    const areSolid = isSpatial(problem);
    for (const { kind, adder } of this.adders) adder.hidden = kind in SOLIDS !== areSolid;
    this.sketched.hidden = areSolid;
    this.drawn.hidden = shapes.length === 0;
    if (this.element.hidden || this.drawn.hidden || !core) return;
    this.selected = Math.min(this.selected, shapes.length - 1);
    const letter = letterOf(problem);
    const lawOf = (phase: JsonObject) => (isVoid(phase, letter) ? undefined : (phase[letter] ?? null));
    if (!areSolid) {
      this.sketch.show(shapes, this.selected, this.start, (formulas) => valuesOf(core, problem, formulas));
      this.sketch.paint(lawOf(this.background), shapes.map(lawOf));
    }
    const names = shapes.map(({ shape, name }, index) => `Shape ${index + 1}, ${name ?? shape}`);
    setOptions(this.chooser, names, names[this.selected]);

    const [shape, kind] = [shapes[this.selected], kindOf(shapes[this.selected])];
    const geometry = kind ? [CENTER, kind.size, ...(kind === KINDS.disc ? [] : [ANGLE])] : solidOf(shape)?.inputs;
    const inputs = geometry ? [...geometry, INSIDE] : [];
    const present = [...this.controls.keys()];
    if (inputs.length !== present.length || inputs.some((input, index) => input !== present[index])) {
      this.controls = new Map(inputs.map((input) => [input, this.createControl(input)]));
      this.fields.replaceChildren(...Array.from(this.controls.values(), ({ element }) => element));
    }
    for (const [input, control] of this.controls) control.show({ ...adapted(input, problem), key: this.pathOf(input) }, input === INSIDE ? shape : shape[input.key], { problem, sweeps: new Map() });
  }

  /** Shows the error under the input that it names, and takes any other away. */
  blame(error?: Error): void {
    this.error = error;
    for (const control of this.controls.values()) control.showError(error && control.holds(pathOf(error)) ? error : undefined);
  }

  private pathOf(input: Input): string {
    return `material.shapes[${this.selected}]${input === INSIDE ? "" : `.${input.key}`}`;
  }

  private createControl(input: Input): Control {
    return new Control(input, (value, _, isStep) => {
      const shape = input === INSIDE ? asPhase(value) : withValue(this.shapes[this.selected], input.key, value);
      this.replace(this.selected, shape, input.key, false, isStep);
    });
  }

  private select(index: number): void {
    this.selected = index;
    this.show(this.problem);
    this.blame(this.error);
  }

  private add(kind: string): void {
    const { shapes, start } = this;
    // Each a little off the last, so that none hides another.
    const isSolid = kind in SOLIDS;
    const center = (isSolid ? [0.3, 0.2, 0.1] : [0.3, 0.2]).map((step) => Number((start + ((0.5 + step * shapes.length) % 1)).toFixed(2)));
    this.selected = shapes.length;
    this.set([...shapes, { shape: kind, ...(kind !== "region" && { center }), ...(isSolid ? SOLIDS : KINDS)[kind].start, ...this.newLaws() }], { key: "material.shapes", dragging: false, isStep: true });
    this.focus();
  }

  private focus(): void {
    if (this.sketched.hidden) this.chooser.focus();
    else this.sketch.focus(this.selected);
  }

  /** A new shape is of the last one's material. The first has the coefficients that the material has, so that either physics stays sound. */
  private newLaws(): JsonObject {
    const last = this.shapes.at(-1);
    if (last) return lawsOf(last);
    const first: JsonObject = { A: FIRST_COEFFICIENT, C: stiffnessLike(FIRST_COEFFICIENT) };
    const letters = [...Object.keys(lawsOf(this.background)), letterOf(this.problem)];
    return Object.fromEntries(letters.map((letter) => [letter, first[letter]]));
  }

  /** `part` is what changed the shape. Only changes of one shape by one part run together in the history. */
  private replace(index: number, shape: JsonObject | undefined, part: string, dragging = false, isStep = !shape): void {
    const shapes = this.shapes.flatMap((other, place) => (place !== index ? [other] : shape ? [shape] : []));
    this.set(shapes, { key: `material.shapes[${index}].${part}`, dragging, isStep });
    if (shape) return;
    if (this.drawn.hidden) this.element.querySelector<HTMLElement>(":scope > .choices button:not([hidden])")?.focus();
    else this.focus();
  }

  /** The first shape makes the material's coefficients the background, and the last to go makes them its own again. */
  private set(shapes: JsonObject[], edit: Omit<Edit, "problem">): void {
    const rest = without(isObject(this.problem.material) ? this.problem.material : {}, ["A", "C", "background"]);
    const between = shapes.length > 0 || "packing" in rest ? { background: asBackground(this.background) } : lawsOf(this.background);
    const material = withValue({ ...between, ...rest }, "shapes", shapes.length > 0 ? shapes : undefined);
    this.onEdit({ problem: { ...this.problem, material }, ...edit });
  }
}
