import { toggle } from "../views/parts/dom.ts";

/**
 * Tables and remarks come with a result, and would push the page's text down as they came.
 * So frame.css gives each table a fixed room and hides the remarks, and this button unfolds the rest.
 */
export class Fold {
  readonly button: HTMLButtonElement;
  private readonly resizes = new ResizeObserver(() => this.refresh());

  constructor(private readonly figure: HTMLElement) {
    this.button = toggle("", false, (isOpen) => figure.classList.toggle("unfolded", isOpen));
    this.button.hidden = true;
    for (const part of figure.querySelectorAll(".panel > *")) this.resizes.observe(part);
  }

  refresh(): void {
    if (this.figure.classList.contains("unfolded")) return;
    const count = (selector: string, noun: string) => {
      const { length } = this.figure.querySelectorAll(selector);
      return length ? `${length} ${noun}${length > 1 ? "s" : ""}` : "";
    };
    const panels = [...this.figure.querySelectorAll(".panel:not(.figure)")];
    const cut = panels.filter((panel) => panel.scrollHeight > panel.clientHeight + 4);
    for (const panel of panels) panel.classList.toggle("cut", cut.includes(panel));
    const cautions = count(".warnings li, .remarks .failure", "caution");
    this.button.textContent = cautions || (cut.length ? "Show all" : count(".remarks li", "remark"));
    this.button.classList.toggle("cautions", Boolean(cautions));
    this.button.hidden = !this.button.textContent;
  }

  remove(): void {
    this.resizes.disconnect();
  }
}
