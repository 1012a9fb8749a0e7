// Wording that follows the fourth-order term. Both versions are in the page, and views.css shows one, so that a figure has its size before it has a result.

import { hasPeriod } from "../../state/period.ts";
import { valueAt, type Problem } from "../../state/problem.ts";
import { h, type Child } from "./dom.ts";
import { followPeriod } from "./period.ts";
import { followPhysics } from "./physics.ts";

export const FOURTH_ORDER_KEYS = ["iota", "gamma", "mu"];

export function hasFourthOrderTerm(problem: Problem): boolean {
  return FOURTH_ORDER_KEYS.some((key) => key in problem);
}

/** Makes all that is within `element` speak of this problem. A study may switch the term on for its own entries. */
export function followOrder(element: HTMLElement, problem: Problem): void {
  const isVaried = FOURTH_ORDER_KEYS.some((key) => ["rows", "columns"].some((axis) => valueAt(problem, `study.${axis}.${key}`) !== undefined));
  element.classList.toggle("second-order", !hasFourthOrderTerm(problem) && !isVaried);
  followPhysics(element, problem);
  followPeriod(element, hasPeriod(problem));
}

/** Shown only while the term is on. */
export function withTerm(...content: Child[]): HTMLElement {
  return h("span", { class: "with-term" }, ...content);
}

/** Shown only while it is off. */
export function withoutTerm(...content: Child[]): HTMLElement {
  return h("span", { class: "without-term" }, ...content);
}
