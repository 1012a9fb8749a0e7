import { entryOf, notationOf, PAIRS, rewritten, type Notation } from "../../state/moduli.ts";
import { isObject, same, type Json, type Problem } from "../../state/problem.ts";
import { h, update } from "../parts/dom.ts";
import { math } from "../parts/math.ts";
import type { Input } from "./table.ts";
import { fill, textField, toFormula, type Emit, type Value, type Widget } from "./widget.ts";

const NOTATIONS: Record<Notation, string> = { young: "E and ν", lame: "λ and μ", bulk: "K and G", matrix: "matrix" };
const MODULI: Record<string, { symbol: string; words: string }> = {
  E: { symbol: "E", words: "Young’s modulus" },
  nu: { symbol: "ν", words: "Poisson’s ratio" },
  lambda: { symbol: "λ", words: "Lamé’s λ" },
  mu: { symbol: "μ", words: "Lamé’s μ" },
  K: { symbol: "K", words: "bulk modulus" },
  G: { symbol: "G", words: "shear modulus" },
};

/** More signs than this do not fit in half a line. */
const SHORT_FORMULA = 12;

/** A matrix is symmetric, so an entry goes by its place on or above the diagonal. */
const placeOf = (row: number, column: number): string => `${Math.min(row, column) + 1}${Math.max(row, column) + 1}`;
const upTo = (size: number): number[] => Array.from({ length: size }, (_, index) => index);

/** A stiffness, as a pair of moduli or as a matrix. Choosing another notation rewrites the same solid. */
export function stiffness({ name, symbol = "C", fallback = "" }: Input, emit: Emit): Widget {
  const select = h("select", { "aria-label": `${name}: given by` }, ...Object.entries(NOTATIONS).map(([value, label]) => h("option", { value }, label)));
  const grid = h("div", { class: "entries" });
  const order = h("p", { class: "help" });
  /** By the modulus's key, or by the entry's place. */
  let fields = new Map<string, HTMLTextAreaElement>();
  /** The ways in which the present solid was written. Going back to one undoes the rounding, and what a pair cannot hold of a matrix. */
  const spellings = new Map<Notation, Value>();
  let notation: Notation = "young";
  let size = 3;
  let value: Value;
  let problem: Problem = {};

  const typed = (key: string): Json => toFormula(fields.get(key)?.value ?? "") ?? "";
  const emitFields = () => {
    if (fallback && [...fields.keys()].every((key) => typed(key) === "")) emit(undefined);
    else if (notation === "matrix") emit(upTo(size).map((row) => upTo(size).map((column) => typed(placeOf(row, column)))));
    else emit(Object.fromEntries(PAIRS[notation].map((key) => [key, typed(key)])));
  };
  select.addEventListener("change", () => {
    const chosen = select.value as Notation;
    // The solid is rewritten from its first spelling, so that formulas do not grow with each choice.
    if (spellings.size === 0) spellings.set(notation, value);
    if (!spellings.has(chosen)) spellings.set(chosen, rewritten([...spellings.values()][0], chosen, problem));
    emit(spellings.get(chosen), true);
  });

  const layOut = () => {
    const keys = notation === "matrix" ? upTo(size).flatMap((row) => upTo(size).slice(row).map((column) => placeOf(row, column))) : PAIRS[notation];
    if (same(keys, [...fields.keys()])) return;
    const isPair = notation !== "matrix";
    fields = new Map(keys.map((key) => [key, textField(`${name}, ${isPair ? MODULI[key].words : `entry ${key}`}`, fallback, emitFields)]));
    grid.replaceChildren(...[...fields].flatMap(([key, field]) => [math(isPair ? MODULI[key].symbol : `${symbol}_{${key}}`), field]));
  };

  return {
    element: h("div", { class: "tensor stiffness" }, select, grid, order),
    show(shown, surroundings) {
      const isSameSetting = ["plane", "dimension"].every((key) => problem[key] === surroundings.problem[key]);
      value = shown;
      problem = surroundings.problem;
      notation = notationOf(value);
      size = Array.isArray(value) && value.length === 6 ? 6 : 3;
      if (!isSameSetting || !same(value, spellings.get(notation))) spellings.clear();
      update(select, { value: notation });
      layOut();
      for (const [key, field] of fields) fill(field, notation === "matrix" ? entryOf(value, Number(key[0]) - 1, Number(key[1]) - 1) : isObject(value) ? value[key] : undefined);
      grid.classList.toggle("long", [...fields.values()].some((field) => field.value.length > SHORT_FORMULA));
      update(order, { textContent: notation === "matrix" ? `In the order ${size === 6 ? "11, 22, 33, 23, 13, 12" : "11, 22, 12"}, with engineering shear strains.` : "" });
    },
    fieldAt([first, second]) {
      if (first === undefined) return Array.isArray(value) ? select : [...fields.values()][0];
      return fields.get(second === undefined ? first : placeOf(Number(first), Number(second))) ?? select;
    },
  };
}
