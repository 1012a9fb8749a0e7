// The method in one picture: the macro mesh with a cell at each vertex, and one of the cells opened beside it.

import type { Description } from "../../solver/description.ts";
import type { Fields, Point, Triangulation } from "../../solver/results.ts";
import { colorScale } from "../field/colors.ts";
import { drawColorBar, drawMesh, onCanvas, type Box } from "../field/frame.ts";
import { Painter, type Order } from "../field/picture.ts";
import { fieldOf, windowAround } from "../field/raster.ts";
import { nearestVertex, nextVertex, vertexAt } from "../field/vertices.ts";
import { h } from "../parts/dom.ts";
import { ENTRIES, entryName } from "../parts/entries.ts";
import { short } from "../parts/numbers.ts";
import { Surface, type Sheet } from "../parts/surface.ts";

/** In CSS pixels. method.css sizes the canvas for these. */
const MARGIN = { side: 10, top: 26 };
/** The share of the canvas's width that each of the two squares has. */
const SHARE = 0.43;
/** A cell's square is this share of the distance between vertices, and at most so many pixels. */
const CELL = { share: 0.4, most: 14 };
const ARROWS: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export class MethodDiagram {
  readonly element: HTMLElement;
  private readonly surface: Surface;
  private readonly painter = new Painter(() => this.surface.redraw());
  private shown?: { mesh: Triangulation; vertex: number; cell: Fields; entry: string; hasVoids: boolean; order: Omit<Order, "size"> };
  private meshBox?: Box;

  constructor(
    signal: AbortSignal,
    private readonly onPick: (place: Point) => void,
  ) {
    this.surface = new Surface(signal, (sheet) => this.draw(sheet));
    this.surface.describe("The macro mesh and its cells: not computed yet.");
    const { canvas } = this.surface;
    canvas.tabIndex = 0;
    canvas.addEventListener("click", (event) => this.click(event));
    canvas.addEventListener("keydown", (event) => this.press(event));
    this.element = h("div", { class: "method" }, canvas);
  }

  /** `cell` is the one at this `vertex` of the `mesh`. */
  show(mesh: Triangulation, vertex: number, cell: Fields, { physics, hasVoids }: Description): void {
    const entry = entryName(physics, [0, 0]);
    const field = fieldOf(cell.samples, entry);
    this.shown = { mesh, vertex, cell, entry, hasVoids, order: { ...windowAround(cell), field, scale: colorScale("material", field.values), withContours: false } };
    const count = mesh.vertices.length / 2;
    this.surface.describe(`The macro mesh has a cell at each of its ${count} vertices. The one at ${this.place()} is opened. Arrow keys open another.`);
    this.element.setAttribute("aria-busy", "true");
    this.surface.redraw();
  }

  private place(): string {
    return this.shown ? `(${vertexAt(this.shown.mesh, this.shown.vertex).map((x) => short(x, 3)).join(", ")})` : "";
  }

  private click({ offsetX, offsetY }: MouseEvent): void {
    const { shown, meshBox: box } = this;
    if (!shown || !box || offsetX > box.x + box.side + MARGIN.side) return;
    const { left, top, side } = windowAround(shown.mesh);
    const place: Point = [left + ((offsetX - box.x) / box.side) * side, top - ((offsetY - box.y) / box.side) * side];
    this.onPick(vertexAt(shown.mesh, nearestVertex(shown.mesh, place)));
  }

  private press(event: KeyboardEvent): void {
    if (!this.shown || !Object.hasOwn(ARROWS, event.key)) return;
    event.preventDefault();
    const { mesh, vertex } = this.shown;
    this.onPick(vertexAt(mesh, nextVertex(mesh, vertex, ARROWS[event.key])));
  }

  private draw(sheet: Sheet): void {
    if (!this.shown) return;
    const side = Math.floor(SHARE * sheet.width);
    const meshBox = (this.meshBox = { x: MARGIN.side, y: MARGIN.top, side });
    const cellBox = { x: sheet.width - MARGIN.side - side, y: MARGIN.top, side };
    const opened = drawCells(sheet, meshBox, this.shown.mesh, this.shown.vertex);
    drawOpening(sheet, opened, cellBox);

    const { context } = sheet;
    const { order, cell } = this.shown;
    this.painter.request({ ...order, size: Math.round(side * sheet.scale) });
    if (this.painter.picture) context.drawImage(this.painter.picture.canvas, cellBox.x, cellBox.y, side, side);
    drawMesh(sheet, cellBox, order, cell);
    // The bar is drawn below a row of ticks, which this square lacks.
    drawColorBar(sheet, { ...cellBox, y: cellBox.y - 20 }, order.scale, this.shown.hasVoids ? "in the solid" : undefined);

    Object.assign(context, { fillStyle: sheet.ink, font: `13px ${sheet.fontFamily}`, textAlign: "center", textBaseline: "top" });
    context.fillText("The macro mesh", meshBox.x + side / 2, 2, side);
    context.fillText(`${ENTRIES[this.shown.entry]} in the cell at ${this.place()}`, cellBox.x + side / 2, 2, side);
    this.element.setAttribute("aria-busy", String(this.painter.isBusy));
  }
}

/** Draws the mesh with a square at each vertex, and returns the square of the `opened` one. */
function drawCells(sheet: Sheet, box: Box, mesh: Triangulation, opened: number): Box {
  const { context } = sheet;
  const window = windowAround(mesh);
  const count = mesh.vertices.length / 2;
  const squareAt = (vertex: number, side: number): Box => {
    const [x, y] = onCanvas(vertexAt(mesh, vertex), window, box);
    return { x: x - side / 2, y: y - side / 2, side };
  };
  drawMesh(sheet, box, window, mesh);
  const side = Math.min(CELL.most, (CELL.share * box.side) / Math.sqrt(count));
  context.fillStyle = sheet.faintInk;
  for (let vertex = 0; vertex < count; vertex++) {
    const { x, y } = squareAt(vertex, side);
    context.fillRect(x, y, side, side);
  }
  return squareAt(opened, side + 4);
}

/** Marks the small square, and joins it to its enlargement. */
function drawOpening({ context, dark }: Sheet, small: Box, large: Box): void {
  const color = dark ? "#ff9c8f" : "#a8261b";
  Object.assign(context, { strokeStyle: color, fillStyle: color, lineWidth: 1.25 });
  context.fillRect(small.x, small.y, small.side, small.side);
  context.strokeRect(large.x - 1, large.y - 1, large.side + 2, large.side + 2);
  context.beginPath();
  for (const down of [0, 1]) {
    context.moveTo(small.x + small.side, small.y + down * small.side);
    context.lineTo(large.x, large.y + down * large.side);
  }
  context.stroke();
}
