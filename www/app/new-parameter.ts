import { valueAt, withValue, type Problem } from "../state/problem.ts";
import type { Edit } from "../views/inputs/controls.ts";
import { toFormula } from "../views/inputs/widget.ts";
import { h } from "../views/parts/dom.ts";
import { explain } from "../views/parts/fault.ts";
import { parseProblem } from "./files.ts";

/** Adds a parameter with a slider. The core judges it by itself first, for only the file can take it out again. */
export function newParameter(current: () => Problem, onEdit: (edit: Edit) => void): HTMLElement {
  const field = (label: string, value: string) => h("input", { "aria-label": `New slider: ${label}`, value, required: "", autocapitalize: "off", spellcheck: "false" });
  const [name, least, most] = [field("name", ""), field("from", "1"), field("to", "10")];
  name.placeholder = "name";
  const error = h("p", { class: "error", role: "status" });
  const form = h("form", {}, name, "from", least, "to", most, h("button", {}, "Add"));
  const element = h("details", { class: "new-parameter" }, h("summary", {}, "Add a slider"), form, error);

  const add = async () => {
    const [key, min, max] = [name.value.trim(), toFormula(least.value) ?? "", toFormula(most.value) ?? ""];
    const slider = { value: min, min, max };
    await parseProblem(JSON.stringify({ parameters: { [key]: slider }, material: { A: 1 } }));
    if (valueAt(current(), `parameters.${key}`) !== undefined) throw new Error(`there is a parameter “${key}” already`);
    onEdit({ problem: withValue(current(), `parameters.${key}`, slider), key: `parameters.${key}`, dragging: false });
    error.textContent = name.value = "";
  };
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    add().catch((fault: Error) => (error.textContent = explain(fault)));
  });
  return element;
}
