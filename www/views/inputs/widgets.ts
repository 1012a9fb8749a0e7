// One editor for each kind of input.

import { isObject } from "../../state/problem.ts";
import { h, toggle, update } from "../parts/dom.ts";
import { math } from "../parts/math.ts";
import { points, sweep } from "./lists.ts";
import { sides } from "./sides.ts";
import { strain } from "./strain.ts";
import type { Input } from "./table.ts";
import { fill, setOptions, textField, toFormula, toText, type Emit, type Value, type Widget } from "./widget.ts";

function text({ name }: Input, emit: Emit): Widget {
  const field = textField(name, "", () => emit(field.value || undefined));
  return { element: field, show: (value) => fill(field, value), fieldAt: () => field };
}

function formula({ name, fallback = "", empty }: Input, emit: Emit): Widget {
  let wasEmptied = false;
  const field = textField(name, fallback, () => {
    wasEmptied = field.value.trim() === "";
    emit(toFormula(field.value));
  });
  const show = (value: Value) => {
    // A field that the reader emptied stays empty to be typed in, and says what holds meanwhile.
    wasEmptied &&= empty !== undefined && value === empty;
    update(field, { placeholder: wasEmptied ? toText(empty) : fallback });
    if (!wasEmptied) fill(field, value);
  };
  return { element: field, show, fieldAt: () => field };
}

function choice({ name, fallback = "", choices = [], labels = {} }: Input, emit: Emit): Widget {
  const select = h("select", { "aria-label": name });
  let offered: Value[] = [];
  select.addEventListener("change", () => emit(offered[select.selectedIndex]));
  const show = (value: Value) => {
    const label = (item: Value) => (isObject(item) ? Object.keys(item).join() : item === undefined ? fallback : Object.hasOwn(labels, toText(item)) ? labels[toText(item)] : toText(item));
    offered = choices.some((item) => label(item) === fallback) ? [...choices] : [undefined, ...choices];
    if (!offered.some((item) => label(item) === label(value))) offered.push(value);
    setOptions(select, offered.map(label), label(value));
  };
  return { element: select, show, fieldAt: () => select };
}

function point({ name, fallback }: Input, emit: Emit): Widget {
  const changed = () => {
    const coordinates = fields.map((field) => toFormula(field.value));
    emit(coordinates.every((x) => x === undefined) ? undefined : coordinates.map((x) => x ?? 0));
  };
  const fields = ["x1", "x2"].map((axis) => textField(`${name}, ${axis}`, fallback, changed));
  return {
    element: h("span", { class: "point" }, ...fields),
    show: (value) =>
      fields.forEach((field, axis) => {
        const coordinate = Array.isArray(value) ? value[axis] : undefined;
        if (coordinate !== 0 || field.value !== "") fill(field, coordinate);
      }),
    fieldAt: ([axis]) => fields[Number(axis)] ?? fields[0],
  };
}

/** One formula, which multiplies the identity, or four. */
function matrix({ name, symbol = "A", fallback }: Input, emit: Emit): Widget {
  const places = ["11", "12", "21", "22"];
  const entry = (index: number) => toFormula(entries[index].value) ?? "";
  const emitEntries = () => emit([0, 2].map((first) => [entry(first), entry(first + 1)]));
  const entries = places.map((place) => textField(`${name}, entry ${place}`, "", emitEntries));
  const scalar = textField(name, fallback, () => emit(toFormula(scalar.value)));
  const grid = h("div", { class: "entries" }, ...places.flatMap((place, index) => [math(`${symbol}_{${place}}`), entries[index]]));
  const reshape = toggle("2 × 2", false, () => {
    if (!grid.hidden) return emit(toFormula(entries[0].value));
    // The hidden entries come back if the first is as it was left.
    if (entries[0].value !== scalar.value || scalar.value === "") entries.forEach((field, index) => (field.value = index % 3 ? "0" : scalar.value));
    emitEntries();
  });
  const show = (value: Value) => {
    const isFull = Array.isArray(value);
    [grid.hidden, scalar.hidden] = [!isFull, isFull];
    reshape.setAttribute("aria-pressed", String(isFull));
    if (!isFull) return fill(scalar, value);
    entries.forEach((field, index) => {
      const row = value[index >> 1];
      fill(field, Array.isArray(row) ? row[index & 1] : undefined);
    });
  };
  return {
    element: h("div", { class: "tensor" }, reshape, scalar, grid),
    show,
    fieldAt: ([row = 0, column = 0]) => (grid.hidden ? scalar : (entries[2 * Number(row) + Number(column)] ?? entries[0])),
  };
}

export const widgets: Record<Input["kind"], (input: Input, emit: Emit) => Widget> = { text, formula, choice, point, points, matrix, sweep, sides, strain };
