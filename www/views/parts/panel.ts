import { h, type Child } from "./dom.ts";
import { prose } from "./math.ts";
import type { Wording } from "./physics.ts";

/** A numbered figure, with its caption below. */
export function figure(caption: Wording, ...content: Child[]): HTMLElement {
  return h("figure", { class: "panel figure" }, ...content, h("figcaption", {}, ...prose(caption)));
}

/** A numbered table, with its caption above. */
export function tablePanel(caption: Wording, ...content: Child[]): HTMLElement {
  return h("figure", { class: "panel table" }, h("figcaption", {}, ...prose(caption)), ...content);
}

/** Gives a panel the stage's whole width. */
export function wide(panel: HTMLElement): HTMLElement {
  panel.classList.add("wide");
  return panel;
}

/** For what may be wider than a phone. It takes the focus, so that arrow keys scroll it. */
export function scroller(label: string, ...content: Child[]): HTMLElement {
  return h("div", { class: "scroller", role: "group", "aria-label": label, tabindex: 0 }, ...content);
}

/** Lets a panel share the stage's width with one other at most. */
export function half(panel: HTMLElement): HTMLElement {
  panel.classList.add("half");
  return panel;
}

/** An embedded figure has this panel only if its `show` names it. */
export function onRequest(panel: HTMLElement): HTMLElement {
  panel.classList.add("on-request");
  return panel;
}
