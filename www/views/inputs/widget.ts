// What the editors of all kinds of input share. None judges what is typed: it goes into the problem as it is, and the core answers.

import { same, type Json, type Problem } from "../../state/problem.ts";
import { h, update } from "../parts/dom.ts";

export type Value = Json | undefined;
/** A click `isStep`: a step of the history by itself, where keystrokes run together. */
export type Emit = (value: Value, isStep?: boolean) => void;

export interface Surroundings {
  problem: Problem;
  /** What an axis of a study or a sweep could vary, each with the values to start from. */
  sweeps: Map<string, Json[]>;
  /** The sides that take a condition, if not those of the domain. */
  sides?: string[];
  /** The key that is shown, where one editor serves several in turn. */
  key?: string;
}

export interface Widget {
  element: HTMLElement;
  show(value: Value, surroundings: Surroundings): void;
  /** The field at fault, given the rest of an error's path after the input's key: `A[0][1]` gives 0 and 1. */
  fieldAt(steps: string[]): HTMLElement;
}

export function toText(value: Value): string {
  return typeof value === "string" ? value : (JSON.stringify(value) ?? "");
}

/** A number only if it would be written back the same. */
export function toFormula(text: string): Value {
  if (text.trim() === "") return undefined;
  return Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}

export function textField(label: string, fallback: string | undefined, onInput: () => void) {
  const attributes = { "aria-label": label, placeholder: fallback ?? "", rows: 1, spellcheck: "false", autocapitalize: "off" };
  // A text area, so that a long formula wraps; but it holds one line.
  const field = h("textarea", attributes);
  field.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
  field.addEventListener("input", onInput);
  return field;
}

/** Leaves alone a field that already says the same, so that typing is never disturbed. */
export function fill(field: HTMLTextAreaElement, value: Value): void {
  if (!same(toFormula(field.value), value) && field.value !== toText(value)) field.value = toText(value);
}

/** Keeps the options if they are the same: replacing them would close an open list. */
export function setOptions(select: HTMLSelectElement, labels: string[], chosen: string): void {
  const present = Array.from(select.options, (option) => option.value);
  if (!same(present, labels)) select.replaceChildren(...labels.map((label) => h("option", { value: label }, label)));
  update(select, { value: chosen });
}
