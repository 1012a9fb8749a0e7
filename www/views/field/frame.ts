// What is drawn around and over a field's pixels: axes, colour bar, mesh and marks.

import { ticks, tickStep } from "d3-array";
import type { Point, Triangulation } from "../../solver/results.ts";
import { h } from "../parts/dom.ts";
import { resolved, short } from "../parts/numbers.ts";
import type { Sheet } from "../parts/surface.ts";
import { shadesAsImage, type ColorScale } from "./colors.ts";
import type { Window } from "./raster.ts";

/** The field's square on its canvas, in CSS pixels. */
export interface Box {
  x: number;
  y: number;
  side: number;
}

/** field.css sizes the canvas for these. */
const MARGIN = { left: 40, right: 8, top: 6, bottom: 58 };
/** Squares narrower than this many pixels would hide the field. */
const FINEST_MESH = 3;

/** Its edges lie between device pixels, so that the picture is not resampled. */
export function boxIn({ width, height, scale }: Sheet): Box {
  const snap = (length: number) => Math.floor(length * scale) / scale;
  const side = Math.min(width - MARGIN.left - MARGIN.right, height - MARGIN.top - MARGIN.bottom);
  return { x: snap(MARGIN.left), y: snap(MARGIN.top), side: snap(Math.max(side, 8)) };
}

export function onCanvas([x1, x2]: Point, window: Window, box: Box): Point {
  const zoom = box.side / window.side;
  return [box.x + (x1 - window.left) * zoom, box.y + (window.top - x2) * zoom];
}

function setPen({ context, faintInk, fontFamily }: Sheet): void {
  context.font = `12px ${fontFamily}`;
  context.fillStyle = context.strokeStyle = faintInk;
  context.lineWidth = 0.75;
}

/** Round numbers between two ends, placed from 0 to 1. Long labels get fewer ticks. */
function labelledTicks(least: number, most: number, length: number): { place: number; label: string }[] {
  for (let count = Math.max(2, Math.min(5, length / 60)); ; count--) {
    const step = tickStep(least, most, count);
    const marks = ticks(least, most, count).map((value) => ({ place: (value - least) / (most - least), label: resolved(value, step) }));
    const widest = Math.max(...marks.map(({ label }) => 7 * label.length + 8));
    if (count < 2 || widest < (length * step) / (most - least)) return marks;
  }
}

function drawTicksBelow(sheet: Sheet, box: Box, y: number, marks: { place: number; label: string }[]): void {
  const { context } = sheet;
  context.textAlign = "center";
  context.textBaseline = "top";
  for (const { place, label } of marks) {
    const x = box.x + place * box.side;
    context.fillRect(x - 0.375, y, 0.75, 3);
    context.fillText(label, Math.min(x, sheet.width - context.measureText(label).width / 2), y + 5);
  }
}

export function drawAxes(sheet: Sheet, box: Box, window?: Window): void {
  const { context } = sheet;
  setPen(sheet);
  context.strokeRect(box.x, box.y, box.side, box.side);
  if (!window) return;
  // A tick at the very end must survive rounding.
  const slack = 1e-9 * window.side;
  drawTicksBelow(sheet, box, box.y + box.side, labelledTicks(window.left - slack, window.left + window.side + slack, box.side));
  context.textAlign = "right";
  context.textBaseline = "middle";
  for (const { place, label } of labelledTicks(window.top - window.side - slack, window.top + slack, box.side)) {
    const y = box.y + (1 - place) * box.side;
    context.fillRect(box.x - 3, y - 0.375, 3, 0.75);
    context.fillText(label, box.x - 5, y, box.x - 5);
  }
}

/** By their shades. A gradient would be made from the names of its colours at every drawing. */
const bars = new WeakMap<Uint8Array, HTMLCanvasElement>();

function barOf(scale: ColorScale): HTMLCanvasElement {
  let bar = bars.get(scale.shades);
  if (!bar) {
    const image = shadesAsImage(scale);
    bars.set(scale.shades, (bar = h("canvas", { width: image.width, height: 1 })));
    bar.getContext("2d")?.putImageData(image, 0, 0);
  }
  return bar;
}

/** An end of the bar is pointed if the `whole` range of the values goes beyond it. */
export function drawColorBar(sheet: Sheet, box: Box, scale: ColorScale, where = "everywhere", whole = scale): void {
  const { context } = sheet;
  const { least, most } = scale;
  const [y, height] = [box.y + box.side + 28, 9];
  context.drawImage(barOf(scale), box.x, y, box.side, height);
  setPen(sheet);
  context.strokeRect(box.x, y, box.side, height);
  const drawPoint = (x: number, length: number) => context.fill(new Path2D(`M${x} ${y}l${length} ${height / 2}L${x} ${y + height}z`));
  if (whole.least < least) drawPoint(box.x, -MARGIN.right);
  if (whole.most > most) drawPoint(box.x + box.side, MARGIN.right);
  const marks = least < most ? labelledTicks(least, most, box.side) : [{ place: 0.5, label: `${short(most, 6)} ${where}` }];
  drawTicksBelow(sheet, box, y + height, marks);
}

/** Returns false, and draws nothing, if the mesh is too fine to see. */
export function drawMesh({ context }: Sheet, box: Box, window: Window, { vertices, triangles }: Triangulation): boolean {
  const zoom = box.side / window.side;
  const x = (corner: number) => (vertices[2 * triangles[corner]] - window.left) * zoom;
  const y = (corner: number) => (window.top - vertices[2 * triangles[corner] + 1]) * zoom;
  const meets = (a: number, b: number, c: number) => Math.max(a, b, c) > 0 && Math.min(a, b, c) < box.side;
  const limit = 2 * (box.side / FINEST_MESH) ** 2;
  const visible: number[] = [];
  for (let t = 0; t < triangles.length; t += 3) {
    if (meets(x(t), x(t + 1), x(t + 2)) && meets(y(t), y(t + 1), y(t + 2)) && visible.push(t) > limit) return false;
  }
  context.strokeStyle = "rgb(150 150 150 / 0.55)";
  context.lineWidth = 0.5;
  for (const t of visible) {
    context.beginPath();
    for (const corner of [t, t + 1, t + 2]) context.lineTo(box.x + x(corner), box.y + y(corner));
    context.closePath();
    context.stroke();
  }
  return true;
}

/** Thin lines, given as x1, x2 of each one's two ends. */
export function drawOutline({ context, faintInk }: Sheet, box: Box, window: Window, ends: number[]): void {
  context.beginPath();
  for (let at = 0; at < ends.length; at += 4) {
    context.moveTo(...onCanvas([ends[at], ends[at + 1]], window, box));
    context.lineTo(...onCanvas([ends[at + 2], ends[at + 3]], window, box));
  }
  [context.strokeStyle, context.lineWidth] = [faintInk, 0.75];
  context.stroke();
}

/** A ring that shows on any colour. */
export function drawMark({ context }: Sheet, [x, y]: Point): void {
  context.beginPath();
  context.arc(x, y, 4.5, 0, 2 * Math.PI);
  [context.strokeStyle, context.lineWidth] = ["black", 3.5];
  context.stroke();
  [context.strokeStyle, context.lineWidth] = ["white", 1.5];
  context.stroke();
}
