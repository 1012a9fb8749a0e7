// The page's fixed text.

import { h } from "../views/parts/dom.ts";
import { equation, paragraph } from "../views/parts/math.ts";

export function abstract(): HTMLElement {
  return h(
    "div",
    { class: "abstract" },
    paragraph("A material that repeats every $ε$ and resists bending over a length $ι$ looks uniform from afar. This page finds the matrix that stands in for $A$ in"),
    equation('ι^2 Δ^2 u − "div" (A(x, x/ε) ∇u) = f.'),
  );
}

export function footer(): HTMLElement {
  return h(
    "footer",
    {},
    "The method is that of Y. Liao and P. Ming, ",
    h("cite", {}, "Heterogeneous multiscale methods for fourth-order singular perturbations"),
    ". Everything is computed in this browser, and the page’s address holds the whole problem.",
    // The workbench in one file may have travelled alone.
    ...(location.pathname.endsWith("/twoscale.html") ? [] : [" New to the subject? Read ", h("a", { href: "notes.html" }, "Homogenization in six figures"), "."]),
  );
}
