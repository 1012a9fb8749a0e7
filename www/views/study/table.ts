import type { StudyResult } from "../../solver/results.ts";
import { h } from "../parts/dom.ts";
import { scroller } from "../parts/panel.ts";
import { Surface, type Sheet } from "../parts/surface.ts";
import { linesOf, type Line } from "./lines.ts";
import { fillText, remarkItems } from "./text.ts";

/** In CSS pixels. */
const HEIGHTS: Record<Line["kind"], number> = { head: 30, error: 27, mean: 17, pinned: 17, published: 17, quotient: 17, rate: 17, ratio: 17, leading: 17 };
const PADDING = 8;
const CHARACTER_WIDTH = 7.5;

/** A study's errors and rates: drawn on a canvas, and again as text to read aloud or copy. */
export class ErrorTable {
  readonly element: HTMLElement;
  private readonly surface: Surface;
  private readonly text = h("table", { class: "ruled" });
  private readonly remarks = h("ul", { class: "remarks" });
  private lines: Line[] = [];

  constructor(signal: AbortSignal) {
    this.surface = new Surface(signal, (sheet) => draw(sheet, this.lines));
    this.surface.describe("The table of errors. It follows as text.");
    this.element = h(
      "div",
      { class: "errors" },
      scroller("The table of errors", this.surface.canvas),
      this.remarks,
      h("details", {}, h("summary", {}, "The table as text"), scroller("The table as text", this.text)),
    );
  }

  show(study: StudyResult, pinned?: StudyResult): void {
    this.lines = linesOf(study, pinned);
    const { style } = this.surface.canvas;
    style.height = `${this.lines.reduce((height, { kind }) => height + HEIGHTS[kind], PADDING)}px`;
    style.minWidth = `${columnWidths(this.lines).reduce((sum, width) => sum + width)}px`;
    this.surface.redraw();
    fillText(this.text, this.lines);
    this.remarks.replaceChildren(...remarkItems(study));
  }
}

/** Every column but the first has room for an error from the start. */
function columnWidths(lines: Line[]): number[] {
  return lines[0].cells.map((_, column) => CHARACTER_WIDTH * Math.max(column ? 10 : 0, ...lines.map(({ cells }) => cells[column].length)) + 2 * PADDING);
}

function draw({ context, width, height, ink, faintInk, fontFamily }: Sheet, lines: Line[]): void {
  if (lines.length === 0) return;
  const widths = columnWidths(lines);
  const spare = (width - widths.reduce((sum, each) => sum + each)) / (widths.length - 1);
  let y = 0;
  for (const { kind, cells } of lines) {
    const isMain = kind === "head" || kind === "error";
    y += HEIGHTS[kind];
    context.font = `${isMain ? 15 : 13}px ${fontFamily}`;
    context.fillStyle = isMain ? ink : faintInk;
    const baseline = y - (kind === "head" ? 9 : 3);
    context.textAlign = "left";
    context.fillText(cells[0], isMain ? PADDING : 2.5 * PADDING, baseline, widths[0] - PADDING);
    context.textAlign = "right";
    for (let column = 1, right = widths[0]; column < cells.length; column++) {
      right += widths[column] + spare;
      context.fillText(cells[column], right - PADDING, baseline, widths[column] + spare - 2 * PADDING);
    }
  }
  context.fillStyle = ink;
  context.fillRect(0, 0, width, 1.5);
  context.fillRect(0, HEIGHTS.head, width, 0.75);
  context.fillRect(0, height - 1.5, width, 1.5);
}
