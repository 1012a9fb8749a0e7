// Wording and panels that follow the physics. As in order.ts, both versions are in the page, and views.css shows one.

import type { Description } from "../../solver/description.ts";
import type { Physics } from "../../solver/results.ts";
import { dimensionOf, hasVoids, physicsOf } from "../../state/laws.ts";
import type { Problem } from "../../state/problem.ts";
import { h, update, type Child } from "./dom.ts";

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

/** Makes all within `element` fit this problem, as far as its text tells. A stage that has a result follows that instead. */
export function followPhysics(element: HTMLElement, problem: Problem): void {
  update(element.dataset, { physics: physicsOf(problem) });
  element.classList.toggle("porous", hasVoids(problem));
  element.classList.toggle("spatial", dimensionOf(problem) === 3);
}

/** The objection of a view that has no meaning on voxels. */
export function needsFlat({ spatial }: Description): string | undefined {
  return spatial && "This view is for two dimensions, and the material changes along all three axes. The Cell, Limit and Sweep views solve it.";
}

/** The objection of a view that solves a whole body. */
export function needsPlane(description: Description): string | undefined {
  const { dimension, spatial } = description;
  if (spatial) return needsFlat(description);
  return dimension === 2 ? undefined : "This view is for two dimensions, and the problem has three. The Cell and Limit views can set that back.";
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

/** For a panel that is only for a flat material, on triangles, or only for one on voxels. The stage hides it for the other. */
export function onlyOn(mesh: "triangles" | "voxels", panel: HTMLElement): HTMLElement {
  panel.dataset.on = mesh;
  if (mesh === "voxels") panel.hidden = true;
  return panel;
}

/** Whether a panel has something to show of this material, as far as `onlyIn` and `onlyOn` tell. */
export function suits({ dataset: { only, on } }: HTMLElement, physics: Physics, isSpatial: boolean): boolean {
  return (!only || only === physics) && (!on || (on === "voxels") === isSpatial);
}
