import type { Description } from "../solver/description.ts";
import { dimensionOf, isOfFormulas, isSpatial } from "../state/laws.ts";
import type { Problem } from "../state/problem.ts";
import { Controls, type Edit } from "../views/inputs/controls.ts";
import { FourthOrder } from "../views/inputs/fourth-order.ts";
import { materialInputs, scaleInputs } from "../views/inputs/table.ts";
import { h } from "../views/parts/dom.ts";
import type { View } from "../views/view.ts";
import { ShapeEditor } from "./material/shapes.ts";
import { newParameter } from "./new-parameter.ts";

/** Three dimensions have no large scale, and there only a formula feels the size of its period. What is set stays in reach. */
function isIdleSection(heading: string, problem: Problem): boolean {
  const isScaleFree = !isOfFormulas(problem) && !scaleInputs.some((key) => key in problem);
  return isSpatial(problem) && (heading === "Large scale" || (heading === "Scales" && isScaleFree));
}

/** The inputs that bear on one view, under headings. */
export class Form {
  readonly element = h("div", { class: "form" });
  private readonly groups: (Controls | FourthOrder)[];
  private readonly shapes: ShapeEditor;
  /** Each heading, with the element of its inputs. */
  private readonly parts = new Map<string, HTMLElement[]>();
  private readonly offersDimension: boolean;
  private problem: Problem = {};

  constructor(
    private readonly view: View,
    onEdit: (edit: Edit) => void,
  ) {
    this.shapes = new ShapeEditor(onEdit);
    const within = (...sections: string[]) => view.inputs.filter((key) => sections.includes(key.split(".")[0]));
    // An image's tiling stands beside its picture.
    const material = materialInputs.filter((key) => key !== "material.tiling");
    material.splice(material.indexOf("plane") + 1, 0, "dimension");
    this.offersDimension = view.inputs.includes("dimension");
    const sections = {
      Study: within("study", "material").filter((key) => !materialInputs.includes(key)),
      Sweep: within("sweep"),
      Material: material,
      Scales: ["epsilon"],
      "Large scale": within("macro", "direct"),
      Cell: within("cell"),
      Document: ["title"],
    };
    this.groups = Object.entries(sections).flatMap(([heading, keys]) => {
      if (keys.length === 0) return [];
      const controls = new Controls(keys, onEdit, view.sides);
      const parts = [h("h2", {}, heading), controls.element];
      this.element.append(...parts);
      this.parts.set(heading, parts);
      if (keys === material) this.element.append(newParameter(() => this.problem, onEdit), this.shapes.element);
      if (heading !== "Scales") return [controls];
      const fourthOrder = new FourthOrder(onEdit);
      this.element.append(fourthOrder.element);
      return [controls, fourthOrder];
    });
  }

  show(problem: Problem): void {
    this.problem = problem;
    for (const group of this.groups) group.show(problem);
    this.shapes.show(problem);
    for (const [heading, parts] of this.parts) for (const part of parts) part.hidden = isIdleSection(heading, problem);
    const idle = this.view.idleInputs?.(problem) ?? [];
    for (const input of this.element.querySelectorAll<HTMLElement>(".input[data-key]")) input.classList.toggle("idle", idle.includes(String(input.dataset.key).replace(/\.value$/, "")));
    // A view that is for two dimensions refuses three, so it has the input while there is something to mend.
    this.element.querySelector('[data-key="dimension"]')?.toggleAttribute("hidden", !this.offersDimension && dimensionOf(problem) === 2);
  }

  accept(description: Description): void {
    for (const group of this.groups) group.accept(description);
    this.shapes.blame();
  }

  refuse(error: Error): void {
    for (const group of this.groups) group.refuse(error);
    this.shapes.blame(error);
  }
}
