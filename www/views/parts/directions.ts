import { range, ticks } from "d3-array";
import type { PhysicalResult, Physics, Reading, Tensor } from "../../solver/results.ts";
import { h, patch, svg } from "./dom.ts";
import { prose } from "./math.ts";
import { short } from "./numbers.ts";

const RADIUS = 100;
const ANGLES = range(180).map((step) => (step * Math.PI) / 90);
const HEADINGS: Record<Physics, string> = { scalar: "Conductivity by direction", elasticity: "Young’s modulus by direction" };

export const YOUNG_CAPTION = "Young’s modulus under a pull in each direction of the plane.";

type Directed = PhysicalResult & Reading & { effective: Tensor; arithmetic?: Tensor; harmonic?: Tensor };

interface Curve {
  name: string;
  label: string;
  /** At equal steps round the whole circle, from x1. */
  radii?: number[];
}

/** Further digits cannot be seen, and are slow to write and to read. */
const toHundredths = (length: number): number => Math.round(100 * length) / 100;

function conductivities(entries?: Tensor): number[] | undefined {
  if (!entries) return undefined;
  const [[a11, a12], [a21, a22]] = entries;
  return ANGLES.map((angle) => {
    const [c, s] = [Math.cos(angle), Math.sin(angle)];
    return a11 * c * c + (a12 + a21) * c * s + a22 * s * s;
  });
}

function curvesOf(result: Directed, pinned?: Directed): Curve[] {
  const bothWays = (half?: number[]) => half && [...half, ...half];
  if (result.physics === "elasticity") {
    return [
      { name: "effective", label: "$E$", radii: bothWays(result.youngByAngle) },
      { name: "pinned", label: "pinned", radii: bothWays(pinned?.youngByAngle) },
    ];
  }
  return [
    { name: "effective", label: "$A_H$", radii: conductivities(result.effective) },
    { name: "pinned", label: "pinned", radii: conductivities(pinned?.effective) },
    { name: "arithmetic", label: "arithmetic", radii: conductivities(result.arithmetic) },
    { name: "harmonic", label: "harmonic", radii: conductivities(result.harmonic) },
  ];
}

/** A polar plot of ξ·Aξ, or of Young's modulus. The curves differ in their dashes as well as in colour. */
export class DirectionPlot {
  private readonly plot = svg("svg", { viewBox: "-112 -112 232 224", role: "img", "aria-label": "A plot by direction: not computed yet." });
  private readonly legend = h("ul", { class: "legend" });
  readonly element = h("div", { class: "directions" }, this.plot, this.legend);

  show(result: Directed, pinned?: Directed): void {
    const curves = curvesOf(result, pinned).flatMap(({ radii, ...curve }) => (radii ? [{ ...curve, radii }] : []));
    // A solid that connects in no direction has only zeros.
    const most = Math.max(...curves.flatMap(({ radii }) => radii)) || 1;
    const rings = ticks(0, most, 3).slice(1).map((value) => ({ value, r: (RADIUS * value) / most }));
    const points = (radii: number[]) =>
      radii.map((radius, step) => {
        const angle = (2 * Math.PI * step) / radii.length;
        const length = (RADIUS * radius) / most;
        return `${toHundredths(length * Math.cos(angle))},${toHundredths(-length * Math.sin(angle))}`;
      }).join(" ");

    patch(this.plot, [
      svg("path", { class: "grid", d: "M-106 0H106M0-106V106" }),
      ...rings.map(({ r }) => svg("circle", { class: "grid", r })),
      ...curves.toReversed().map(({ name, radii }) => svg("polygon", { class: name, points: points(radii) })),
      ...rings.map(({ value, r }) => svg("text", { x: 2, y: r - 2.5 }, short(value))),
      svg("text", { x: 108, y: 3 }, "x₁"),
      svg("text", { x: 3, y: -104 }, "x₂"),
    ]);
    const key = (name: string) => svg("svg", { viewBox: "0 -3 20 6", "aria-hidden": "true" }, svg("path", { class: name, d: "M0 0H20" }));
    patch(this.legend, curves.map(({ name, label }) => h("li", { "data-name": name }, key(name), ...prose(label))));
    const ranges = curves.map(({ name, radii }) => `${name} from ${short(Math.min(...radii))} to ${short(Math.max(...radii))}`);
    this.plot.setAttribute("aria-label", `${HEADINGS[result.physics]}: ${ranges.join("; ")}.`);
    this.plot.setAttribute("data-heading", HEADINGS[result.physics]);
  }
}
