import type { Crop } from "../../solver/image.ts";
import type { Slice, VolumeCrop } from "../../solver/volume.ts";
import { h, update } from "../../views/parts/dom.ts";
import { math } from "../../views/parts/math.ts";
import { CropFrame } from "./crop.ts";
import { GREYS, paintBytes, PHASE_COLORS } from "./paint.ts";

/** For a slice across each axis, the axes that run rightwards and downwards in it. */
const IN_PLANE = [[2, 1], [0, 2], [0, 1]];
const PLACES = ["column", "row", "slice"];

export interface SliceEvents {
  moved(index: number): void;
  cropped(crop: VolumeCrop): void;
}

/** One slice of a whole volume, with the phase map laid over the crop, and a slider that moves it through the crop. */
export class SliceFigure {
  readonly element: HTMLElement;
  readonly map: HTMLCanvasElement;
  private readonly photo: HTMLCanvasElement;
  private readonly picture: HTMLElement;
  private readonly frame: CropFrame;
  private readonly slider: HTMLInputElement;
  private readonly place = h("span");
  private crop?: VolumeCrop;

  constructor(
    private readonly axis: number,
    private readonly events: SliceEvents,
  ) {
    const across = `across x${axis + 1}`;
    this.photo = h("canvas", { role: "img", "aria-label": `The slice ${across}` });
    this.map = h("canvas", { role: "img", class: "map", "aria-label": `The phase map ${across}` });
    this.frame = new CropFrame((crop) => this.setCrop(crop), `, ${across}`);
    this.slider = h("input", { type: "range", "aria-label": `Place of the slice ${across}` });
    this.slider.addEventListener("input", () => this.slide());
    this.picture = h("div", { class: "picture" }, this.photo, this.map, this.frame.element);
    this.element = h("figure", {}, this.picture, this.slider, h("figcaption", {}, "Across ", math(`x_${axis + 1}`), ", ", this.place));
  }

  draw({ width, height, grey, map }: Slice): void {
    paintBytes(this.photo, width, height, grey, GREYS);
    paintBytes(this.map, width, height, map, PHASE_COLORS);
    this.picture.classList.toggle("pixelated", Math.max(width, height) < 300);
  }

  showCrop(crop: VolumeCrop, size: number[], index: number): void {
    this.crop = crop;
    const [across, down] = IN_PLANE[this.axis];
    this.frame.show([crop[across], crop[down], crop[across + 3], crop[down + 3]], [size[across], size[down]]);
    const before = (axis: number) => (100 * crop[axis]) / size[axis];
    const after = (axis: number) => 100 - (100 * (crop[axis] + crop[axis + 3])) / size[axis];
    this.map.style.clipPath = `inset(${before(down)}% ${after(across)}% ${after(down)}% ${before(across)}%)`;
    update(this.slider, { min: String(crop[this.axis]), max: String(crop[this.axis] + crop[this.axis + 3] - 1), valueAsNumber: index });
    this.tellPlace();
  }

  /** Gives it its true proportions, from the whole volume's sides. */
  stretch(sides: number[]): void {
    const [across, down] = IN_PLANE[this.axis].map((axis) => sides[axis]);
    if (across > 0 && down > 0) this.picture.style.setProperty("--aspect", String(across / down));
  }

  private slide(): void {
    this.tellPlace();
    this.events.moved(this.slider.valueAsNumber);
  }

  private tellPlace(): void {
    update(this.place, { textContent: `${PLACES[this.axis]} ${this.slider.value}` });
  }

  private setCrop([left, top, width, height]: Crop): void {
    if (!this.crop) return;
    const [across, down] = IN_PLANE[this.axis];
    const crop: VolumeCrop = [...this.crop];
    [crop[across], crop[down], crop[across + 3], crop[down + 3]] = [left, top, width, height];
    this.events.cropped(crop);
  }
}
