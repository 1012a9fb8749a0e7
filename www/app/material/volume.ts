import type { Core } from "../../solver/core.ts";
import type { Description } from "../../solver/description.ts";
import type { PhaseKey } from "../../solver/image.ts";
import { inspectVolume } from "../../solver/inspector.ts";
import type { VolumeCrop, VolumeInspection, VolumeOptions } from "../../solver/volume.ts";
import { physicsOf } from "../../state/laws.ts";
import { same, withValue, type Json, type Problem } from "../../state/problem.ts";
import type { Edit } from "../../views/inputs/controls.ts";
import { h, toggle, update } from "../../views/parts/dom.ts";
import { explain } from "../../views/parts/fault.ts";
import { percent, whole } from "../../views/parts/numbers.ts";
import { isMirrored, MirrorInput } from "./mirror.ts";
import { forerunners, inheriting, phasesOf, withCoefficients } from "./propose.ts";
import { RawInput } from "./raw.ts";
import { SliceFigure } from "./slice.ts";
import { MOST_PHASES, SortingInput, type Sorting } from "./sorting.ts";
import { SpacingInput, VOXEL_SPACING } from "./spacing.ts";
import { phaseKeysOf } from "./values.ts";
import { VolumeCropInput } from "./volume-crop.ts";
import { cropOf, layoutOf, numbersAt } from "./volume-reading.ts";

export interface VolumeEvents {
  edited(edit: Edit): void;
  /** More is known of the volume than `show` last gave. */
  read(): void;
}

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
  private readonly figures = [0, 1, 2].map((axis) => new SliceFigure(axis, { moved: (index) => this.move(axis, index), cropped: (crop) => this.crop.set(crop) }));
  private readonly raw = new RawInput((key, value) => this.setLayout(key, value));
  private readonly crop = new VolumeCropInput((crop, isStep) => this.set("material.crop", crop, isStep));
  private readonly spacing = new SpacingInput((sides) => this.set("material.spacing", sides), VOXEL_SPACING);
  private readonly mirror = new MirrorInput((tiling) => this.set("material.tiling", tiling), "volume");
  private readonly sorting = new SortingInput((how) => this.begin("proposal", (signal) => this.propose(how, signal)));
  private readonly facts = h("p", { class: "facts" });
  private readonly progress = h("p", { class: "facts", role: "status" });
  /** The tools that need the file to have been read. */
  private readonly fitting: HTMLElement;
  private problem: Problem = {};
  /** How the problem has the volume read. */
  private wanted?: VolumeOptions;
  /** The last options that were found sound, and what was found with them, of the crop. */
  private found?: { options: VolumeOptions; inspection: VolumeInspection };
  /** Of the whole volume. */
  private size?: number[];
  /** The voxel that the slices pass through. */
  private voxel?: number[];
  private isCutting = false;
  /** Of each kind of work, only the latest is of use. */
  private readonly work = new Map<string, AbortController>();
  /** The last phases that were found to be clusters. They stay so when the crop moves. */
  private clusters?: PhaseKey[];

  constructor(
    private readonly core: Core,
    private readonly file: string,
    private readonly events: VolumeEvents,
  ) {
    // The stored pictures come first.
    this.picture = h("div", { class: "cuts", hidden: "" }, ...[2, 1, 0].map((axis) => this.figures[axis].element));
    const overlay = toggle("Phase map", true, (isShown) => this.figures.forEach(({ map }) => (map.hidden = !isShown)));
    const choices = h("p", { class: "choices" }, overlay, this.mirror.toggle, this.crop.whole);
    this.fitting = h("div", { hidden: "" }, this.facts, this.crop.offer, this.mirror.offer, choices, this.crop.element, this.spacing.element, this.sorting.element);
    this.tools = h("div", { class: "volume" }, this.raw.element, this.progress, this.fitting);
  }

  /** Gives each phase's share, or none until the volume is read as the problem asks. */
  show(problem: Problem): number[] {
    const { core, found } = this;
    this.raw.show((this.problem = problem));
    const options = { ...layoutOf(core, problem), phases: phaseKeysOf(core, problem), crop: cropOf(core, problem) };
    if (!same(options, this.wanted)) this.begin("inspection", (signal) => this.inspect((this.wanted = options), signal));
    const inspection = same(options, found?.options) ? found?.inspection : undefined;
    this.crop.suggest(inspection && core.cropThatFits(inspection.crop, physicsOf(problem)));
    if (!this.size) return [];
    this.fitting.hidden = false;
    this.crop.show(problem, this.size);
    this.mirror.show(problem);
    if (!found) return [];
    this.spacing.show(problem, found.inspection);
    const spacing = numbersAt(core, problem, "material.spacing") ?? [1, 1, 1];
    for (const figure of this.figures) figure.stretch(this.size.map((count, axis) => count * spacing[axis]));
    this.tell(found.inspection);
    return inspection?.shares?.fractions ?? [];
  }

  /** Whether the phases are the means of the volume's own clusters, which few voxels are expected to match. */
  get isClustered(): boolean {
    return this.clusters !== undefined && same(this.clusters, this.found?.options.phases);
  }

  accept(description: Description): void {
    this.mirror.accept(description);
  }

  blame(error?: Error): void {
    for (const input of [this.raw, this.crop, this.spacing]) input.blame(error);
  }

  /** Starts some work in the place of any earlier of its kind. What is refused here the solve refuses too, and says why. */
  private begin(kind: string, work: (signal: AbortSignal) => Promise<void>): void {
    const controller = new AbortController();
    this.work.get(kind)?.abort();
    this.work.set(kind, controller);
    work(controller.signal).catch((error: Error) => {
      if (controller.signal.aborted) return;
      this.progress.textContent = error.name === "ProblemError" ? "" : `The volume could not be shown. ${explain(error)}`;
    });
  }

  private async inspect(options: VolumeOptions, signal: AbortSignal): Promise<void> {
    this.progress.textContent = this.found ? "" : "Reading the volume…";
    const slices = this.voxel && within(options.crop, this.voxel);
    const reading = inspectVolume(this.file, { ...options, slices, histogram: true, shares: true }, signal);
    const [inspection, areClusters] = await Promise.all([reading, this.areClusters(options, signal)]).catch(async (error: Error) => {
      // An unsound crop must stay in reach, to be mended.
      this.size ??= (await inspectVolume(this.file, { size: options.size, type: options.type }, signal)).size;
      this.events.read();
      throw error;
    });
    const { phases, crop, size, histogram } = inspection;
    [this.found, this.size, this.progress.textContent] = [{ options, inspection }, size, ""];
    if (areClusters) this.clusters = options.phases;
    const voxel = (this.voxel = inspection.slices.map(({ index }) => index));
    this.figures.forEach((figure, axis) => figure.showCrop(crop, size, voxel[axis]));
    this.sorting.show(phases, histogram);
    if (options.crop) this.followSliders();
    else this.draw(inspection);
    this.events.read();
  }

  /** For phases that come from a link or a file: whether they are what the crop, or the whole volume, would be given. */
  private async areClusters({ phases = [], crop, ...layout }: VolumeOptions, signal: AbortSignal): Promise<boolean> {
    if (same(phases, this.clusters) || phases.length > MOST_PHASES) return false;
    const proposals = (crop ? [crop, undefined] : [undefined]).map((part) => inspectVolume(this.file, { ...layout, count: phases.length, crop: part }, signal));
    return (await Promise.all(proposals)).some((proposal) => same(proposal.phases, phases));
  }

  /** The slices are of the whole volume, so that a crop can grow again. If each move cancelled the last, none would be shown. */
  private followSliders(): void {
    if (this.isCutting) return;
    const asked = (): VolumeOptions => ({ ...this.found?.options, crop: undefined, slices: this.voxel });
    this.begin("slices", async () => {
      this.picture.ariaBusy = String((this.isCutting = true));
      try {
        for (let drawn; !same(drawn, asked()); ) this.draw(await inspectVolume(this.file, (drawn = asked())));
      } finally {
        this.picture.ariaBusy = String((this.isCutting = false));
      }
    });
  }

  private draw({ slices }: VolumeInspection): void {
    this.picture.hidden = false;
    this.figures.forEach((figure, axis) => figure.draw(slices[axis]));
  }

  private move(axis: number, index: number): void {
    this.voxel = this.voxel?.with(axis, index);
    this.followSliders();
  }

  /** Says what the period is. */
  private tell({ size, crop, step, shares }: VolumeInspection): void {
    const inexact = shares?.inexact ?? 0;
    const place = same(crop.slice(3), size) ? "" : `, from (${crop.slice(0, 3).join(", ")}) of ${sidesText(size)}`;
    const reflections = isMirrored(this.problem) ? ", with their seven reflections" : "";
    const rough = inexact > 0 && !this.isClustered ? ` ${percent(inexact, 3)} of them only resemble their phase’s value.` : "";
    const thinned = step > 1 ? ` The shares here are of one voxel in ${step} along each axis.` : "";
    update(this.facts, { textContent: `One period is ${sidesText(crop.slice(3))} voxels${place}${reflections}.${rough}${thinned} Drag a corner to crop.` });
  }

  /** A value stays with its material: each new phase takes the coefficients that most of its voxels in the slices had. */
  private async propose(how: Sorting, signal: AbortSignal): Promise<void> {
    const known = this.wanted?.phases ?? [];
    const options = { ...this.found?.options, slices: this.voxel };
    const [before, proposal] = await Promise.all([{ phases: known }, { phases: undefined, ...how }].map((sorting) => inspectVolume(this.file, { ...options, ...sorting }, signal)));
    // The reader may have gone back meanwhile.
    if (!same(known, this.wanted?.phases)) return;
    const { phases } = proposal;
    this.clusters = phases;
    // A volume may have fewer values than were asked for.
    this.sorting.show(phases);
    const earlier = phasesOf(this.problem);
    const sources = forerunners(mapsOf(before), earlier.length, mapsOf(proposal), phases.length);
    // A rare phase may be in none of the slices. The two values of a threshold name no material.
    const namesakes = phases.map((key) => (how.threshold === undefined ? known.findIndex((other) => same(key, other)) : -1));
    this.set("material.phases", inheriting(phases, earlier, sources.map((source, index) => (namesakes[index] < 0 ? source : namesakes[index]))));
  }

  /** Once raw samples can be read, or are read as another type, their values are new, and so are their phases. */
  private setLayout(key: string, value: Json | undefined): void {
    const problem = withValue(this.problem, key, value);
    const layout = layoutOf(this.core, problem);
    this.begin("proposal", async (signal) => {
      if (layout.type === this.found?.options.type) return;
      const { phases } = await inspectVolume(this.file, layout, signal);
      if (!same(layout, layoutOf(this.core, this.problem))) return;
      this.events.edited({ problem: withValue(this.problem, "material.phases", withCoefficients(phases, this.problem)), key, dragging: false });
    });
    this.events.edited({ problem, key, dragging: false });
  }

  private set(key: string, value: Json | undefined, isStep = true): void {
    this.events.edited({ problem: withValue(this.problem, key, value), key, dragging: false, isStep });
  }
}
