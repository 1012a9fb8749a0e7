// A study as real text, to read aloud or copy.

import type { StudyResult } from "../../solver/results.ts";
import { h } from "../parts/dom.ts";
import { sentence } from "../parts/math.ts";
import { fillTable } from "../parts/tables.ts";
import { remarksOf, type Line } from "./lines.ts";

export function fillText(table: HTMLTableElement, [head, ...body]: Line[]): HTMLTableElement {
  fillTable(table, body.map(({ kind, cells: [label, ...cells] }) => ({ name: kind, label: [label], cells })));
  table.createTHead().append(h("tr", {}, ...head.cells.map((label) => (label ? h("th", { scope: "col" }, label) : h("td")))));
  return table;
}

export function remarkItems(study: StudyResult): HTMLElement[] {
  return remarksOf(study).map(({ place, text, isFailure }) =>
    h("li", { class: isFailure ? "failure" : "note" }, ...(place ? [h("i", {}, `${place}: `)] : []), ...sentence(text)),
  );
}
