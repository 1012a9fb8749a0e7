// The page's own text, above and below the views.

import type { Problem } from "../state/problem.ts";
import { button, h, update, type Child } from "../views/parts/dom.ts";
import { equation, paragraph, prose } from "../views/parts/math.ts";
import { withoutTerm, withTerm } from "../views/parts/order.ts";
import type { View } from "../views/view.ts";
import { exampleOf } from "./example.ts";

/** The workbench in one file loads no script, and may have travelled without the notes and the manual. */
const hasNeighbours = (): boolean => document.querySelector("script[src]") !== null;

export function manualLink(): HTMLElement[] {
  return hasNeighbours() ? [h("a", { href: "manual/index.html" }, "Manual")] : [];
}

export interface WaysIn {
  /** In place of the notes, where there are none. */
  learn(): void;
  bring(): void;
  check(): void;
}

/** What the page is for, and three ways to begin. */
export function welcome({ learn, bring, check }: WaysIn): HTMLElement {
  const way = (control: HTMLElement, ...what: Child[]) => h("li", {}, control, h("span", {}, ...what));
  const mixtures = h("a", { href: "mixtures.html" }, "mixtures");
  const learning = hasNeighbours() ? way(h("a", { href: "notes.html" }, "Learn the subject"), "in six figures, then ", mixtures) : way(button("Learn the subject", learn), "from the examples");
  return h(
    "div",
    { class: "welcome" },
    paragraph("Seen from afar, a finely mixed material acts like a uniform one. Give the conductivity $A$ of its parts, and this page finds that of the whole, and the temperature $u$ in a body made of it."),
    h("ul", { class: "ways", "aria-label": "Ways in" }, learning, way(button("Bring a material", bring), "as an image, a scan or a mesh"), way(button("Check the paper", check), "table by table")),
  );
}

/** The problem's title, with its lesson if it is an example. */
export class Heading {
  private readonly title = h("h1");
  private readonly lesson = h("p", { class: "lesson" });
  readonly element = h("div", {}, this.title, this.lesson);
  private lessonText = "";

  show(problem: Problem, view: View): void {
    const title = typeof problem.title === "string" && problem.title.trim() ? problem.title : "An untitled problem";
    update(this.title, { textContent: view.standsAlone ? `${view.title}, recomputed` : title });
    update(document, { title: `${this.title.textContent} · twoscale` });
    const lesson = (view.standsAlone ? undefined : exampleOf(problem)?.lesson) ?? "";
    if (lesson !== this.lessonText) this.lesson.replaceChildren(...prose((this.lessonText = lesson)));
  }
}

/** The mathematics of a view, for those who ask for it. */
export function theory(view: View): HTMLElement {
  if (view.standsAlone) return h("div", { class: "theory" }, ...view.introduce());
  return h(
    "details",
    { class: "theory" },
    h("summary", {}, "The equations"),
    paragraph("<<The material repeats every $ε$.||The material varies over lengths like $ε$, and has no period.>> With a source $f$, the unknown $u$, be it a temperature, a pressure or a deflection, solves"),
    withoutTerm(equation('−"div" (A(x, x/ε) ∇u) = f.')),
    withTerm(equation('ι^2 Δ^2 u − "div" (A(x, x/ε) ∇u) = f.'), paragraph("The first term smooths $u$ over the length $ι$. If $u$ is a deflection, it is the resistance to bending.")),
    ...view.introduce(),
  );
}

export function footer(): HTMLElement {
  return h(
    "footer",
    {},
    "The method is that of Y. Liao and P. Ming, ",
    h("cite", {}, "Heterogeneous multiscale methods for fourth-order singular perturbations"),
    ". Everything is computed in this browser, and the page’s address holds the whole problem.",
  );
}
