import type { Description } from "../../solver/description.ts";
import { letterOf } from "../../state/laws.ts";
import { valueAt, withValue, type Problem } from "../../state/problem.ts";
import { h } from "../parts/dom.ts";
import { pathOf } from "../parts/fault.ts";
import { Control } from "./control.ts";
import { parameterInputs } from "./parameters.ts";
import { adapted, inputNamed, type Input } from "./table.ts";
import { startsFor } from "./variable.ts";

export interface Edit {
  problem: Problem;
  key: string;
  /** Whether a slider is still held. */
  dragging: boolean;
  /** Whether it is a step of the history by itself, however soon another edit of this key follows. */
  isStep?: boolean;
}

/** Inputs without a dot in their key, which older problems may have as names of parameters. */
const LATER_KEYS = ["physics", "plane", "dimension"];

/** A form for some of a problem's inputs. An edit changes its own key, and keeps all that the form does not show. */
export class Controls {
  readonly element = h("div", { class: "controls" });
  private controls = new Map<string, Control>();
  private problem: Problem = {};
  private description?: Description;

  /** `names` are keys of the table, names of parameters, or `parameters` for all of those. `sides` are those of a view that has its own. */
  constructor(
    private readonly names: string[],
    private readonly onEdit: (edit: Edit) => void,
    private readonly sides?: string[],
  ) {}

  show(problem: Problem): void {
    this.problem = problem;
    this.refresh();
  }

  /** The problem proved sound: errors go, and sliders move to its numbers. */
  accept(description: Description): void {
    this.description = description;
    this.refresh(description);
    for (const control of this.controls.values()) control.showError(undefined);
  }

  /** Shows the error under the input that it names, if that is one of these. */
  refuse(error: Error): void {
    const path = pathOf(error) === "material" ? `material.${letterOf(this.problem)}` : pathOf(error);
    const holders = [...this.controls].filter(([, control]) => control.holds(path)).map(([key]) => key);
    const [blamed] = holders.sort((first, second) => second.length - first.length);
    for (const [key, control] of this.controls) control.showError(key === blamed ? error : undefined);
  }

  private refresh(fresh?: Description): void {
    const parameters = parameterInputs(this.problem, this.description);

    // A parameter that is named like an input of elasticity is still the parameter.
    const named = (name: string) => (LATER_KEYS.includes(name) && parameters.some(({ parameter }) => parameter === name) ? undefined : inputNamed(name));
    const chosen = this.names
      .flatMap((name) => named(name) ?? parameters.filter(({ parameter }) => name === "parameters" || name === parameter))
      .filter((input) => input.appliesTo?.(this.problem) ?? true)
      .map((input) => adapted(input, this.problem));
    const before = this.controls;
    const kept = (input: Input) => (before.get(input.key)?.fits(input) ? before.get(input.key) : undefined);
    this.controls = new Map(chosen.map((input) => [input.key, kept(input) ?? this.create(input)]));
    for (const input of chosen) {
      const problem = input.completed?.(this.problem) ?? this.problem;
      const sweeps = input.kind === "sweep" ? startsFor(input.key, problem, parameters) : new Map();
      this.controls.get(input.key)?.show(input, input.read?.(problem) ?? valueAt(problem, input.key), { problem, sweeps, sides: this.sides }, fresh);
    }

    // Controls that stay are not moved, for that would take the focus from them.
    for (const [key, control] of before) if (this.controls.get(key) !== control) control.element.remove();
    [...this.controls.values()].forEach(({ element }, index) => {
      const present = this.element.children[index] ?? null;
      if (present !== element) this.element.insertBefore(element, present);
    });
  }

  private create(input: Input): Control {
    const { key, empty, replaces = [], write = (value) => value } = input;
    return new Control(input, (value, dragging, isStep) => {
      let problem = withValue(input.completed?.(this.problem) ?? this.problem, key, value === undefined ? empty : write(value));
      if (value !== undefined) for (const rival of replaces) problem = withValue(problem, rival, undefined);
      this.onEdit({ problem, key, dragging, isStep: isStep || key === "physics" || key === "material.periodic" });
    });
  }
}
