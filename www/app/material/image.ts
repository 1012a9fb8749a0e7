import type { Core } from "../../solver/core.ts";
import type { Crop, ImageInspection, ImageOptions, PhaseKey } from "../../solver/image.ts";
import { same, valueAt, withValue, type Json, type Problem } from "../../state/problem.ts";
import type { Edit } from "../../views/inputs/controls.ts";
import { button, h, toggle } from "../../views/parts/dom.ts";
import { short, whole } from "../../views/parts/numbers.ts";
import { CropFrame } from "./crop.ts";
import { colorOf } from "./phases.ts";
import { phasesOf, withCoefficients } from "./propose.ts";
import { valuesOf } from "./values.ts";

/** An image with its phase map laid over the crop, and the tools that change either. */
export class ImagePreview {
  readonly picture: HTMLElement;
  readonly tools: HTMLElement;
  private readonly photo = h("canvas", { role: "img", "aria-label": "The image" });
  private readonly map = h("canvas", { role: "img", class: "map", "aria-label": "The phase map. Each phase’s share of it is listed with the phase." });
  private readonly frame = new CropFrame((crop) => this.setCrop(crop));
  private readonly facts = h("p", { class: "facts" });
  private readonly scaleBar = h("p", { class: "caution", role: "status" });
  private readonly count = h("select", { "aria-label": "Number of phases" });
  private readonly threshold = h("input", { type: "range", min: 0, max: 254, "aria-label": "Grey threshold" });
  private readonly uncrop = button("Whole image", () => this.setCrop(undefined));
  private problem: Problem = {};
  private options?: ImageOptions;
  private inspection?: ImageInspection;

  constructor(
    private readonly core: Core,
    private readonly bytes: Uint8Array,
    private readonly onEdit: (edit: Edit) => void,
  ) {
    this.picture = h("div", { class: "picture" }, this.photo, this.map, this.frame.element);
    const overlay = toggle("Phase map", true, (isShown) => (this.map.hidden = !isShown));
    const choices = h("p", { class: "choices" }, h("label", {}, "Phases ", this.count), h("label", {}, "Grey threshold ", this.threshold));
    this.tools = h("div", {}, this.facts, this.scaleBar, h("p", { class: "choices" }, overlay, this.uncrop), choices);
    this.count.addEventListener("change", () => this.propose({ count: Number(this.count.value) }));
    this.threshold.addEventListener("change", () => this.propose({ threshold: this.threshold.valueAsNumber }));
  }

  /** Gives each phase's share. Throws if the core refuses the image, its crop or its phases. */
  show(problem: Problem): number[] {
    const [crop, entries] = [valueAt((this.problem = problem), "material.crop"), phasesOf(problem)];
    const values = valuesOf(this.core, problem, entries.map(({ value }) => value));
    const phases = entries.map(({ color }, index): PhaseKey => (color === undefined ? { value: values[index] } : { color: String(color) }));
    const options = { phases, crop: Array.isArray(crop) ? (valuesOf(this.core, problem, crop) as Crop) : undefined };
    if (!this.inspection || !same(options, this.options)) {
      this.draw((this.inspection = this.core.inspectImage(this.bytes, { ...options, pixels: !this.inspection })));
      this.options = options;
    }
    return this.inspection.fractions;
  }

  private draw({ width, height, pixels, crop, map, phases, inexact, scaleBar }: ImageInspection): void {
    if (pixels) paint(this.photo, width, height, pixels);
    const colors = phases.map((_, phase) => new Uint32Array(Uint8Array.of(...[1, 3, 5].map((at) => parseInt(colorOf(phase).slice(at, at + 2), 16)), 255).buffer)[0]);
    const colored = new Uint32Array(map.length);
    for (let pixel = 0; pixel < map.length; pixel++) colored[pixel] = colors[map[pixel]];
    paint(this.map, crop[2], crop[3], new Uint8Array(colored.buffer));
    const [left, top, across, down] = crop.map((pixels, index) => `${(100 * pixels) / (index % 2 ? height : width)}%`);
    Object.assign(this.map.style, { left, top, width: across, height: down });
    this.picture.style.setProperty("--aspect", String(width / height));
    this.picture.classList.toggle("pixelated", Math.max(width, height) < 300);
    this.frame.show(crop, [width, height]);

    const isWhole = crop[2] === width && crop[3] === height;
    this.uncrop.disabled = isWhole;
    const place = isWhole ? "" : `, from (${crop[0]}, ${crop[1]}) of ${whole(width)} × ${whole(height)}`;
    const rough = inexact > 0 ? ` ${short(100 * inexact, 3)}% of them only resemble their phase’s colour.` : "";
    this.facts.textContent = `One period, ε wide, is ${whole(crop[2])} × ${whole(crop[3])} pixels${place}.${rough} Drag a corner to crop.`;
    this.scaleBar.replaceChildren();
    if (scaleBar) this.scaleBar.append(`The strip along the ${scaleBar.edge} edge looks like a scale bar. `, button("Crop it off", () => this.setCrop(scaleBar.crop)));

    const counts = [...new Set([2, 3, 4, 5, 6, 7, 8, phases.length])].sort((first, second) => first - second);
    this.count.replaceChildren(...counts.map((count) => h("option", {}, String(count))));
    this.count.value = String(phases.length);
    const greys = phases.map((key) => ("color" in key ? parseInt(key.color.slice(3, 5), 16) : NaN));
    if (greys.length === 2 && greys.every(Number.isFinite)) this.threshold.valueAsNumber = Math.floor((greys[0] + greys[1]) / 2);
  }

  private setCrop(crop: Crop | undefined): void {
    const { width, height } = this.inspection ?? {};
    this.set("material.crop", same(crop, [0, 0, width, height]) ? undefined : crop);
  }

  private propose(how: ImageOptions): void {
    const { phases } = this.core.inspectImage(this.bytes, { ...how, crop: this.options?.crop });
    // An image may have fewer colours than were asked for.
    this.count.value = String(phases.length);
    this.set("material.phases", withCoefficients(phases, phasesOf(this.problem)));
  }

  private set(key: string, value: Json | undefined): void {
    this.onEdit({ problem: withValue(this.problem, key, value), key, dragging: false });
  }
}

function paint(canvas: HTMLCanvasElement, width: number, height: number, rgba: Uint8Array): void {
  Object.assign(canvas, { width, height });
  canvas.getContext("2d")?.putImageData(new ImageData(new Uint8ClampedArray(rgba.buffer as ArrayBuffer, rgba.byteOffset, rgba.length), width, height), 0, 0);
}
