import type { Core } from "../../solver/core.ts";
import type { Description } from "../../solver/description.ts";
import type { Crop, ImageInspection, ImageOptions, PhaseKey } from "../../solver/image.ts";
import { same, valueAt, withValue, type Json, type Problem } from "../../state/problem.ts";
import type { Edit } from "../../views/inputs/controls.ts";
import { button, h, toggle, update } from "../../views/parts/dom.ts";
import { percent, whole } from "../../views/parts/numbers.ts";
import { CropFrame } from "./crop.ts";
import { isMirrored, MirrorInput } from "./mirror.ts";
import { shownCrop, storedCrop, turnedSides } from "./orientation.ts";
import { paint, paintBytes, PHASE_COLORS } from "./paint.ts";
import { forerunners, inheriting, phasesOf } from "./propose.ts";
import { MOST_PHASES, SortingInput, type Sorting } from "./sorting.ts";
import { SpacingInput } from "./spacing.ts";
import { phaseKeysOf, valuesOf } from "./values.ts";

/** An image with its phase map laid over the crop, and the tools that change either. */
export class ImagePreview {
  readonly picture: HTMLElement;
  readonly tools: HTMLElement;
  private readonly photo = h("canvas", { role: "img", "aria-label": "The image" });
  private readonly map = h("canvas", { role: "img", class: "map", "aria-label": "The phase map. Each phase’s share of it is listed with the phase." });
  private readonly frame = new CropFrame((crop) => this.setShownCrop(crop));
  private readonly spacing = new SpacingInput((sides) => this.set("material.spacing", sides));
  private readonly mirror = new MirrorInput((tiling) => this.set("material.tiling", tiling));
  private readonly stack = h("p", { class: "caution", role: "status" });
  private readonly facts = h("p", { class: "facts" });
  private readonly scaleBar = h("p", { class: "caution", role: "status" });
  private readonly sorting = new SortingInput((how) => this.propose(how));
  private readonly uncrop = button("Whole image", () => this.setCrop(undefined));
  private problem: Problem = {};
  private options?: ImageOptions;
  private inspection?: ImageInspection;
  /** The last phases that were found to be clusters. They stay so when the crop moves. */
  private clusters?: PhaseKey[];

  constructor(
    private readonly core: Core,
    private readonly bytes: Uint8Array,
    private readonly onEdit: (edit: Edit) => void,
  ) {
    this.picture = h("div", { class: "picture" }, this.photo, this.map, this.frame.element);
    const overlay = toggle("Phase map", true, (isShown) => (this.map.hidden = !isShown));
    this.tools = h("div", {}, this.facts, this.stack, this.scaleBar, this.mirror.offer, this.spacing.element, h("p", { class: "choices" }, overlay, this.mirror.toggle, this.uncrop), this.sorting.element);
  }

  /** Gives each phase's share. Throws if the core refuses the image, its crop or its phases. */
  show(problem: Problem): number[] {
    const crop = valueAt((this.problem = problem), "material.crop");
    const phases = phaseKeysOf(this.core, problem);
    const options = { phases, crop: Array.isArray(crop) ? (valuesOf(this.core, problem, crop) as Crop) : undefined };
    if (!this.inspection || !same(options, this.options)) {
      const histogram = !this.inspection || !same(options.crop, this.options?.crop);
      this.inspection = this.core.inspectImage(this.bytes, { ...options, pixels: !this.inspection, histogram });
      this.options = options;
      if (this.inspection.inexact > 0 && !this.isClustered && this.areClusters(options)) this.clusters = phases;
      this.draw(this.inspection);
    }
    this.spacing.show(problem, this.inspection);
    this.mirror.show(problem);
    this.tell(this.inspection);
    this.stretch(this.inspection);
    return this.inspection.fractions;
  }

  /** Whether the phases are the means of the picture's own clusters, which few pixels are expected to match. */
  get isClustered(): boolean {
    return this.clusters !== undefined && same(this.clusters, this.options?.phases);
  }

  /** For phases that come from a link or a file: whether they are what the crop, or the whole picture, would be given. */
  private areClusters({ phases = [], crop }: ImageOptions): boolean {
    const crops = crop ? [crop, undefined] : [undefined];
    return phases.length <= MOST_PHASES && crops.some((part) => same(this.core.inspectImage(this.bytes, { count: phases.length, crop: part }).phases, phases));
  }

  accept(description: Description): void {
    this.mirror.accept(description);
  }

  blame(error?: Error): void {
    this.spacing.blame(error);
  }

  /** Gives the picture its true proportions. While a spacing is unsound, it keeps those that it has. */
  private stretch({ width, height, orientation }: ImageInspection): void {
    const spacing = valueAt(this.problem, "material.spacing");
    const [pixelWidth, pixelHeight] = Array.isArray(spacing) ? valuesOf(this.core, this.problem, spacing) : [1, 1];
    const [across, down] = turnedSides(orientation, [width * pixelWidth, height * pixelHeight]);
    if (across > 0 && down > 0) this.picture.style.setProperty("--aspect", String(across / down));
  }

  private draw(inspection: ImageInspection): void {
    const { orientation, slices, pixels, map, phases, scaleBar } = inspection;
    const storedSize = [inspection.width, inspection.height];
    const [width, height] = turnedSides(orientation, storedSize);
    const crop = shownCrop(orientation, storedSize, inspection.crop);
    if (pixels) paint(this.photo, width, height, pixels);
    paintBytes(this.map, crop[2], crop[3], map, PHASE_COLORS);
    const [left, top, across, down] = crop.map((pixels, index) => `${(100 * pixels) / (index % 2 ? height : width)}%`);
    Object.assign(this.map.style, { left, top, width: across, height: down });
    this.picture.classList.toggle("pixelated", Math.max(width, height) < 300);
    this.frame.show(crop, [width, height]);

    this.stack.textContent = slices > 1 ? `The file is a stack of ${whole(slices)} slices, and this is the first.` : "";
    this.scaleBar.replaceChildren();
    if (scaleBar) this.scaleBar.append(`The strip along the ${scaleBar.edge} edge looks like a scale bar. `, button("Crop it off", () => this.setCrop(scaleBar.crop)));
    this.sorting.show(phases, inspection.histogram);
  }

  /** Says what the period is. */
  private tell(inspection: ImageInspection): void {
    const { orientation, inexact } = inspection;
    const storedSize = [inspection.width, inspection.height];
    const [width, height] = turnedSides(orientation, storedSize);
    const crop = shownCrop(orientation, storedSize, inspection.crop);
    const isWhole = crop[2] === width && crop[3] === height;
    this.uncrop.disabled = isWhole;
    const place = isWhole ? "" : `, from (${crop[0]}, ${crop[1]}) of ${whole(width)} × ${whole(height)}`;
    const reflections = isMirrored(this.problem) ? ", with their three reflections" : "";
    const rough = inexact > 0 && !this.isClustered ? ` ${percent(inexact, 3)} of them only resemble their phase’s colour.` : "";
    update(this.facts, { textContent: `One period, ε wide, is ${whole(crop[2])} × ${whole(crop[3])} pixels${place}${reflections}.${rough} Drag a corner to crop.` });
  }

  private setShownCrop(crop: Crop): void {
    if (!this.inspection) return;
    const { orientation, width, height } = this.inspection;
    this.setCrop(storedCrop(orientation, [width, height], crop));
  }

  private setCrop(crop: Crop | undefined): void {
    const { width, height } = this.inspection ?? {};
    this.set("material.crop", same(crop, [0, 0, width, height]) ? undefined : crop);
  }

  /** A value stays with its material: each new phase takes the coefficients that most of its pixels had. */
  private propose(how: Sorting): void {
    if (!this.inspection) return;
    const { phases, map } = this.core.inspectImage(this.bytes, { ...how, crop: this.options?.crop });
    this.clusters = phases;
    // An image may have fewer colours than were asked for.
    this.sorting.show(phases);
    const earlier = phasesOf(this.problem);
    this.set("material.phases", inheriting(phases, earlier, forerunners(this.inspection.map, earlier.length, map, phases.length)));
  }

  private set(key: string, value: Json | undefined): void {
    this.onEdit({ problem: withValue(this.problem, key, value), key, dragging: false, isStep: true });
  }
}
