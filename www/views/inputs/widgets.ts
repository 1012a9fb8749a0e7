// One editor for each kind of input.

import { isObject } from "../../state/problem.ts";
import { button, h, update } from "../parts/dom.ts";
import { points, sweep } from "./lists.ts";
import { matrix } from "./matrix.ts";
import { phase } from "./phase.ts";
import { sides } from "./sides.ts";
import { stiffness } from "./stiffness.ts";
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

/** A formula, with a button that steps to the next seed. */
function seed(input: Input, emit: Emit): Widget {
  const field = formula(input, emit);
  let present: Value;
  const next = () => (typeof present === "string" ? `${present} + 1` : Number(present ?? input.fallback) + 1);
  return {
    ...field,
    element: h("span", { class: "seed" }, field.element, button("Another", () => emit(next(), true), { "aria-label": "Another sample" })),
    show: (value, surroundings) => field.show((present = value), surroundings),
  };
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

/** Two formulas, or as many as there are defaults. One that is left empty has its default. */
function point({ name, fallback, defaults = [0, 0] }: Input, emit: Emit): Widget {
  const changed = () => {
    const coordinates = fields.map((field) => toFormula(field.value));
    emit(coordinates.every((x) => x === undefined) ? undefined : coordinates.map((x, axis) => x ?? defaults[axis]));
  };
  const fields = defaults.map((usual, axis) => textField(`${name}, x${axis + 1}`, fallback ?? (defaults.some(Boolean) ? String(usual) : ""), changed));
  return {
    element: h("span", { class: "point" }, ...fields),
    show: (value) =>
      fields.forEach((field, axis) => {
        const coordinate = Array.isArray(value) ? value[axis] : axis === 0 ? value : undefined;
        if (coordinate !== defaults[axis] || field.value !== "") fill(field, coordinate);
      }),
    fieldAt: ([axis]) => fields[Number(axis)] ?? fields[0],
  };
}

export const widgets: Record<Input["kind"], (input: Input, emit: Emit) => Widget> = {
  text, formula, seed, choice, point, vector: point, points, matrix, stiffness, phase, strain, sweep, sides,
};
