import { h, update, type Child } from "../parts/dom.ts";
import { Surface, type Sheet } from "../parts/surface.ts";
import { cameraAt, castRays, FIRST_LOOK, type Body, type Camera } from "./rays.ts";
import { AXES, CUBE, type Triple } from "./voxels.ts";

/** In radians: the turn for a pixel that is dragged, and for a key. */
const [DRAG_TURN, KEY_TURN] = [0.01, Math.PI / 18];
const ARROWS: Record<string, [right: number, down: number]> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
/** Beyond the box's corners, so that the axes' names fit. */
const MARGIN = 1.08;

const dot = (one: number[], other: number[]) => one.reduce((sum, entry, axis) => sum + entry * other[axis], 0);

/** A body in its box, which a drag or the arrow keys turn. */
export class Turnable {
  readonly element: HTMLElement;
  private readonly surface: Surface;
  private readonly fallback: HTMLElement;
  private look: readonly [bearing: number, elevation: number] = FIRST_LOOK;
  private body?: Body;

  /** `instead` says what the reader has where there is no WebGL. */
  constructor(signal: AbortSignal, name: string, instead: string, heading: Child) {
    this.surface = new Surface(signal, (sheet) => this.draw(sheet));
    this.surface.describe(`${name}: not computed yet.`);
    this.fallback = h("p", { class: "remark", hidden: "" }, `This browser cannot draw the picture, which needs WebGL 2. ${instead}`);
    const { canvas } = this.surface;
    canvas.tabIndex = 0;
    this.followPointer(canvas);
    canvas.addEventListener("keydown", (event) => {
      if (event.altKey || event.ctrlKey || event.metaKey || !(event.key in ARROWS || event.key === "Home")) return;
      event.preventDefault();
      // Slides that hold a figure turn on these keys.
      event.stopPropagation();
      if (event.key === "Home") this.reset();
      else this.turn(...ARROWS[event.key], KEY_TURN);
    });
    this.element = h("div", { class: "field turnable" }, h("div", { class: "tools" }, h("span", {}, heading)), canvas, this.fallback);
  }

  show(body: Body, text: string): void {
    if (body !== this.body) this.surface.redraw();
    this.body = body;
    this.surface.describe(`${text}. Arrow keys turn it, and Home turns it back.`);
    this.surface.canvas.dataset.heading = text;
  }

  reset(): void {
    this.look = FIRST_LOOK;
    this.surface.redraw();
  }

  private followPointer(canvas: HTMLCanvasElement): void {
    let last: PointerEvent | undefined;
    canvas.addEventListener("pointerdown", (event) => {
      if (event.button === 0 && event.isPrimary) canvas.setPointerCapture((last = event).pointerId);
    });
    canvas.addEventListener("pointermove", (event) => {
      if (last?.pointerId !== event.pointerId) return;
      this.turn(event.clientX - last.clientX, event.clientY - last.clientY, DRAG_TURN);
      last = event;
    });
    canvas.addEventListener("lostpointercapture", () => (last = undefined));
  }

  private turn(right: number, down: number, step: number): void {
    const [bearing, elevation] = this.look;
    this.look = [bearing - right * step, Math.max(-Math.PI / 2, Math.min(Math.PI / 2, elevation + down * step))];
    this.surface.redraw();
  }

  private draw(sheet: Sheet): void {
    const sides = this.body?.sides ?? CUBE;
    const side = Math.min(sheet.width, sheet.height);
    const camera = cameraAt(...this.look);
    const reach = (MARGIN * Math.hypot(...sides)) / 2;
    const picture = this.body && castRays(this.body, camera, reach, Math.round(side * sheet.scale));
    const hasFailed = Boolean(this.body) && !picture;
    update(this.fallback, { hidden: !hasFailed });
    update(this.surface.canvas, { hidden: hasFailed });
    if (hasFailed) return;
    sheet.context.translate(sheet.width / 2, sheet.height / 2);
    const zoom = side / (2 * reach);
    drawEdges(sheet, sides, camera, zoom, false);
    if (picture) sheet.context.drawImage(picture, -side / 2, -side / 2, side, side);
    drawEdges(sheet, sides, camera, zoom, true);
  }
}

/** The box's edges behind the body, or those before it, with the names of the axes. */
function drawEdges({ context, faintInk, fontFamily }: Sheet, sides: Triple, [right, up, back]: Camera, zoom: number, inFront: boolean): void {
  const onCanvas = (signs: number[]): [number, number] => {
    const place = signs.map((sign, axis) => (zoom * sign * sides[axis]) / 2);
    return [dot(place, right), -dot(place, up)];
  };
  Object.assign(context, { strokeStyle: faintInk, fillStyle: faintInk, lineWidth: inFront ? 0.75 : 0.4, font: `13px ${fontFamily}`, textAlign: "center", textBaseline: "middle" });
  for (const axis of [0, 1, 2]) {
    // Each edge's middle has a sign along the two other axes.
    const middles = [[-1, -1], [-1, 1], [1, -1], [1, 1]].map((signs) => signs.toSpliced(axis, 0, 0));
    for (const middle of middles) {
      if (middle.some((sign, other) => sign * back[other] > 0) !== inFront) continue;
      context.beginPath();
      for (const end of [-1, 1]) context.lineTo(...onCanvas(middle.with(axis, end)));
      context.stroke();
    }
    if (!inFront) continue;
    // The name stands by the outermost edge, towards the end at which the coordinate is larger.
    const outwards = (middle: number[]) => dot(onCanvas(middle), axis === 2 ? [-1, 0] : [0, 1]);
    const [outermost] = middles.toSorted((one, other) => outwards(other) - outwards(one));
    context.fillText(AXES[axis], ...onCanvas(outermost.map((sign) => 1.16 * sign).with(axis, 0.6)));
  }
}
