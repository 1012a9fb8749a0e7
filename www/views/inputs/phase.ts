import { asPhase, isVoid, lawsOf, letterOf, type Letter } from "../../state/laws.ts";
import { USUAL_STIFFNESS } from "../../state/moduli.ts";
import { withValue, without, type JsonObject } from "../../state/problem.ts";
import { button, h, update } from "../parts/dom.ts";
import { matrix } from "./matrix.ts";
import { stiffness } from "./stiffness.ts";
import type { Input } from "./table.ts";
import { fill, textField, type Emit, type Value, type Widget } from "./widget.ts";

/** One phase of a material: its coefficient in the problem's physics, its name, and a button that makes it a void. Its other keys are kept. */
export function phase(input: Input, emit: Emit): Widget {
  const { name, subject = name } = input;
  let shown: JsonObject = {};
  let letter: Letter = "A";
  /** The coefficients that the button took away, which a second press brings back. */
  let solid: { key: string; laws: JsonObject } | undefined;
  let key = input.key;

  const emitLaw = (law: Value, isStep?: boolean) => emit({ ...shown, [letter]: law ?? "" }, isStep);
  const editors = { A: matrix({ ...input, symbol: "A" }, emitLaw), C: stiffness({ ...input, symbol: "C" }, emitLaw) };
  const nothing = h("p", { class: "void" }, "A void, which carries no load.");
  const title = textField(`${name}: name`, "name", () => emit(withValue(shown, "name", title.value || undefined)));
  const pore = button("Pore", () => emit({ ...without(shown, ["A", "C"]), ...toggledLaws() }, true), { "aria-label": `Make ${subject} a pore`, title: "A void, in either physics" });

  const toggledLaws = (): JsonObject => {
    if (isVoid(shown, letter)) return solid?.key === key && letter in solid.laws ? solid.laws : { ...lawsOf(shown), [letter]: letter === "A" ? 1 : USUAL_STIFFNESS };
    solid = { key, laws: lawsOf(shown) };
    // The other coefficient, if there is one, would fill the pore in the other physics.
    return Object.fromEntries([...Object.keys(solid.laws), letter].map((own) => [own, 0]));
  };

  return {
    element: h("div", { class: "phase" }, editors.A.element, editors.C.element, nothing, h("div", { class: "naming" }, title, pore)),
    show(value, surroundings) {
      shown = asPhase(value);
      letter = letterOf(surroundings.problem);
      key = surroundings.key ?? key;
      const isPore = isVoid(shown, letter);
      // A matrix keeps its fields, for one that is being typed may be zero for a moment.
      const hasNoFields = letter === "C" && isPore && !Array.isArray(shown.C);
      update(editors.A.element, { hidden: letter !== "A" });
      update(editors.C.element, { hidden: letter !== "C" || hasNoFields });
      update(nothing, { hidden: !hasNoFields });
      editors[letter].show(shown[letter] ?? (isPore ? 0 : undefined), surroundings);
      pore.setAttribute("aria-pressed", String(isPore));
      fill(title, shown.name);
    },
    fieldAt(steps) {
      if (steps[0] === "name") return title;
      return editors[letter].element.hidden ? pore : editors[letter].fieldAt(steps[0] === letter ? steps.slice(1) : steps);
    },
  };
}
