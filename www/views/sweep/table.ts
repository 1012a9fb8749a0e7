import type { SweepResult, Tensor } from "../../solver/results.ts";
import { h } from "../parts/dom.ts";
import { ENTRIES, largestEntry } from "../parts/entries.ts";
import { sentence } from "../parts/math.ts";
import { percent, scientific, short, significant } from "../parts/numbers.ts";
import { scroller } from "../parts/panel.ts";
import { fillTable, type Row } from "../parts/tables.ts";
import { axisName, labelOf } from "../study/lines.ts";
import { labelOfQuantity } from "./quantities.ts";

type Table = SweepResult<Tensor>;
type Quantity = Table["quantities"][number];
type Place = [row: number, column: number];

/** Of a matrix's largest entry, unless its error supports fewer. */
const MOST_DIGITS = 6;
const FEWEST_DIGITS = 2;
/** Against the largest entry. A mesh that lacks the material's symmetry leaves less than this off the diagonal. */
const NEGLIGIBLE = 1e-4;

const placesOf = ({ errors }: Table): Place[] => errors.flatMap((entries, row) => entries.map((_, column): Place => [row, column]));

/** Such as "k = 2, f = 0.1", or a file's name. */
function nameOf({ rows, columns }: Table, place: Place): string {
  return [rows, columns].flatMap((axis, which) => (axis.key ? [labelOf(axis, place[which])] : [])).join(", ");
}

function entryText({ effective, errors }: Table, { values }: Quantity, [row, column]: Place): string {
  const [matrix, error, value] = [effective[row][column], errors[row][column], values[row][column]];
  if (!matrix || value === null) return "";
  const digits = Math.max(FEWEST_DIGITS, Math.min(MOST_DIGITS, error ? 1 - Math.round(Math.log10(error)) : MOST_DIGITS));
  return significant(value, digits, Math.floor(Math.log10(largestEntry(matrix) || 1)));
}

/** Those of the diagonal, and any other that is somewhere more than a mesh's noise. */
function entriesShown(table: Table): Quantity[] {
  const isSeenAt = ({ values }: Quantity, [row, column]: Place) => Math.abs(values[row][column] ?? 0) > NEGLIGIBLE * largestEntry(table.effective[row][column] ?? [[0]]);
  const isSeen = (entry: Quantity) => placesOf(table).some((place) => isSeenAt(entry, place));
  return table.quantities.filter((own) => Object.hasOwn(ENTRIES, own.name) && (own.name[1] === own.name[2] || isSeen(own)));
}

function withBar({ values, bars }: Quantity, [row, column]: Place): string {
  const [value, bar] = [values[row][column], bars[row][column]];
  if (value === null) return "";
  if (!bar || !value) return short(value, MOST_DIGITS);
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(bar)) + 1;
  return digits > MOST_DIGITS ? short(value, MOST_DIGITS) : `${short(value, Math.max(1, digits))} ± ${short(bar, 1)}`;
}

/** Failures first. Each text stands once, after all the entries that it concerns. */
function remarkItems(table: Table): HTMLElement[] {
  const items = (kind: string, textsAt: (place: Place) => string[]) => {
    const names = new Map<string, string[]>();
    for (const place of placesOf(table)) for (const text of textsAt(place)) names.set(text, [...(names.get(text) ?? []), nameOf(table, place)]);
    return Array.from(names, ([text, own]) => h("li", { class: kind }, ...(own[0] ? [h("i", {}, `${own.join("; ")}: `)] : []), ...sentence(text)));
  };
  return [...items("failure", ([row, column]) => [table.failures[row][column] ?? []].flat()), ...items("note", ([row, column]) => table.notes[row][column])];
}

/** A line for each entry: its fractions, its matrix, the quantity that is drawn, and its error. */
export class SweepTable {
  private readonly lines = h("table", { class: "ruled" });
  private readonly remarks = h("ul", { class: "remarks" });
  readonly element = h("div", { class: "swept" }, scroller("The table of the sweep", this.lines), this.remarks);

  show(table: Table, drawn: string): void {
    const { rows, columns, fractions, effective, errors, failures } = table;
    const entries = entriesShown(table);
    const others = table.quantities.filter((own) => own.name === drawn && !entries.includes(own));
    const hasFractions = fractions.flat().some(Boolean);
    const hasErrors = table.of === "limit";
    const line = (place: Place): Row => {
      const [row, column] = place;
      const error = errors[row][column];
      const cells = [
        ...(hasFractions ? [(fractions[row][column] ?? []).map((share) => percent(share, 3)).join(", ")] : []),
        ...entries.map((entry) => entryText(table, entry, place)),
        ...others.map((quantity) => withBar(quantity, place)),
        ...(hasErrors ? [error === null ? "" : scientific(error, 1)] : []),
      ];
      const name = failures[row][column] ? "failed" : effective[row][column] ? "entry" : "awaited";
      if (name !== "entry") cells[0] = name === "failed" ? name : "…";
      return { name, label: [nameOf(table, place) || "this problem"], cells };
    };
    fillTable(this.lines, placesOf(table).map(line));
    // A parameter's name is the user's text, so the heads are not set as prose.
    const unnamed = [rows, columns].filter((axis) => axis.key && axis.numbers.every((number) => number === null));
    const heads = [...(hasFractions ? ["fractions"] : []), ...[...entries, ...others].map(({ name }) => (name === "mean" ? name : labelOfQuantity(name))), ...(hasErrors ? ["error"] : [])];
    const corner = unnamed.map((axis) => axisName(axis).replace(/^material\./, "")).join(", ");
    this.lines.createTHead().replaceChildren(h("tr", {}, corner ? h("th", { scope: "col" }, corner) : h("td"), ...heads.map((head) => h("th", { scope: "col" }, head))));
    this.remarks.replaceChildren(...remarkItems(table));
  }
}
