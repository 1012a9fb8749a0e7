// One editor for each kind of input. None judges what is typed: it goes into the problem as it is, and the core answers.

import { isObject, same, type Json } from "../../state/problem.ts";
import { h, toggle } from "../parts/dom.ts";
import { math } from "../parts/math.ts";
import type { Input } from "./table.ts";

type Value = Json | undefined;
type Emit = (value: Value) => void;

export interface Widget {
  element: HTMLElement;
  /** `sweeps` holds what a study could vary, each with the values to start from. */
  show(value: Value, sweeps: Map<string, Json[]>): void;
  /** The field at fault, given the indices in an error's path. */
  fieldAt(indices: number[]): HTMLElement;
}

function toText(value: Value): string {
  return typeof value === "string" ? value : (JSON.stringify(value) ?? "");
}

/** A number only if it would be written back the same. */
function toFormula(text: string): Value {
  if (text.trim() === "") return undefined;
  return Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}

function textField(label: string, fallback: string | undefined, onInput: () => void) {
  const attributes = { "aria-label": label, placeholder: fallback ?? "", rows: 1, spellcheck: "false", autocapitalize: "off" };
  // A text area, so that a long formula wraps; but it holds one line.
  const field = h("textarea", attributes);
  field.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
  field.addEventListener("input", onInput);
  return field;
}

/** Leaves alone a field that already says the same, so that typing is never disturbed. */
function fill(field: HTMLTextAreaElement, value: Value): void {
  if (!same(toFormula(field.value), value) && field.value !== toText(value)) field.value = toText(value);
}

function text({ name }: Input, emit: Emit): Widget {
  const field = textField(name, "", () => emit(field.value || undefined));
  return { element: field, show: (value) => fill(field, value), fieldAt: () => field };
}

function formula({ name, fallback }: Input, emit: Emit): Widget {
  const field = textField(name, fallback, () => emit(toFormula(field.value)));
  return { element: field, show: (value) => fill(field, value), fieldAt: () => field };
}

function choice({ name, fallback = "", choices = [] }: Input, emit: Emit): Widget {
  const select = h("select", { "aria-label": name });
  let offered: Value[] = [];
  select.addEventListener("change", () => emit(offered[select.selectedIndex]));
  const show = (value: Value) => {
    const label = (item: Value) => (isObject(item) ? "as in the file" : item === undefined ? fallback : toText(item));
    offered = choices.some((item) => label(item) === fallback) ? [...choices] : [undefined, ...choices];
    if (!offered.some((item) => label(item) === label(value))) offered.push(value);
    setOptions(select, offered.map(label), label(value));
  };
  return { element: select, show, fieldAt: () => select };
}

/** Keeps the options if they are the same: replacing them would close an open list. */
function setOptions(select: HTMLSelectElement, labels: string[], chosen: string): void {
  const present = Array.from(select.options, (option) => option.value);
  if (!same(present, labels)) select.replaceChildren(...labels.map((label) => h("option", { value: label }, label)));
  select.value = chosen;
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
    fieldAt: ([axis]) => fields[axis] ?? fields[0],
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
    fieldAt: ([row = 0, column = 0]) => (grid.hidden ? scalar : (entries[2 * row + column] ?? entries[0])),
  };
}

/** Splits at the commas outside brackets, so that `min(a, b)` stays one value. */
function toList(text: string): Json[] {
  const items = [""];
  let depth = 0;
  for (const character of text) {
    depth += Number("([{".includes(character)) - Number(")]}".includes(character));
    if (character === "," && depth <= 0) items.push("");
    else items[items.length - 1] += character;
  }
  return items.map((item) => toListItem(item.trim())).filter((item) => item !== undefined);
}

/** A centre or a polygon is a value too. */
function toListItem(text: string): Value {
  try {
    return /^[[{]/.test(text) ? (JSON.parse(text) as Json) : toFormula(text);
  } catch {
    return text;
  }
}

function sweep({ name }: Input, emit: Emit): Widget {
  const NOTHING = "nothing";
  const select = h("select", { "aria-label": `${name}: what varies` });
  const list = textField(`${name}: values`, "", () => emit({ [select.value]: toList(list.value) }));
  let starts = new Map<string, Json[]>();
  select.addEventListener("change", () => emit(select.value === NOTHING ? undefined : { [select.value]: starts.get(select.value) ?? [] }));
  const show = (value: Value, sweeps: Map<string, Json[]>) => {
    starts = sweeps;
    const [key, values] = (isObject(value) && Object.entries(value)[0]) || [NOTHING, []];
    setOptions(select, [...new Set([NOTHING, ...sweeps.keys(), key])], key);
    list.hidden = key === NOTHING;
    if (!same(toList(list.value), values)) list.value = (Array.isArray(values) ? values : [values]).map(toText).join(", ");
  };
  return { element: h("div", { class: "sweep" }, select, list), show, fieldAt: () => (list.hidden ? select : list) };
}

export const widgets: Record<Input["kind"], (input: Input, emit: Emit) => Widget> = { text, formula, choice, point, matrix, sweep };
