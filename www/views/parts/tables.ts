import type { Tensor } from "../../solver/results.ts";
import { h, patch, type Child } from "./dom.ts";
import { prose } from "./math.ts";
import { matrix } from "./matrix.ts";
import type { Wording } from "./physics.ts";

export interface Row {
  /** For styles and tests. */
  name: string;
  label: Child[];
  cells: Child[];
  /** `with-term` is shown only while the fourth-order term is on. A `part` belongs to the row above. */
  look?: "main" | "pinned" | "part" | "with-term";
}

/** Fills a table whose first column holds the rows' labels. `heads` are the project's text, with mathematics between dollar signs. */
export function fillTable(table: HTMLTableElement, rows: Row[], heads?: string[]): HTMLTableElement {
  const line = ({ name, label, cells, look }: Row) =>
    h("tr", { "data-row": name, class: look ?? "" }, h("th", { scope: "row" }, ...label), ...cells.map((cell) => h("td", {}, cell)));
  const head = heads ? [h("thead", {}, h("tr", {}, ...heads.map((text) => (text ? h("th", { scope: "col" }, ...prose(text)) : h("td")))))] : [];
  // Tables are slow to lay out, and under a moving slider only a few of their numbers change.
  patch(table, [...head, h("tbody", {}, ...rows.map(line))]);
  return table;
}

export function row(name: string, label: Wording, ...cells: Child[]): Row {
  return { name, label: prose(label), cells };
}

export function matrixRow(name: string, label: Wording, entries: Tensor | undefined, look?: Row["look"], digits?: number): Row {
  return { ...row(name, label, matrix(entries, digits)), look };
}
