import { presets } from "../presets/index.ts";
import { same, type Problem } from "../state/problem.ts";
import { button, h } from "../views/parts/dom.ts";

/** The examples, and a button for each action. */
export class Toolbar {
  readonly element: HTMLElement;
  private readonly examples = h("select", { "aria-label": "Example" }, h("option", { value: "", disabled: "" }, "Examples"));

  constructor(onPreset: (problem: Problem) => void, actions: Record<string, () => void>) {
    this.examples.append(...Object.entries(presets).map(([name, { title }]) => h("option", { value: name }, String(title))));
    this.examples.addEventListener("change", () => onPreset(presets[this.examples.value]));
    const buttons = Object.entries(actions).map(([label, action]) => button(label, action));
    this.element = h("div", { class: "toolbar" }, h("span", { class: "brand" }, "twoscale"), this.examples, ...buttons);
  }

  show(problem: Problem): void {
    this.examples.value = Object.keys(presets).find((name) => same(presets[name], problem)) ?? "";
  }
}
