import { update } from "../parts/dom.ts";
import { colorize, type ColorScale } from "./colors.ts";
import { contours, inSlices, sample, slice, type Field, type Window, type Work } from "./raster.ts";

/** Everything that a picture depends on. */
export interface Order extends Window {
  field: Field;
  scale: ColorScale;
  /** In device pixels. */
  size: number;
  withContours: boolean;
}

export interface Picture extends Order {
  canvas: HTMLCanvasElement;
  /** The field at each pixel. */
  values: Float64Array;
}

/** Paints in the background. Until the picture that was asked for is ready, the one before it stands in. */
export class Painter {
  picture?: Picture;
  isBusy = false;
  private readonly canvas = document.createElement("canvas");

  constructor(private readonly onPainted: () => void) {}

  /** Ignored while busy: `onPainted` is the time to ask again. */
  request(order: Order): void {
    const { picture } = this;
    if (this.isBusy || (picture && (Object.keys(order) as (keyof Order)[]).every((key) => Object.is(order[key], picture[key])))) return;
    // A small picture is ready within this frame.
    const work = paint(order, this.canvas);
    this.picture = slice(work) ?? picture;
    this.isBusy = this.picture === picture;
    if (!this.isBusy) return;
    void inSlices(work).then((painted) => {
      this.picture = painted;
      this.isBusy = false;
      this.onPainted();
    });
  }
}

/** The canvas is touched only in the last step. */
export function* paint(order: Order, canvas = document.createElement("canvas")): Work<Picture> {
  const { field, scale, size } = order;
  const values = yield* sample(field, order, size);
  const cover = order.withContours && scale.least < scale.most ? yield* contours(values, size, scale.step) : undefined;
  const image = yield* colorize(values, size, scale, cover);
  update(canvas, { width: size, height: size });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return { ...order, canvas, values };
}
