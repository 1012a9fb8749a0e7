import type { Point } from "../../solver/results.ts";
import type { Window } from "./raster.ts";

const DEEPEST_ZOOM = 256;

/** The visible part of a field. Places run from 0 to 1 across what is visible, from its upper left corner. */
export class Viewport {
  /** In fractions of the whole, so that it outlives a change of the mesh's size. */
  private corner: Point = [0, 0];
  private side = 1;

  get isZoomed(): boolean {
    return this.side < 1;
  }

  within(whole: Window): Window {
    const [across, down] = this.corner;
    return { left: whole.left + across * whole.side, top: whole.top - down * whole.side, side: this.side * whole.side };
  }

  /** What lies at `place` stays there. */
  zoom(factor: number, place: Point = [0.5, 0.5]): void {
    const side = Math.min(1, Math.max(1 / DEEPEST_ZOOM, this.side / factor));
    const shift = this.side / side - 1;
    this.side = side;
    this.pan([place[0] * shift, place[1] * shift]);
  }

  pan(step: Point): void {
    const move = (axis: number) => Math.min(1 - this.side, Math.max(0, this.corner[axis] + step[axis] * this.side));
    this.corner = [move(0), move(1)];
  }

  reset(): void {
    this.zoom(0);
  }
}
