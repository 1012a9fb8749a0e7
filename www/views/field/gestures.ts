// Pointer and keyboard on a field. A plain wheel and a vertical swipe are left to scroll the page.

import type { Point } from "../../solver/results.ts";
import type { Box } from "./frame.ts";
import type { Viewport } from "./viewport.ts";

export interface GestureTarget {
  viewport: Viewport;
  box(): Box | undefined;
  /** The viewport or the cursor moved. The cursor is a place in the viewport. */
  moved(cursor: Point | undefined): void;
  picked(cursor: Point): void;
}

const ARROWS: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ZOOMS: Record<string, number> = { "+": 2, "=": 2, "-": 0.5, "0": 0 };
/** A press that travels further, in pixels, is a drag and no click. */
const CLICK_TRAVEL = 5;

const clamp = (value: number) => Math.min(1, Math.max(0, value));

export function followPointer(canvas: HTMLCanvasElement, { viewport, box, moved, picked }: GestureTarget): void {
  let press: { x: number; y: number; travel: number } | undefined;
  const placeOf = ({ offsetX, offsetY }: MouseEvent): Point | undefined => {
    const { x, y, side } = box() ?? { x: 0, y: 0, side: 0 };
    const place: Point = [(offsetX - x) / side, (offsetY - y) / side];
    // A little beyond the frame still counts, so that a point on the edge can be hit.
    return place.every((value) => Math.abs(value - 0.5) < 0.52) ? [clamp(place[0]), clamp(place[1])] : undefined;
  };

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !placeOf(event)) return;
    press = { x: event.offsetX, y: event.offsetY, travel: 0 };
    canvas.setPointerCapture(event.pointerId);
    moved(placeOf(event));
  });
  canvas.addEventListener("pointermove", (event) => {
    const side = box()?.side;
    if (press && side) {
      const [dx, dy] = [press.x - event.offsetX, press.y - event.offsetY];
      press = { x: event.offsetX, y: event.offsetY, travel: press.travel + Math.hypot(dx, dy) };
      viewport.pan([dx / side, dy / side]);
    }
    moved(placeOf(event));
  });
  canvas.addEventListener("pointerup", (event) => {
    const place = press && press.travel < CLICK_TRAVEL && placeOf(event);
    press = undefined;
    if (place) picked(place);
  });
  canvas.addEventListener("pointercancel", () => (press = undefined));
  // A finger has left before its value can be read, so that value stays.
  canvas.addEventListener("pointerleave", (event) => event.pointerType === "touch" || moved(undefined));
  const wheel = (event: WheelEvent) => {
    // A trackpad's pinch arrives as a wheel with the control key.
    const place = (event.ctrlKey || event.metaKey) && placeOf(event);
    if (!place) return;
    event.preventDefault();
    viewport.zoom(2 ** Math.max(-0.5, Math.min(0.5, -event.deltaY / 60)), place);
    moved(place);
  };
  canvas.addEventListener("wheel", wheel, { passive: false });
}

export function followKeys(canvas: HTMLCanvasElement, { viewport, moved, picked }: GestureTarget): void {
  let cursor: Point = [0.5, 0.5];
  canvas.addEventListener("focus", () => canvas.matches(":focus-visible") && moved(cursor));
  canvas.addEventListener("blur", () => moved(undefined));
  canvas.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in ARROWS) {
      const step = event.shiftKey ? 1 / 128 : 1 / 16;
      const [across, down] = cursor.map((value, axis) => value + step * ARROWS[event.key][axis]);
      cursor = [clamp(across), clamp(down)];
      viewport.pan([across - cursor[0], down - cursor[1]]);
    } else if (event.key in ZOOMS) viewport.zoom(ZOOMS[event.key], cursor);
    else if (event.key === "Enter") picked(cursor);
    else return;
    event.preventDefault();
    moved(cursor);
  });
}
