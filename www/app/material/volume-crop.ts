import type { VolumeCrop } from "../../solver/volume.ts";
import { same, valueAt, type Json, type Problem } from "../../state/problem.ts";
import { Control } from "../../views/inputs/control.ts";
import type { Input } from "../../views/inputs/table.ts";
import { button, h } from "../../views/parts/dom.ts";
import { pathOf } from "../../views/parts/fault.ts";

const KEY = "material.crop";
const CORNER: Input = { key: KEY, name: "Crop from", kind: "point", defaults: [0, 0, 0], help: "" };
const SIDES: Input = { key: KEY, name: "Crop size", kind: "point", defaults: [0, 0, 0], help: "In columns, rows and slices, counted from 0." };

/** A volume's crop in numbers, with the offer of one that fits if the volume is too large. */
export class VolumeCropInput {
  readonly offer = h("p", { class: "caution", role: "status" });
  readonly whole = button("Whole volume", () => this.onCrop(undefined, true));
  private readonly corner = new Control({ ...CORNER, fallback: "0" }, (corner) => this.typed(0, corner));
  private readonly sides = new Control(SIDES, (sides) => this.typed(1, sides));
  readonly element = h("div", {}, this.corner.element, this.sides.element);
  /** The corner and the sides. */
  private halves: Json[][] = [];
  private size: number[] = [];
  private fitting?: VolumeCrop;

  constructor(private readonly onCrop: (crop: Json[] | undefined, isStep: boolean) => void) {}

  show(problem: Problem, size: number[]): void {
    const given = valueAt(problem, KEY);
    const crop = Array.isArray(given) ? given : [0, 0, 0, ...size];
    [this.halves, this.size] = [[crop.slice(0, 3), crop.slice(3)], size];
    this.whole.disabled = given === undefined;
    this.corner.show(CORNER, this.halves[0], { problem, sweeps: new Map() });
    this.sides.show(SIDES, this.halves[1], { problem, sweeps: new Map() });
  }

  /** The whole volume needs no crop. */
  set(crop: Json[], isStep = true): void {
    this.onCrop(same(crop, [0, 0, 0, ...this.size]) ? undefined : crop, isStep);
  }

  /** Offers a crop that a solve has the memory for, or takes the offer away. */
  suggest(fitting: VolumeCrop | undefined): void {
    if (same(fitting, this.fitting)) return;
    this.fitting = fitting;
    const offer = fitting && ["A solve on so many voxels needs more memory than this tab has. ", button(`Crop to ${fitting.slice(3).join(" × ")}`, () => this.set(fitting))];
    this.offer.replaceChildren(...(offer ?? []));
  }

  /** Shows the error if it is about the crop, and takes any other away. One about its size is said by the offer. */
  blame(error?: Error): void {
    const path = error && !this.fitting ? pathOf(error) : "";
    const entry = Number(/\d/.exec(path)?.[0] ?? 3);
    this.corner.showError(path.startsWith(KEY) && entry < 3 ? error : undefined);
    this.sides.showError(path.startsWith(KEY) && entry >= 3 ? error : undefined);
  }

  private typed(half: number, values: Json | undefined): void {
    const triple = Array.isArray(values) ? values : [0, 0, 0];
    this.set(this.halves.flatMap((own, place) => (place === half ? triple : own)), false);
  }
}
