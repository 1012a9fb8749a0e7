import type { PaperResult } from "../../solver/results.ts";
import type { Problem } from "../../state/problem.ts";
import { button, h } from "../parts/dom.ts";
import { sentence } from "../parts/math.ts";
import { scroller } from "../parts/panel.ts";
import { linesOf } from "../study/lines.ts";
import { fillText, remarkItems } from "../study/text.ts";
import type { Host } from "../view.ts";

/** One of the paper's tables, block by block: each error as computed here, over the published one. */
export function paperTable(table: PaperResult, open: Host["open"]): HTMLElement {
  const blocks = table.blocks.map(({ title, problem, study, published }) => {
    const name = `Table ${table.table}, ${title}`;
    const opener = open ? [button("Open as a study", () => open("study", problem as Problem), { "aria-label": `Open as a study: ${name}` })] : [];
    const text = fillText(h("table", { class: "ruled" }), linesOf(study, undefined, published).filter(({ kind }) => kind !== "ratio"));
    const failures = remarkItems(study).filter(({ className }) => className === "failure");
    return h("div", { class: "errors" }, h("p", { class: "block" }, h("i", {}, title), ...opener), scroller(name, text), h("ul", { class: "remarks" }, ...failures));
  });
  return h(
    "figure",
    { "data-table": table.table },
    h("figcaption", {}, h("b", {}, `Table ${table.table}. `), ...sentence(table.caption)),
    h("p", { class: "remark agreement" }, table.agreement),
    ...blocks,
    ...table.remarks.map((remark) => h("p", { class: "remark" }, ...sentence(remark))),
  );
}
