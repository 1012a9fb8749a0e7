import { range, ticks } from "d3-array";
import type { CellResult, Matrix } from "../../solver/results.ts";
import { h, svg } from "../parts/dom.ts";
import { prose } from "../parts/math.ts";
import { short } from "../parts/numbers.ts";

const RADIUS = 100;
const ANGLES = range(180).map((step) => (step * Math.PI) / 90);

function along([[a11, a12], [a21, a22]]: Matrix, angle: number): number {
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  return a11 * c * c + (a12 + a21) * c * s + a22 * s * s;
}

/** A polar plot of ξ·Aξ. The curves differ in their dashes as well as in colour. */
export class DirectionPlot {
  private readonly plot = svg("svg", { viewBox: "-112 -112 232 224", role: "img", "aria-label": "Conductivity by direction: not computed yet.", "data-heading": "Conductivity by direction" });
  private readonly legend = h("ul", { class: "legend" });
  readonly element = h("div", { class: "directions" }, this.plot, this.legend);

  show({ effective, arithmetic, harmonic }: CellResult, pinned?: CellResult): void {
    const curves = [
      { name: "effective", label: "$A_H$", entries: effective },
      { name: "pinned", label: "pinned", entries: pinned?.effective },
      { name: "arithmetic", label: "arithmetic", entries: arithmetic },
      { name: "harmonic", label: "harmonic", entries: harmonic },
    ].flatMap(({ entries, ...curve }) => (entries ? [{ ...curve, radii: ANGLES.map((angle) => along(entries, angle)) }] : []));
    const most = Math.max(...curves.flatMap(({ radii }) => radii));
    const rings = ticks(0, most, 3).slice(1).map((value) => ({ value, r: (RADIUS * value) / most }));
    const points = (radii: number[]) =>
      radii.map((radius, step) => [Math.cos(ANGLES[step]), -Math.sin(ANGLES[step])].map((x) => ((x * radius) / most) * RADIUS)).join(" ");

    this.plot.replaceChildren(
      svg("path", { class: "grid", d: "M-106 0H106M0-106V106" }),
      ...rings.map(({ r }) => svg("circle", { class: "grid", r })),
      ...curves.toReversed().map(({ name, radii }) => svg("polygon", { class: name, points: points(radii) })),
      ...rings.map(({ value, r }) => svg("text", { x: 2, y: r - 2.5 }, short(value))),
      svg("text", { x: 108, y: 3 }, "x₁"),
      svg("text", { x: 3, y: -104 }, "x₂"),
    );
    const key = (name: string) => svg("svg", { viewBox: "0 -3 20 6", "aria-hidden": "true" }, svg("path", { class: name, d: "M0 0H20" }));
    this.legend.replaceChildren(...curves.map(({ name, label }) => h("li", { "data-name": name }, key(name), ...prose(label))));
    const ranges = curves.map(({ name, radii }) => `${name} from ${short(Math.min(...radii))} to ${short(Math.max(...radii))}`);
    this.plot.setAttribute("aria-label", `Conductivity by direction: ${ranges.join("; ")}.`);
  }
}
