import { same } from "../state/problem.ts";
import { h, type Child } from "./parts/dom.ts";
import { sentence } from "./parts/math.ts";

/** A result's warnings, each in the element that holds the number it concerns. */
export class Cautions {
  private readonly lists = new Map<HTMLElement, { element: HTMLElement; warnings: string[] }>();

  /** `remedyFor` gives a button that mends what a warning is about, if there is one. */
  constructor(private readonly remedyFor?: (warning: string) => HTMLElement | undefined) {}

  show(warnings: string[], placeOf: (warning: string) => HTMLElement): void {
    for (const place of warnings.map(placeOf)) {
      if (!this.lists.has(place)) this.lists.set(place, { element: place.appendChild(h("ul", { class: "warnings", "aria-label": "Warnings" })), warnings: [] });
    }
    for (const [place, list] of this.lists) {
      const own = warnings.filter((warning) => placeOf(warning) === place);
      if (same(own, list.warnings)) continue;
      list.warnings = own;
      list.element.replaceChildren(...own.map((warning) => h("li", {}, ...sentence(warning), ...this.remedies(warning))));
    }
  }

  private remedies(warning: string): Child[] {
    const remedy = this.remedyFor?.(warning);
    return remedy ? [" ", remedy] : [];
  }
}
