// Wording and panels that follow the physics. As in order.ts, both versions are in the page, and views.css shows one.

import type { Physics } from "../../solver/results.ts";
import { isObject, valueAt, type Json, type Problem } from "../../state/problem.ts";
import { h, type Child } from "./dom.ts";

/** The project's own text, or one for each physics. */
export type Wording = string | Record<Physics, string>;

/** A text for each physics. Unless elasticity has its own, it has the scalar one with C for A in its mathematics. */
export function wording(scalar: string, elasticity = scalar.replace(/\$[^$]*\$/g, withStiffness)): Record<Physics, string> {
  return { scalar, elasticity };
}

/** The same, where the physics may be known already. */
export function wordingIn(physics: Physics | undefined, scalar: string, elasticity?: string): Wording {
  const both = wording(scalar, elasticity);
  return physics ? both[physics] : both;
}

function withStiffness(formula: string): string {
  return formula.replaceAll("A", "C").replaceAll("Ā", "C̄");
}

/** Each part of the material that may have an A or a C. */
function partsOf(problem: Problem): Json[] {
  const background = valueAt(problem, "material.background") ?? null;
  const others = ["material", "material.packing", "material.shapes", "material.phases"].flatMap((key) => valueAt(problem, key) ?? []);
  return [isObject(background) || background === null ? background : { A: background }, ...others];
}

/** Makes all within `element` fit this problem, as far as its text tells. A stage that has a result follows that instead. */
export function followPhysics(element: HTMLElement, problem: Problem): void {
  const given = (letter: string) => partsOf(problem).flatMap((part) => (isObject(part) && letter in part ? [part[letter]] : []));
  const chosen = valueAt(problem, "physics");
  const isElastic = typeof chosen === "string" ? chosen.trim().toLowerCase() === "elasticity" : given("C").length > 0;
  element.dataset.physics = isElastic ? "elasticity" : "scalar";
  element.classList.toggle("porous", given(isElastic ? "C" : "A").some((value) => value === 0 || value === "0"));
  element.classList.toggle("spatial", Number(valueAt(problem, "dimension")) === 3);
}

/** Shown only in this physics. */
export function inPhysics(physics: Physics, ...content: Child[]): HTMLElement {
  return h("span", { class: `in-${physics}` }, ...content);
}

/** For a panel that has nothing to show in the other physics. The stage hides it there. */
export function onlyIn(physics: Physics, panel: HTMLElement): HTMLElement {
  panel.dataset.only = physics;
  panel.hidden = physics !== "scalar";
  return panel;
}
