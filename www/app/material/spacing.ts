import type { Orientation } from "../../solver/image.ts";
import { same, valueAt, type Json, type Problem } from "../../state/problem.ts";
import { Control } from "../../views/inputs/control.ts";
import type { Input } from "../../views/inputs/table.ts";
import { button, h } from "../../views/parts/dom.ts";
import { pathOf } from "../../views/parts/fault.ts";
import { turnedSides } from "./orientation.ts";

const SPACING: Input = { key: "material.spacing", name: "A pixel’s width and height", kind: "point", help: "Only their ratio matters." };
export const VOXEL_SPACING: Input = { ...SPACING, name: "A voxel’s sides", defaults: [1, 1, 1], help: "Only their ratios matter." };

/** The sides of a volume's voxels, or of an image's pixels as it is shown. Pixels' stay hidden until the file or the problem speaks of them. */
export class SpacingInput {
  readonly element: HTMLElement;
  private readonly control: Control;
  private readonly offer = h("p", { class: "caution", role: "status" });
  private orientation?: Orientation;

  constructor(
    private readonly onSpacing: (stored: Json | undefined) => void,
    private readonly input = SPACING,
  ) {
    this.control = new Control(input, (sides) => onSpacing(this.turned(sides)));
    this.element = h("div", { class: "spacing", hidden: "" }, this.offer, this.control.element);
  }

  /** Only an image has an orientation. */
  show(problem: Problem, { orientation, spacing }: { orientation?: Orientation; spacing?: number[] }): void {
    this.orientation = orientation;
    const given = valueAt(problem, SPACING.key);
    if (!orientation || spacing || given !== undefined) this.element.hidden = false;
    this.control.show(this.input, this.turned(given) ?? this.input.defaults ?? [1, 1], { problem, sweeps: new Map() });
    this.offer.replaceChildren();
    const own = spacing?.map((side) => Number(side.toFixed(4)));
    if (!own || same(own, given)) return;
    const ratio = orientation ? `a pixel’s width is to its height as ${turnedSides(orientation, own).join(" to ")}` : `a voxel’s sides are as ${own.join(" to ")}`;
    this.offer.append(`The file says that ${ratio}. `, button("Use that", () => this.onSpacing(own)));
  }

  /** Shows the error if it is about the spacing, and takes any other away. */
  blame(error?: Error): void {
    if (!error || !pathOf(error).startsWith(SPACING.key)) return this.control.showError(undefined);
    const path = pathOf(error).replace(/\d/, (axis) => String(this.orientation?.swapsAxes ? 1 - Number(axis) : axis));
    this.control.showError(Object.create(error, { path: { value: path } }) as Error);
  }

  private turned(sides: Json | undefined): Json | undefined {
    return this.orientation && Array.isArray(sides) && sides.length === 2 ? turnedSides(this.orientation, sides) : sides;
  }
}
