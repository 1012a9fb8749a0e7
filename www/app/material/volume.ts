import type { Core } from "../../solver/core.ts";
import type { Description } from "../../solver/description.ts";
import { ProblemError } from "../../solver/errors.ts";
import type { PhaseKey } from "../../solver/image.ts";
import type { VolumeCrop, VolumeInspection, VolumeOptions } from "../../solver/volume.ts";
import { same, valueAt, withValue, type Json, type Problem } from "../../state/problem.ts";
import type { Edit } from "../../views/inputs/controls.ts";
import { h, toggle, update } from "../../views/parts/dom.ts";
import { percent, whole } from "../../views/parts/numbers.ts";
import { isMirrored, MirrorInput } from "./mirror.ts";
import { forerunners, inheriting, phasesOf, withCoefficients } from "./propose.ts";
import { RawInput } from "./raw.ts";
import { SliceFigure } from "./slice.ts";
import { MOST_PHASES, SortingInput, type Sorting } from "./sorting.ts";
import { SpacingInput, VOXEL_SPACING } from "./spacing.ts";
import { phaseKeysOf, valuesOf } from "./values.ts";
import { VolumeCropInput } from "./volume-crop.ts";

/** Slices that take longer than this to cut follow a slider only once it is let go. */
const FLUENT_MILLISECONDS = 100;

const sidesText = (sides: number[]): string => sides.map((side) => whole(side)).join(" × ");
/** The phases of the pixels of all three slices. */
const mapsOf = ({ slices }: VolumeInspection): Uint8Array => Uint8Array.from(slices.flatMap(({ map }) => Array.from(map)));

/** A slice that a crop leaves out moves to the crop's middle. */
function within(crop: VolumeCrop | undefined, voxel: number[]): number[] {
  if (!crop) return voxel;
  return voxel.map((index, axis) => (index >= crop[axis] && index < crop[axis] + crop[axis + 3] ? index : crop[axis] + Math.floor(crop[axis + 3] / 2)));
}

/** Three slices of a volume with its phase map laid over the crop, and the tools that change either. */
export class VolumePreview {
  readonly picture: HTMLElement;
  readonly tools: HTMLElement;
  private readonly figures = [0, 1, 2].map((axis) => new SliceFigure(axis, { moved: (index, isHeld) => this.move(axis, index, isHeld), cropped: (crop) => this.crop.set(crop) }));
  private readonly raw = new RawInput((key, value) => this.setLayout(key, value));
  private readonly crop = new VolumeCropInput((crop, isStep) => this.set("material.crop", crop, isStep));
  private readonly spacing = new SpacingInput((sides) => this.set("material.spacing", sides), VOXEL_SPACING);
  private readonly mirror = new MirrorInput((tiling) => this.set("material.tiling", tiling), "volume");
  private readonly sorting = new SortingInput((how) => this.propose(how));
  private readonly facts = h("p", { class: "facts" });
  /** The tools that need the file to have been read. */
  private readonly fitting: HTMLElement;
  private problem: Problem = {};
  private options?: VolumeOptions;
  /** Of the crop. */
  private inspection?: VolumeInspection;
  /** The voxel that the slices pass through. */
  private voxel?: number[];
  private isFluent = true;
  /** The last phases that were found to be clusters. They stay so when the crop moves. */
  private clusters?: PhaseKey[];

  constructor(
    private readonly core: Core,
    private readonly bytes: Uint8Array,
    private readonly onEdit: (edit: Edit) => void,
  ) {
    // The stored pictures come first.
    this.picture = h("div", { class: "cuts", hidden: "" }, ...[2, 1, 0].map((axis) => this.figures[axis].element));
    const overlay = toggle("Phase map", true, (isShown) => this.figures.forEach(({ map }) => (map.hidden = !isShown)));
    const choices = h("p", { class: "choices" }, overlay, this.mirror.toggle, this.crop.whole);
    this.fitting = h("div", { hidden: "" }, this.facts, this.crop.offer, this.mirror.offer, choices, this.crop.element, this.spacing.element, this.sorting.element);
    this.tools = h("div", { class: "volume" }, this.raw.element, this.fitting);
  }

  /** Gives each phase's share. Throws if the core refuses the volume, its size, its crop or its phases. */
  show(problem: Problem): number[] {
    this.raw.show((this.problem = problem));
    const options = { ...this.layoutOf(problem), phases: phaseKeysOf(this.core, problem), crop: this.numbersAt(problem, "material.crop") as VolumeCrop | undefined };
    // An unsound crop must stay in reach, to be mended.
    const size = this.inspection?.size ?? this.core.inspectVolume(this.bytes, this.layoutOf(problem)).size;
    this.fitting.hidden = false;
    this.crop.show(problem, size);
    this.mirror.show(problem);
    const inspection = this.inspection && same(options, this.options) ? this.inspection : this.inspect(options);
    this.crop.show(problem, inspection.size);
    this.spacing.show(problem, inspection);
    const spacing = this.numbersAt(problem, "material.spacing") ?? [1, 1, 1];
    for (const figure of this.figures) figure.stretch(inspection.size.map((count, axis) => count * spacing[axis]));
    this.tell(inspection);
    return inspection.fractions;
  }

  /** Whether the phases are the means of the volume's own clusters, which few voxels are expected to match. */
  get isClustered(): boolean {
    return this.clusters !== undefined && same(this.clusters, this.options?.phases);
  }

  accept(description: Description): void {
    this.mirror.accept(description);
  }

  blame(error?: Error): void {
    for (const input of [this.raw, this.crop, this.spacing]) input.blame(error);
  }

  private numbersAt(problem: Problem, key: string): number[] | undefined {
    const formulas = valueAt(problem, key);
    return Array.isArray(formulas) ? valuesOf(this.core, problem, formulas) : undefined;
  }

  private layoutOf(problem: Problem): VolumeOptions {
    return { size: this.numbersAt(problem, "material.size"), type: String(valueAt(problem, "material.type") ?? "uint8") };
  }

  private inspect(options: VolumeOptions): VolumeInspection {
    const inspection = this.core.inspectVolume(this.bytes, { ...options, slices: this.voxel && within(options.crop, this.voxel), histogram: true });
    [this.inspection, this.options] = [inspection, options];
    const { phases, crop, size, slices, inexact } = inspection;
    if (inexact > 0 && !this.isClustered && this.areClusters(options)) this.clusters = phases;
    const voxel = (this.voxel = slices.map(({ index }) => index));
    this.figures.forEach((figure, axis) => figure.showCrop(crop, size, voxel[axis]));
    if (options.crop) this.cut();
    else this.draw(inspection);
    this.sorting.show(phases, inspection.histogram);
    return inspection;
  }

  /** For phases that come from a link or a file: whether they are what the crop, or the whole volume, would be given. */
  private areClusters({ phases = [], crop, ...layout }: VolumeOptions): boolean {
    const crops = crop ? [crop, undefined] : [undefined];
    return phases.length <= MOST_PHASES && crops.some((part) => same(this.core.inspectVolume(this.bytes, { ...layout, count: phases.length, crop: part }).phases, phases));
  }

  /** The slices are of the whole volume, so that a crop can grow again. */
  private cut(): void {
    const start = performance.now();
    this.draw(this.core.inspectVolume(this.bytes, { ...this.options, crop: undefined, slices: this.voxel }));
    this.isFluent = performance.now() - start < FLUENT_MILLISECONDS;
  }

  private draw({ slices }: VolumeInspection): void {
    this.picture.hidden = false;
    this.figures.forEach((figure, axis) => figure.draw(slices[axis]));
  }

  private move(axis: number, index: number, isHeld: boolean): void {
    if (!this.voxel || this.voxel[axis] === index || (isHeld && !this.isFluent)) return;
    this.voxel[axis] = index;
    this.cut();
  }

  /** Says what the period is. */
  private tell({ size, crop, step, inexact }: VolumeInspection): void {
    const place = same(crop.slice(3), size) ? "" : `, from (${crop.slice(0, 3).join(", ")}) of ${sidesText(size)}`;
    const reflections = isMirrored(this.problem) ? ", with their seven reflections" : "";
    const rough = inexact > 0 && !this.isClustered ? ` ${percent(inexact, 3)} of them only resemble their phase’s value.` : "";
    const thinned = step > 1 ? ` The shares here are of one voxel in ${step} along each axis.` : "";
    update(this.facts, { textContent: `One period is ${sidesText(crop.slice(3))} voxels${place}${reflections}.${rough}${thinned} Drag a corner to crop.` });
  }

  /** A value stays with its material: each new phase takes the coefficients that most of its voxels in the slices had. */
  private propose(how: Sorting): void {
    if (!this.inspection) return;
    const slices = this.inspection.slices.map(({ index }) => index);
    const proposal = this.core.inspectVolume(this.bytes, { ...this.options, phases: undefined, slices, ...how });
    const { phases } = proposal;
    this.clusters = phases;
    // A volume may have fewer values than were asked for.
    this.sorting.show(phases);
    const earlier = phasesOf(this.problem);
    const sources = forerunners(mapsOf(this.inspection), earlier.length, mapsOf(proposal), phases.length);
    // A rare phase may be in none of the slices. The two values of a threshold name no material.
    const known = how.threshold === undefined ? this.inspection.phases : [];
    const namesakes = phases.map((key) => known.findIndex((other) => same(key, other)));
    this.set("material.phases", inheriting(phases, earlier, sources.map((source, index) => (namesakes[index] < 0 ? source : namesakes[index]))));
  }

  /** Once raw samples can be read, or are read as another type, their values are new, and so are their phases. */
  private setLayout(key: string, value: Json | undefined): void {
    let problem = withValue(this.problem, key, value);
    const layout = this.layoutOf(problem);
    try {
      if (layout.type !== this.options?.type) problem = withValue(problem, "material.phases", withCoefficients(this.core.inspectVolume(this.bytes, layout).phases, problem));
    } catch (error) {
      // The solve refuses the same, and says why.
      if (!(error instanceof ProblemError)) throw error;
    }
    this.onEdit({ problem, key, dragging: false });
  }

  private set(key: string, value: Json | undefined, isStep = true): void {
    this.onEdit({ problem: withValue(this.problem, key, value), key, dragging: false, isStep });
  }
}
