// Editors for lists, which are typed with commas between.

import { FILE_KEYS } from "../../state/axes.ts";
import { isObject, same, type Json } from "../../state/problem.ts";
import { readRange, writeRange } from "../../state/ranges.ts";
import { h } from "../parts/dom.ts";
import { FileList } from "./file-list.ts";
import type { Input } from "./table.ts";
import { setOptions, textField, toFormula, toText, type Emit, type Surroundings, type Value, type Widget } from "./widget.ts";

/** Splits at the commas outside brackets, so that `min(a, b)` stays one value. */
function split(text: string): string[] {
  const items = [""];
  let depth = 0;
  for (const character of text) {
    depth += Number("([{".includes(character)) - Number(")]}".includes(character));
    if (character === "," && depth <= 0) items.push("");
    else items[items.length - 1] += character;
  }
  return items;
}

/** `0,5` may be meant as one number, so it is left whole, for the core to refuse. In `1,2,3` the commas can only part values. */
function withDecimalCommas(pieces: string[]): string[] {
  const isCompactList = pieces.length > 2 && pieces.every((piece) => !/[\s;]/.test(piece.trimEnd()));
  if (isCompactList) return pieces;
  const items: string[] = [];
  for (const piece of pieces) {
    const mayBeDecimals = /^\s*[-−+]?\d+$/.test(items.at(-1) ?? "") && /^\d+(?![\d.])/.test(piece);
    items.push(mayBeDecimals ? `${items.pop()},${piece}` : piece);
  }
  return items;
}

function toValues(pieces: string[]): Json[] {
  return pieces.map((piece) => toListItem(piece.trim())).filter((item) => item !== undefined);
}

function toList(text: string): Json[] {
  return toValues(withDecimalCommas(split(text)));
}

/** A centre, a polygon, or true or false is a value too. */
function toListItem(text: string): Value {
  try {
    return /^([[{]|true$|false$)/.test(text) ? (JSON.parse(text) as Json) : toFormula(text);
  } catch {
    return text;
  }
}

/** Any item of the list may be a range. */
function toAxisValues(text: string): Json[] {
  return toList(text).flatMap((item) => (typeof item === "string" && readRange(item)) || [item]);
}

export function sweep({ name }: Input, emit: Emit): Widget {
  const NOTHING = "nothing";
  const select = h("select", { "aria-label": `${name}: what varies` });
  const list = textField(`${name}: values`, "", () => emit({ [select.value]: toAxisValues(list.value) }));
  const files = new FileList(`${name}: files`, (rest) => emit({ [select.value]: rest }, true));
  let starts = new Map<string, Json[]>();
  select.addEventListener("change", () => emit(select.value === NOTHING ? undefined : { [select.value]: starts.get(select.value) ?? [] }));
  const show = (value: Value, { sweeps }: Surroundings) => {
    starts = sweeps;
    const [key, values] = (isObject(value) && Object.entries(value)[0]) || [NOTHING, []];
    setOptions(select, [...new Set([NOTHING, ...sweeps.keys(), key])], key);
    const listed = Array.isArray(values) ? values : [values];
    files.element.hidden = !FILE_KEYS.includes(key);
    list.hidden = key === NOTHING || !files.element.hidden;
    if (!files.element.hidden) files.show(listed);
    else if (!same(toAxisValues(list.value), values)) list.value = writeRange(listed) ?? listed.map(toText).join(", ");
  };
  return { element: h("div", { class: "sweep" }, select, list, files.element), show, fieldAt: () => (list.hidden ? select : list) };
}

/** "(0, 1), (1/2, 1)", or a lone "0, 1". */
function toPoints(text: string): Json[] {
  const items = toList(text).map((item) => {
    const pieces = split(/^[([](.*)[)\]]$/s.exec(toText(item))?.[1] ?? "");
    // A point needs its one comma, so `(0,5)` is no decimal.
    const coordinates = toValues(pieces.length > 2 ? withDecimalCommas(pieces) : pieces);
    return Array.isArray(item) || coordinates.length < 2 ? item : coordinates;
  });
  return items.length === 2 && !items.some((item) => Array.isArray(item) || toText(item).includes(",")) ? [items] : items;
}

export function points({ name, fallback }: Input, emit: Emit): Widget {
  const field = textField(name, fallback, () => emit(field.value.trim() ? toPoints(field.value) : undefined));
  const write = (item: Json) => (Array.isArray(item) ? `(${item.map(toText).join(", ")})` : toText(item));
  const show = (value: Value = []) => {
    if (!same(toPoints(field.value), value)) field.value = (Array.isArray(value) ? value : [value]).map(write).join(", ");
  };
  return { element: field, show, fieldAt: () => field };
}
