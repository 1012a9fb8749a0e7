import { dimensionOf } from "../../state/laws.ts";
import { entryOf } from "../../state/moduli.ts";
import { button, h, update } from "../parts/dom.ts";
import { math } from "../parts/math.ts";
import type { Input } from "./table.ts";
import { fill, textField, toFormula, type Emit, type Widget } from "./widget.ts";

/** A conductivity: one formula, which multiplies the identity, or one for each entry. */
export function matrix({ name, symbol = "A", fallback }: Input, emit: Emit): Widget {
  let entries: HTMLTextAreaElement[][] = [];
  let dimension = 2;
  const emitEntries = () => emit(entries.map((row) => row.map((field) => toFormula(field.value) ?? "")));
  const scalar = textField(name, fallback, () => emit(toFormula(scalar.value)));
  const grid = h("div", { class: "entries" });

  const resize = (size: number) => {
    if (size === entries.length) return;
    const places = Array.from({ length: size }, (_, row) => Array.from({ length: size }, (_, column) => `${row + 1}${column + 1}`));
    entries = places.map((row) => row.map((place) => textField(`${name}, entry ${place}`, "", emitEntries)));
    grid.replaceChildren(...places.flat().flatMap((place, index) => [math(`${symbol}_{${place}}`), entries.flat()[index]]));
  };
  const reshape = button("", () => {
    if (!grid.hidden) return emit(toFormula(entries[0][0].value));
    resize(dimension);
    // The hidden entries come back if the first is as it was left.
    if (entries[0][0].value !== scalar.value || scalar.value === "") {
      entries.forEach((fields, row) => fields.forEach((field, column) => (field.value = row === column ? scalar.value : "0")));
    }
    emitEntries();
  });

  return {
    element: h("div", { class: "tensor" }, reshape, scalar, grid),
    show(value, { problem }) {
      const isFull = Array.isArray(value);
      dimension = dimensionOf(problem);
      const size = !isFull ? dimension : value.length === 3 ? 3 : 2;
      update(grid, { hidden: !isFull });
      update(scalar, { hidden: isFull });
      update(reshape, { textContent: `${size} × ${size}` });
      reshape.setAttribute("aria-pressed", String(isFull));
      if (!isFull) return fill(scalar, value);
      resize(size);
      entries.forEach((fields, row) => fields.forEach((field, column) => fill(field, entryOf(value, row, column))));
    },
    fieldAt: ([row = 0, column = 0]) => (grid.hidden ? scalar : (entries[Number(row)]?.[Number(column)] ?? entries[0][0])),
  };
}
