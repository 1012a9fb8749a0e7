import type { Description } from "../solver/description.ts";
import type { Problem } from "../state/problem.ts";
import { Controls, type Edit } from "../views/inputs/controls.ts";
import { FourthOrder } from "../views/inputs/fourth-order.ts";
import { h } from "../views/parts/dom.ts";
import { FOURTH_ORDER_KEYS } from "../views/parts/order.ts";
import type { View } from "../views/view.ts";

/** The inputs that a tag names. If it names both ways to give ι, they come under the workbench's switch, so that neither undoes the other. */
export class ReaderInputs {
  readonly element = h("div", { class: "controls" });
  private readonly groups: (Controls | FourthOrder)[];

  constructor(names: string[], { sides }: View, onEdit: (edit: Edit) => void) {
    const isOfTerm = (name: string) => FOURTH_ORDER_KEYS.includes(name);
    const group = (some: string[]) => new Controls(some, onEdit, sides);
    const first = names.findIndex(isOfTerm);
    const hasBothWays = names.includes("iota") && (names.includes("gamma") || names.includes("mu"));
    this.groups = hasBothWays
      ? [group(names.slice(0, first)), new FourthOrder(onEdit, names), group(names.slice(first).filter((name) => !isOfTerm(name)))]
      : [group(names)];
    this.element.append(...this.groups.map(({ element }) => element));
  }

  show(problem: Problem): void {
    for (const group of this.groups) group.show(problem);
  }

  accept(description: Description): void {
    for (const group of this.groups) group.accept(description);
  }

  refuse(error: Error): void {
    for (const group of this.groups) group.refuse(error);
  }
}
