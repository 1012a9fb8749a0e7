// What stands between a figure and the page around it.

import { styles } from "../views/index.ts";
import { h } from "../views/parts/dom.ts";
import frameStyles from "./frame.css?inline";

let sheet: CSSStyleSheet | undefined;

/** One for all figures. A `rem` would follow the page's root size, which themes set anywhere from 10 to 20 pixels. */
function sharedSheet(): CSSStyleSheet {
  if (sheet) return sheet;
  sheet = new CSSStyleSheet();
  sheet.replaceSync((styles + frameStyles).replace(/([\d.]+)rem\b/g, (_, size: string) => `${16 * Number(size)}px`));
  return sheet;
}

export class Frame {
  readonly element = h("div", { class: "twoscale" });
  private readonly probe = h("span", { class: "probe" });

  constructor(tag: HTMLElement) {
    const root = tag.attachShadow({ mode: "open" });
    root.adoptedStyleSheets = [sharedSheet()];
    root.append(this.probe, this.element);
    // The probe's colour has a transition, so this fires however the page changes its theme.
    this.probe.addEventListener("transitionend", () => this.followTheme());
    this.element.addEventListener("keydown", keepOwnKeys);
  }

  /** Few dark themes declare a `color-scheme`, but all have light text. */
  followTheme(): void {
    const lightness = Number(/[\d.]+/.exec(getComputedStyle(this.probe).caretColor)?.[0]);
    this.element.classList.toggle("dark", lightness > 0.65);
  }
}

/** A page cannot see that the focus is in a field here, and would turn a slide at an arrow key or search at a slash. */
function keepOwnKeys(event: KeyboardEvent): void {
  const own = event.key === " " || event.key === "Enter" ? "input, textarea, select, button, summary" : "input, textarea, select";
  const isOwn = (event.target as Element).matches(own) && event.key !== "Escape" && event.key !== "Tab";
  if (isOwn || event.defaultPrevented) event.stopPropagation();
}
