import type { VoxelFields } from "../../solver/results.ts";
import type { ColorMap, ColorScale } from "../field/colors.ts";
import { boxIn, drawColorBar, type Box } from "../field/frame.ts";
import { h, update } from "../parts/dom.ts";
import { resolved, short } from "../parts/numbers.ts";
import { Surface, type Sheet } from "../parts/surface.ts";
import { byPhase, byValue, scaleOf, sliceOf, withoutPeaks, type Coloring, type Plane } from "./slice.ts";
import { AXES, coefficientOf, colorOfPhase, CUBE, indexOf, phasesIn, sidesOf, type Triple } from "./voxels.ts";

/** A label and colours for each field. A result shows the first that it has, until the reader chooses. */
const COMPONENTS: Record<string, [string, ColorMap]> = {
  flux1: ["flux along x₁", "solution"],
  flux2: ["flux along x₂", "solution"],
  flux3: ["flux along x₃", "solution"],
  potential: ["potential", "solution"],
  vonMises: ["von Mises", "stress"],
  stress11: ["σ₁₁", "stress"],
  stress22: ["σ₂₂", "stress"],
  stress33: ["σ₃₃", "stress"],
  stress23: ["σ₂₃", "stress"],
  stress13: ["σ₁₃", "stress"],
  stress12: ["σ₁₂", "stress"],
  u1: ["u₁", "solution"],
  u2: ["u₂", "solution"],
  u3: ["u₃", "solution"],
  phases: ["phases", "material"],
  A11: ["A₁₁", "material"],
  C11: ["C₁₁", "material"],
};

/** Between two slices, in CSS pixels. */
const GAP = 10;
/** The room of the colour bar holds so many keys of phases. */
const LEGEND = { columns: 3, rows: 2 };

/** Where a slice lies on the canvas. */
interface Frame {
  plane: Plane;
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface SliceData {
  voxels: VoxelFields;
  /** Of the phases. A formula has none. */
  names: string[];
  /** How large a flux or a stress could be, to tell noise from a value. */
  size: number;
  /** The load, in words. */
  note: string;
  /** The component that is shown until the reader chooses one, if the voxels have it. */
  usual: string;
}

/** The box unfolded: neighbouring slices share an axis. */
function framesIn({ x, y, side }: Box, sides: Triple): Frame[] {
  const zoom = (side - GAP) / (Math.max(sides[0], sides[1]) + sides[2]);
  const [first, second, third] = sides.map((length) => zoom * length);
  return [
    { plane: [0, 2], x, y, width: first, height: third },
    { plane: [0, 1], x, y: y + third + GAP, width: first, height: second },
    { plane: [2, 1], x: x + first + GAP, y: y + third + GAP, width: third, height: second },
  ];
}

/** Three slices through one voxel, which sliders or the pointer move. */
export class Slices {
  readonly element: HTMLElement;
  private readonly surface: Surface;
  private readonly choice = h("select", { "aria-label": "The slices: component", "data-choice": "component", hidden: "" });
  private readonly sliders = AXES.map((axis) => h("input", { type: "range", min: 1, "aria-label": `The slice across ${axis}` }));
  /** It gets the sliders once there are voxels for them to count. */
  private readonly planes = h("div", { class: "planes" });
  private readonly readout = h("p", { class: "readout" });
  private readonly load = h("p", { class: "load" });
  /** Where the slices cross, as shares of the box's sides, so that other voxels keep the place. */
  private shares: Triple = [0.5, 0.5, 0.5];
  private wanted?: string;
  private data?: SliceData;
  private current?: { coloring: Coloring; scale?: ColorScale; whole?: ColorScale; keys: { label: string; color?: Triple }[] };
  private frames: Frame[] = [];

  constructor(signal: AbortSignal) {
    this.surface = new Surface(signal, (sheet) => this.draw(sheet));
    this.surface.describe("Three slices: not computed yet.");
    this.choice.append(...Object.entries(COMPONENTS).map(([value, [label]]) => h("option", { value }, label)));
    this.choice.addEventListener("change", () => {
      this.wanted = this.choice.value;
      if (this.data) this.show(this.data);
    });
    this.sliders.forEach((slider, axis) => slider.addEventListener("input", () => this.move(axis, (slider.valueAsNumber - 0.5) / Number(slider.max))));
    const { canvas } = this.surface;
    canvas.addEventListener("click", (event) => this.point(event));
    canvas.addEventListener("pointermove", (event) => event.buttons === 1 && this.point(event));
    this.element = h("div", { class: "field" }, h("div", { class: "tools" }, h("span", {}, this.choice)), canvas, this.planes, this.readout, this.load);
  }

  show(data: SliceData): void {
    const { voxels, names, size, note, usual } = (this.data = data);
    if (!this.planes.hasChildNodes()) this.planes.append(...this.sliders.map((slider, axis) => h("label", {}, AXES[axis], slider)));
    const offered = Object.keys(COMPONENTS).filter((name) => (name === "phases" ? names.length > 0 : name in voxels.fields));
    for (const option of this.choice.options) update(option, { hidden: !offered.includes(option.value), disabled: !offered.includes(option.value) });
    const component = (this.choice.value = [this.wanted ?? usual, usual].find((name) => offered.includes(name)) ?? offered[0]);
    this.choice.hidden = false;
    const [label, colors] = COMPONENTS[component];
    let content: string;
    let onPeaks = "";
    if (component === "phases") {
      const keys = Array.from(phasesIn(voxels), ([phase, { isVoid }]) => ({ label: names[phase], color: isVoid ? undefined : colorOfPhase(phase) }));
      this.current = { coloring: byPhase(voxels), keys };
      content = keys.map((key) => key.label).join(", ");
    } else {
      const values = voxels.fields[component];
      const whole = scaleOf(voxels, values, colors, /^(flux|stress)/.test(component) ? size : 0);
      const scale = colors === "material" ? whole : withoutPeaks(voxels, values, colors, whole);
      this.current = { coloring: byValue(values, scale), scale, whole, keys: [] };
      content = `from ${short(whole.least, 3)} to ${short(whole.most, 3)}`;
      if (scale !== whole) onPeaks = `peaks beyond the colours, ${content}`;
    }
    const remarks = [colors === "material" ? "" : note, voxels.stride > 1 ? `one voxel in ${voxels.stride} along each axis` : "", onPeaks].filter(Boolean);
    this.load.textContent = this.load.title = remarks.join("; ");
    this.surface.describe(`Three slices: ${label}, ${content}. The sliders below move them.`);
    this.surface.canvas.dataset.heading = [label, ...remarks].join("; ");
    this.follow();
  }

  reset(): void {
    this.shares = [0.5, 0.5, 0.5];
    this.follow();
  }

  private placeIn({ size }: VoxelFields): Triple {
    return this.shares.map((share, axis) => Math.min(size[axis] - 1, Math.floor(share * size[axis]))) as Triple;
  }

  private move(axis: number, share: number): void {
    this.shares[axis] = share;
    this.follow();
  }

  private point({ offsetX, offsetY }: MouseEvent): void {
    for (const { plane, x, y, width, height } of this.frames) {
      const shares = [(offsetX - x) / width, 1 - (offsetY - y) / height];
      if (shares.every((share) => share >= 0 && share <= 1)) plane.forEach((axis, which) => this.move(axis, shares[which]));
    }
  }

  /** Makes the sliders, the readout and the picture those of the present place. */
  private follow(): void {
    if (!this.data) return;
    const { voxels } = this.data;
    const place = this.placeIn(voxels);
    const numbers = place.map((index) => index * voxels.stride + 1);
    const reading = `${this.read(this.data, indexOf(voxels, place))} at voxel (${numbers.join(", ")})`;
    this.sliders.forEach((slider, axis) => update(slider, { max: String(voxels.size[axis]), value: String(place[axis] + 1), ariaValueText: reading }));
    this.readout.textContent = reading;
    this.surface.redraw();
  }

  private read({ voxels, names }: SliceData, index: number): string {
    const scale = this.current?.scale;
    if (!scale) return names[voxels.phases[index]];
    if (coefficientOf(voxels)[index] === 0) return "A void";
    const { least, most } = scale;
    const value = least < most ? resolved(voxels.fields[this.choice.value][index], (most - least) / 1000) : short(most);
    return `${COMPONENTS[this.choice.value][0]} = ${value}`;
  }

  private draw(sheet: Sheet): void {
    const { context } = sheet;
    const box = boxIn(sheet);
    if (!this.data || !this.current) return drawEmptyFrames(sheet, box);
    const { voxels } = this.data;
    const { coloring, scale, whole, keys } = this.current;
    const place = this.placeIn(voxels);
    this.frames = framesIn(box, sidesOf(voxels));
    Object.assign(context, { imageSmoothingEnabled: false, font: `13px ${sheet.fontFamily}`, textBaseline: "middle", textAlign: "center", lineWidth: 0.75 });
    for (const { plane, x, y, width, height } of this.frames) {
      context.drawImage(sliceOf(voxels, plane, place, coloring), x, y, width, height);
      const [across, up] = plane.map((axis) => (place[axis] + 0.5) / voxels.size[axis]);
      const traces = new Path2D(`M${x + across * width} ${y}v${height}M${x} ${y + (1 - up) * height}h${width}`);
      // Black dashes on white show on any colour.
      for (const [color, dashes] of [["#fffa", []], ["#000a", [3, 3]]] as const) {
        context.setLineDash([...dashes]);
        context.strokeStyle = color;
        context.stroke(traces);
      }
      context.setLineDash([]);
      context.strokeStyle = context.fillStyle = sheet.faintInk;
      context.strokeRect(x, y, width, height);
      if (x === box.x) context.fillText(`${AXES[plane[1]]} ↑`, x - 18, y + height / 2);
      if (y > box.y) context.fillText(`${AXES[plane[0]]} →`, x + width / 2, y + height + 11);
    }
    if (scale) drawColorBar(sheet, box, scale, "in the solid", whole);
    else drawKeys(sheet, box, keys);
  }
}

function drawEmptyFrames({ context, faintInk }: Sheet, box: Box): void {
  Object.assign(context, { strokeStyle: faintInk, lineWidth: 0.75 });
  for (const { x, y, width, height } of framesIn(box, CUBE)) context.strokeRect(x, y, width, height);
}

function drawKeys({ context, faintInk }: Sheet, box: Box, keys: { label: string; color?: Triple }[]): void {
  const width = box.side / LEGEND.columns;
  context.textAlign = "left";
  keys.slice(0, LEGEND.columns * LEGEND.rows).forEach(({ label, color }, index) => {
    const [x, y] = [box.x + (index % LEGEND.columns) * width, box.y + box.side + 32 + 16 * Math.floor(index / LEGEND.columns)];
    context.fillStyle = color ? `rgb(${color.join()})` : "transparent";
    context.fillRect(x, y - 5, 10, 10);
    context.strokeRect(x, y - 5, 10, 10);
    context.fillStyle = faintInk;
    context.fillText(label, x + 15, y, width - 20);
  });
}
