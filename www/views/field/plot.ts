import type { Point, Samples, Triangulation } from "../../solver/results.ts";
import { button, h, toggle, update } from "../parts/dom.ts";
import { resolved, short } from "../parts/numbers.ts";
import { Surface, type Sheet } from "../parts/surface.ts";
import { colorScale, type ColorMap, type ColorScale } from "./colors.ts";
import { boxIn, drawAxes, drawColorBar, drawMark, drawMesh, drawOutline, onCanvas, type Box } from "./frame.ts";
import { followKeys, followPointer, type GestureTarget } from "./gestures.ts";
import { Painter } from "./picture.ts";
import { extent, fieldOf, windowAround, type Field, type Window } from "./raster.ts";
import { nearestVertex, vertexAt } from "./vertices.ts";
import { Viewport } from "./viewport.ts";

type Layer = "mesh" | "contours";

export interface FieldOptions {
  /** In plain words, for those who cannot see the picture. */
  name: string;
  /** The fields that the reader chooses from: a label for each name. Those that the samples lack are not offered. */
  components: Record<string, string>;
  colors: ColorMap;
  mesh?: boolean;
  contours?: boolean;
  /** The layers that the reader can switch; by default both. */
  layers?: Layer[];
  /** Makes the cursor snap to the vertices of the samples, which a click or Enter then picks. */
  onPick?: (vertex: Point) => void;
}

export interface FieldData {
  samples: Samples;
  /** The mesh that was solved on. */
  mesh: Triangulation;
  /** How large the field could be, to tell rounding noise from a value. */
  size?: number;
  /** The values that the colours must span, where several figures share one scale. */
  span?(component: string): Float64Array;
  /** What is seen before any zoom; by default, the square round the mesh. */
  window?: Window;
  /** Of a deformed body: its edge at rest, as `drawOutline` takes it. */
  outline?: number[];
  /** Of a deformed body: where the samples' vertices are at rest. */
  atRest?: Triangulation;
  hasVoids?: boolean;
  /** What a picture that leaves its page must say besides its name. */
  note?: string;
}

const KEYS = "Arrow keys move a cursor that reads values; plus and minus zoom.";

/** A field on triangles, with axes, a colour bar, values under the cursor, zoom, contours and the mesh. */
export class FieldPlot {
  readonly element: HTMLElement;
  private readonly surface: Surface;
  private readonly painter = new Painter(() => this.surface.redraw());
  private readonly viewport = new Viewport();
  private readonly choice: HTMLSelectElement;
  private readonly readout = h("p", { class: "readout" });
  private readonly layers: Record<Layer, boolean>;
  private readonly onlyLabel = h("span");
  /** The component that was last chosen, which a result in another physics may lack. */
  private wanted?: string;
  private data?: FieldData;
  private current?: { field: Field; scale: ColorScale; whole: Window; mesh: Triangulation; range: string };
  private box?: Box;
  private cursor?: Point;

  constructor(
    signal: AbortSignal,
    private readonly options: FieldOptions,
  ) {
    this.layers = { mesh: options.mesh ?? false, contours: options.contours ?? false };
    this.surface = new Surface(signal, (sheet) => this.draw(sheet));
    this.surface.describe(`${options.name}: not computed yet.`);
    const entries = Object.entries(options.components).map(([value, label]) => h("option", { value }, label));
    this.choice = h("select", { "aria-label": `${options.name}: component`, "data-choice": "component" }, ...entries);
    this.choice.addEventListener("change", () => {
      this.wanted = this.choice.value;
      if (this.data) this.show(this.data);
    });
    this.offer([this.choice.value]);

    const { canvas } = this.surface;
    canvas.tabIndex = 0;
    canvas.classList.toggle("picks", Boolean(options.onPick));
    const target: GestureTarget = {
      viewport: this.viewport,
      box: () => this.box,
      moved: (cursor) => this.change(() => (this.cursor = cursor)),
      picked: (cursor) => this.pick(cursor),
    };
    followPointer(canvas, target);
    followKeys(canvas, target);
    // Only a reader at the keyboard wants each value spoken.
    canvas.addEventListener("focus", () => this.readout.setAttribute("aria-live", "polite"));
    canvas.addEventListener("blur", () => this.readout.removeAttribute("aria-live"));
    const tools = this.tools(h("span", {}, this.onlyLabel, ...(entries.length > 1 ? [this.choice] : [])));
    this.element = h("div", { class: "field" }, tools, canvas, this.readout);
  }

  show(data: FieldData): void {
    const { samples, mesh, size, span, window, note } = (this.data = data);
    this.offer(Object.keys(this.options.components).filter((name) => name in samples.atVertices || name in samples.onTriangles));
    const field = fieldOf(samples, this.choice.value);
    const { values } = field;
    const scale = colorScale(this.options.colors, span?.(this.choice.value) ?? values, size);
    const [least, most] = extent(values).map((value) => this.format(value, scale));
    const range = scale.least < scale.most ? `${this.label} from ${least} to ${most}` : `${this.label} = ${most} ${this.where}`;
    this.current = { field, scale, whole: window ?? windowAround(mesh), mesh, range };
    this.surface.describe(`${this.options.name}: ${range}. ${KEYS}${this.options.onPick ? " Enter opens the vertex." : ""}`);
    this.surface.canvas.dataset.heading = `${this.options.name}: ${this.label}${note ? `; ${note}` : ""}`;
    this.element.setAttribute("aria-busy", "true");
    this.surface.redraw();
  }

  /** Leaves these components in the list. A single one needs no list. */
  private offer(names: string[]): void {
    for (const option of this.choice.options) {
      const isAbsent = !names.includes(option.value);
      update(option, { hidden: isAbsent, disabled: isAbsent });
    }
    update(this.choice, { value: names.find((name) => name === this.wanted) ?? names[0], hidden: names.length < 2 });
    update(this.onlyLabel, { textContent: names.length < 2 ? this.label : "" });
  }

  private get where(): string {
    return this.data?.hasVoids ? "in the solid" : "everywhere";
  }

  private get label(): string {
    return this.options.components[this.choice.value];
  }

  /** With enough digits to tell apart a thousand steps of the colour bar. A coefficient's diagonal is never 0, however far below that a pore lies. */
  private format(value: number, { least, most }: ColorScale): string {
    if (!(least < most)) return short(most, 6);
    const step = (most - least) / 1000;
    const isPositive = this.options.colors === "material" && /(\d)\1/.test(this.choice.value);
    return isPositive && value < 10 * step ? short(value, 2) : resolved(value, step);
  }

  private change(action: () => void): void {
    action();
    this.surface.redraw();
  }

  private tools(component: HTMLElement): HTMLElement {
    const layer = (name: Layer) => toggle(name, this.layers[name], (on) => this.change(() => (this.layers[name] = on)), name);
    const zoom = (sign: string, label: string, action: () => void, attributes = {}) =>
      button(sign, () => this.change(action), { "aria-label": label, title: label, ...attributes });
    return h(
      "div",
      { class: "tools", role: "group", "aria-label": this.options.name },
      component,
      ...(this.options.layers ?? (["mesh", "contours"] as const)).map(layer),
      zoom("+", "Zoom in", () => this.viewport.zoom(2)),
      zoom("−", "Zoom out", () => this.viewport.zoom(0.5)),
      zoom("□", "Show all", () => this.viewport.reset(), { "data-show-all": "" }),
    );
  }

  private draw(sheet: Sheet): void {
    const box = (this.box = boxIn(sheet));
    if (!this.current) return drawAxes(sheet, box);
    const { field, scale, whole, mesh, range } = this.current;
    const window = this.viewport.within(whole);
    // A preview is soon replaced, and not worth a dense screen's pixels.
    const density = this.element.closest('[data-quality="coarse"]') ? Math.min(1, sheet.scale) : sheet.scale;
    this.painter.request({ ...window, field, scale, size: Math.round(box.side * density), withContours: this.layers.contours });
    const { picture, isBusy } = this.painter;

    const { context } = sheet;
    context.save();
    context.beginPath();
    context.rect(box.x, box.y, box.side, box.side);
    context.clip();
    if (picture) {
      // An old picture of this field follows a zoom or a drag; one of another field just fills the frame.
      const frame = picture.field === field ? picture : window;
      const side = (box.side * frame.side) / window.side;
      context.drawImage(picture.canvas, ...onCanvas([frame.left, frame.top], window, box), side, side);
    }
    const meshIsHidden = this.layers.mesh && !drawMesh(sheet, box, window, mesh);
    if (this.data?.outline) drawOutline(sheet, box, window, this.data.outline);
    context.restore();
    drawAxes(sheet, box, window);
    drawColorBar(sheet, box, picture?.scale ?? scale, this.where);

    const reading = this.cursor && this.read(this.cursor);
    if (reading) drawMark(sheet, onCanvas(reading.at, window, box));
    const place = (reading?.atRest ?? reading?.at)?.map((x) => resolved(x, window.side / 1000)).join(", ");
    const text = reading ? `${this.label} = ${this.format(reading.value, scale)} at (${place})` : range + (meshIsHidden ? "; zoom in for the mesh" : "");
    // Setting a canvas's font lays out whatever has changed in the page, so the page changes only when all figures are drawn.
    queueMicrotask(() => {
      update(this.readout, { textContent: text });
      this.surface.canvas.classList.toggle("zoomed", this.viewport.isZoomed);
      this.element.setAttribute("aria-busy", String(isBusy));
    });
  }

  /** The value at the pixel under the cursor, or at the nearest vertex where vertices can be picked. */
  private read([across, down]: Point): { at: Point; atRest?: Point; value: number } | undefined {
    const { picture } = this.painter;
    if (!picture || picture.field !== this.current?.field) return undefined;
    const { field, left, top, side, size, values } = picture;
    const window = this.viewport.within(this.current.whole);
    const at: Point = [window.left + across * window.side, window.top - down * window.side];
    if (this.options.onPick) {
      const vertex = nearestVertex(field, at);
      return { at: vertexAt(field, vertex), atRest: vertexAt(this.data?.atRest ?? field, vertex), value: field.values[vertex] };
    }
    const [column, row] = [at[0] - left, top - at[1]].map((offset) => Math.max(0, Math.min(size - 1, Math.floor((offset / side) * size))));
    const value = values[row * size + column];
    return Number.isNaN(value) ? undefined : { at: [left + ((column + 0.5) * side) / size, top - ((row + 0.5) * side) / size], value };
  }

  private pick(cursor: Point): void {
    const reading = this.read(cursor);
    if (reading?.atRest) this.options.onPick?.(reading.atRest);
  }
}
