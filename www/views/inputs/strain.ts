import { dimensionOf, isElastic } from "../../state/laws.ts";
import { same, type Problem } from "../../state/problem.ts";
import { h, update } from "../parts/dom.ts";
import { math } from "../parts/math.ts";
import type { Input } from "./table.ts";
import { fill, setOptions, textField, toFormula, type Emit, type Widget } from "./widget.ts";

const CUSTOM = "custom";

/** In Voigt's order, with engineering shear strains. The first is the core's default. */
const NAMED: Record<2 | 3, Record<string, number[]>> = {
  2: { "stretch along x1": [1, 0, 0], "stretch along x2": [0, 1, 0], shear: [0, 0, 1], dilation: [1, 1, 0], "pure shear": [1, -1, 0] },
  3: {
    "stretch along x1": [1, 0, 0, 0, 0, 0],
    "stretch along x2": [0, 1, 0, 0, 0, 0],
    "stretch along x3": [0, 0, 1, 0, 0, 0],
    "shear 23": [0, 0, 0, 1, 0, 0],
    "shear 13": [0, 0, 0, 0, 1, 0],
    "shear 12": [0, 0, 0, 0, 0, 1],
    dilation: [1, 1, 1, 0, 0, 0],
  },
};
const PLACES = { 2: ["11", "22", "12"], 3: ["11", "22", "33", "23", "13", "12"] };

const GRADIENTS = { "along x1": [1, 0, 0], "along x2": [0, 1, 0], "along x3": [0, 0, 1] };

/** The loads that have names, and the place and the symbol of each entry of one. */
function loadsOf(problem: Problem): { named: Record<string, number[]>; entries: [place: string, symbol: string][] } {
  if (!isElastic(problem)) return { named: GRADIENTS, entries: ["1", "2", "3"].map((place) => [place, `x_${place}`]) };
  const dimension = dimensionOf(problem);
  return { named: NAMED[dimension], entries: PLACES[dimension].map((place) => [place, `${place[0] === place[1] ? "" : "2"}e_{${place}}`]) };
}

/** A mean strain or gradient, by name or by its entries. The last custom one is kept while a named one is tried. */
export function strain({ name }: Input, emit: Emit): Widget {
  const select = h("select", { "aria-label": name });
  const grid = h("div", { class: "entries abreast" });
  let fields: HTMLTextAreaElement[] = [];
  let named = NAMED[2];
  let hasCustom = false;

  const emitEntries = () => {
    hasCustom = true;
    emit(fields.map((field) => toFormula(field.value) ?? 0));
  };
  select.addEventListener("change", () => {
    update(grid, { hidden: select.value !== CUSTOM });
    if (select.value === CUSTOM) emitEntries();
    else emit(select.selectedIndex === 0 ? undefined : named[select.value], true);
  });

  const show: Widget["show"] = (value, { problem }) => {
    const loads = loadsOf(problem);
    named = loads.named;
    if (fields.length !== loads.entries.length) {
      hasCustom = false;
      fields = loads.entries.map(([place]) => textField(`${name}, entry ${place}`, "0", emitEntries));
      grid.replaceChildren(...loads.entries.flatMap(([, symbol], index) => [math(symbol), fields[index]]));
    }
    const entries = value ?? Object.values(named)[0];
    // Entries that are being typed may pass through a named strain.
    const isTyped = select.value === CUSTOM && same(entries, fields.map((field) => toFormula(field.value) ?? 0));
    const chosen = (!isTyped && Object.keys(named).find((key) => same(named[key], entries))) || CUSTOM;
    setOptions(select, [...Object.keys(named), CUSTOM], chosen);
    update(grid, { hidden: chosen !== CUSTOM });
    hasCustom ||= chosen === CUSTOM;
    if (!isTyped && (chosen === CUSTOM || !hasCustom)) fields.forEach((field, index) => fill(field, Array.isArray(entries) ? entries[index] : undefined));
  };
  return { element: h("div", { class: "strain" }, select, grid), show, fieldAt: ([index]) => (grid.hidden ? select : (fields[Number(index)] ?? select)) };
}
