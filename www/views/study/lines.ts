// A study as lines of text, from which both the drawn table and the real one are made.

import type { StudyAxis, StudyResult } from "../../solver/results.ts";
import { inputs } from "../inputs/table.ts";
import { fixed, scientific, short } from "../parts/numbers.ts";

export interface Line {
  /** An `error` line opens each row of the study; the others belong to it. */
  kind: "head" | "error" | "mean" | "pinned" | "published" | "quotient" | "rate" | "ratio" | "leading";
  /** The first is the line's label. */
  cells: string[];
}

/** The symbol, or else the plain name, of what an axis varies. */
export function axisName({ key }: StudyAxis): string {
  const input = inputs.find((candidate) => candidate.key === key);
  return input?.symbol ?? input?.name.toLowerCase() ?? key;
}

const raised = (power: string) => power.replace(/./g, (sign) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(sign)] ?? "⁻");

/** Such as "δ = 2ε" or "essential". */
export function labelOf(axis: StudyAxis, index: number): string {
  if (!axis.key) return "error";
  const label = axis.labels[index].replace(/\*?\bepsilon\b/g, "ε").replace(/\^(-?\d+)$/, (_, power: string) => raised(power));
  return axis.numbers[index] === null ? label : `${axisName(axis)} = ${label}`;
}

/** The pinned study's value for the same row and column, if it has them. */
function pinnedValue(study: StudyResult, pinned: StudyResult, row: number, column: number): number | null {
  const find = (axis: "rows" | "columns", index: number) => pinned[axis].labels.indexOf(study[axis].labels[index]);
  const isAlike = pinned.measure === study.measure && pinned.rows.key === study.rows.key && pinned.columns.key === study.columns.key;
  if (!isAlike) return null;
  return pinned.values[study.rows.key ? find("rows", row) : 0]?.[study.columns.key ? find("columns", column) : 0] ?? null;
}

export function linesOf(study: StudyResult, pinned?: StudyResult, published?: number[][]): Line[] {
  const { rows, columns, values, rates, ratios, failures, leading } = study;
  const lines: Line[] = [{ kind: "head", cells: [rows.key && rows.numbers[0] === null ? axisName(rows) : "", ...values[0].map((_, column) => labelOf(columns, column))] }];
  values.forEach((errors, row) => {
    const add = (kind: Line["kind"], label: string, texts: string[]) => texts.some(Boolean) && lines.push({ kind, cells: [label, ...texts] });
    const format = (numbers: (number | null)[], print: (value: number) => string) => numbers.map((value) => (value === null ? "" : print(value)));
    add("error", labelOf(rows, row), format(errors, scientific).map((text, column) => text || (failures[row][column] ? "failed" : "…")));
    if (study.means) lines.push({ kind: "mean", cells: ["mean", ...format(study.means[row], (mean) => short(mean, 4))] });
    if (pinned) add("pinned", "pinned", format(errors.map((_, column) => pinnedValue(study, pinned, row, column)), scientific));
    if (published) {
      add("published", "published", format(published[row], scientific));
      const quotients = errors.map((error, column) => (error === null ? null : error / published[row][column]));
      lines.push({ kind: "quotient", cells: ["÷ published", ...format(quotients, (quotient) => short(quotient, 3))] });
    }
    // The line stands before its rates arrive, so that the table does not grow as it fills.
    if (errors.length > 1 && columns.numbers[0] !== null) lines.push({ kind: "rate", cells: ["rate", ...format(rates[row], (rate) => fixed(rate, 2))] });
    if (ratios.flat().some(Boolean)) add("ratio", "ι/ε", format(ratios[row], (ratio) => short(ratio, 3)));
    add("leading", "led by", leading?.[row].map((part) => part ?? "") ?? []);
  });
  return lines;
}

/** The notes on rows and the causes of failures, each after the place that it concerns. */
export function remarksOf({ rows, columns, notes, failures }: StudyResult): { place: string; text: string; isFailure: boolean }[] {
  const name = (axis: StudyAxis, index: number) => (axis.key ? [labelOf(axis, index)] : []);
  const places = new Map<string, string[]>();
  notes.forEach((texts, row) => texts.forEach((text) => places.set(text, [...(places.get(text) ?? []), ...name(rows, row)])));
  return [
    ...failures.flatMap((causes, row) =>
      causes.flatMap((text, column) => (text ? [{ place: [...name(rows, row), ...name(columns, column)].join(", "), text, isFailure: true }] : [])),
    ),
    ...Array.from(places, ([text, names]) => ({ place: names.join(", "), text, isFailure: false })),
  ];
}
