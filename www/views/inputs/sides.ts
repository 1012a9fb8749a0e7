import { isObject, same, valueAt, type JsonObject, type Problem } from "../../state/problem.ts";
import { h } from "../parts/dom.ts";
import type { Input } from "./table.ts";
import { fill, setOptions, textField, toFormula, type Emit, type Widget } from "./widget.ts";

const UNSET = "–";

/** Only a polygon's and the two straight domains' sides are known before meshing. Others show once the file names them. */
function sidesOf(problem: Problem): string[] {
  const corners = valueAt(problem, "macro.domain.polygon");
  if (Array.isArray(corners)) return corners.slice(0, 24).map((_, edge) => String(edge + 1));
  const domain = valueAt(problem, "macro.domain") ?? "square";
  return domain === "square" || domain === "l-shape" ? ["left", "right", "bottom", "top"] : [];
}

/** A line for each side of the domain: a value, a flux, or neither. */
export function sides(_: Input, emit: Emit): Widget {
  const element = h("div", { class: "sides" });
  let conditions: JsonObject = {};
  let lines = new Map<string, { kind: HTMLSelectElement; formula: HTMLTextAreaElement }>();

  const createLine = (side: string) => {
    const changed = (empty: string | number) => {
      const edited = { ...conditions, [side]: { [kind.value]: toFormula(formula.value) ?? empty } };
      if (kind.value === UNSET) delete edited[side];
      emit(Object.keys(edited).length > 0 ? edited : undefined);
    };
    const kind = h("select", { "aria-label": `Side ${side}: condition` });
    kind.addEventListener("change", () => changed(0));
    const formula = textField(`Side ${side}: formula`, "", () => changed(""));
    element.append(h("span", {}, side), kind, formula);
    return { kind, formula };
  };

  return {
    element,
    show(value, { problem }) {
      conditions = isObject(value) ? value : {};
      const names = [...new Set([...sidesOf(problem), ...Object.keys(conditions).filter((side) => side !== "rest"), "rest"])];
      if (!same(names, [...lines.keys()])) {
        element.replaceChildren();
        lines = new Map(names.map((side) => [side, createLine(side)]));
      }
      for (const [side, { kind, formula }] of lines) {
        const condition = Object.hasOwn(conditions, side) && conditions[side];
        const [name, given] = (isObject(condition) && Object.entries(condition)[0]) || [UNSET, undefined];
        setOptions(kind, [UNSET, "value", "flux"], name);
        formula.disabled = name === UNSET;
        formula.placeholder = name !== UNSET ? "" : side === "rest" ? "u = 0" : "as the rest";
        fill(formula, given);
      }
    },
    fieldAt([side, key]) {
      const line = lines.get(side) ?? [...lines.values()][0];
      return key ? line.formula : line.kind;
    },
  };
}
