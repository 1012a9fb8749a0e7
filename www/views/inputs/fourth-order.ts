import type { Description } from "../../solver/description.ts";
import { isOfFormulas, isSpatial } from "../../state/laws.ts";
import { without, type JsonObject, type Problem } from "../../state/problem.ts";
import { h, update } from "../parts/dom.ts";
import { FOURTH_ORDER_KEYS } from "../parts/order.ts";
import { Control } from "./control.ts";
import { Controls, type Edit } from "./controls.ts";
import type { Input } from "./table.ts";

const OFF = "off";
const AS_LENGTH = "by a length";
const AS_POWER = "by a power of ε";
/** The ι/ε that the term starts with: enough to change the matrix, and far from making it the mean. */
const FIRST_RATIO = 0.05;

const SWITCH: Input = {
  key: "fourth-order", name: "Fourth-order term", kind: "choice", fallback: OFF, choices: [OFF, AS_LENGTH, AS_POWER],
  help: "Smooths $u$ over a length of the material’s own, so that the pattern’s size matters.",
};

/** One control switches the term on, and says how ι is given. Only the inputs for that way are shown, so that none undoes another. */
export class FourthOrder {
  private readonly choice = new Control(SWITCH, (way) => this.choose(String(way)));
  private readonly length: Controls;
  private readonly power: Controls;
  readonly element: HTMLElement;
  private problem: Problem = {};
  private description?: Description;

  /** `keys` are those of the three inputs that are offered. */
  constructor(
    private readonly onEdit: (edit: Edit) => void,
    keys = FOURTH_ORDER_KEYS,
  ) {
    this.length = new Controls(["iota"], onEdit);
    this.power = new Controls(["gamma", "mu"].filter((key) => keys.includes(key)), onEdit);
    this.element = h("div", { class: "fourth-order" }, h("div", { class: "controls" }, this.choice.element), this.length.element, this.power.element);
  }

  show(problem: Problem): void {
    this.problem = problem;
    const hasLength = "iota" in problem;
    const hasPower = "gamma" in problem || "mu" in problem;
    this.choice.show(SWITCH, hasPower ? AS_POWER : hasLength ? AS_LENGTH : OFF, { problem, sweeps: new Map() });
    // In three dimensions the term is refused on jumps.
    update(this.element, { hidden: isSpatial(problem) && !isOfFormulas(problem) && !hasLength && !hasPower });
    update(this.length.element, { hidden: !hasLength });
    update(this.power.element, { hidden: !hasPower });
    for (const controls of [this.length, this.power]) controls.show(problem);
  }

  accept(description: Description): void {
    this.description = description;
    for (const controls of [this.length, this.power]) controls.accept(description);
  }

  refuse(error: Error): void {
    for (const controls of [this.length, this.power]) controls.refuse(error);
  }

  /** Changing the way keeps ι. */
  private choose(way: string): void {
    const ratio = this.description?.ratio || FIRST_RATIO;
    const rounded = (value: number) => Number(value.toPrecision(12));
    const length: JsonObject = { iota: this.description ? rounded(ratio * this.description.epsilon) : `${ratio}*epsilon` };
    const keys = way === AS_POWER ? { gamma: 1, mu: rounded(ratio) } : way === AS_LENGTH ? length : {};
    this.onEdit({ problem: { ...without(this.problem, FOURTH_ORDER_KEYS), ...keys }, key: SWITCH.key, dragging: false, isStep: true });
  }
}
