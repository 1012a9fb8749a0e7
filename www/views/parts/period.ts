// Wording that follows whether the medium has a period. As in order.ts, both versions are in the page, and views.css shows one.

import type { Description } from "../../solver/description.ts";
import { h, update, type Child } from "./dom.ts";

/** Makes all within `element` speak of a medium that has a period, or of one that has none. */
export function followPeriod(element: HTMLElement, isPeriodic: boolean): void {
  update(element.dataset, { periodic: String(isPeriodic) });
}

/** Whether its limit is a mean over many random windows, which is a long solve whatever the cell. */
export function hasLongLimit({ periodic, isRandom }: Description): boolean {
  return isRandom && !periodic;
}

export function withPeriod(...content: Child[]): HTMLElement {
  return h("span", { class: "with-period" }, ...content);
}

export function withoutPeriod(...content: Child[]): HTMLElement {
  return h("span", { class: "without-period" }, ...content);
}
