import type { Json, JsonObject } from "../../state/problem.ts";
import { svg } from "../../views/parts/dom.ts";
import { arrowStep, drag, type Pair } from "./drag.ts";
import { colorOf } from "./phases.ts";
import { kindOf } from "./shape-kinds.ts";
import { scaled, shifted } from "./values.ts";

/** Darker than the white that outlines the chosen shape. */
const VOID_COLOR = "#d4d4d4";
/** In periods. */
const KEY_STEP = 0.01;
const KEY_FACTORS: Record<string, number> = { "+": 1.05, "=": 1.05, "-": 1 / 1.05 };

export interface SketchEvents {
  selected(index: number): void;
  /** Undefined removes the shape. */
  changed(index: number, shape: JsonObject | undefined, dragging: boolean): void;
}

interface Placed {
  shape: JsonObject;
  center: Pair;
  angle: number;
  outline: Pair[];
  grips: Pair[];
}

function turned([x, y]: Pair, degrees: number): Pair {
  const [cosine, sine] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return [cosine * x - sine * y, sine * x + cosine * y];
}

function movedPoint(point: Json | undefined, by: Pair): Json {
  return by.map((step, axis) => shifted(Array.isArray(point) ? point[axis] : 0, step));
}

/** A polygon's corner follows the hand. Any other grip lies on an axis, and sizes the shape along it. */
function pulled({ shape, angle, grips }: Placed, grip: number, way: Pair): JsonObject {
  const key = kindOf(shape)?.size.key ?? "";
  const [size, by] = [shape[key], turned(way, -angle)];
  const pull = (value: Json) => (key === "corners" ? movedPoint(value, by) : scaled(value, Math.max(0.02, 1 + by[grip] / (grips[grip][grip] || Infinity))));
  return { ...shape, [key]: Array.isArray(size) ? size.map((value, index) => (index === grip ? pull(value) : value)) : pull(size) };
}

/** One period with its shapes, which are dragged, or moved and sized by keys. */
export class Sketch {
  readonly element = svg("svg", { class: "sketch", viewBox: "0 0 1 1", role: "group", "aria-label": "The shapes in one period" });
  private readonly layer = svg("g");
  private readonly grips = svg("g", { class: "grips" });
  private placed: Placed[] = [];

  constructor(private readonly events: SketchEvents) {
    this.element.append(svg("g", { transform: "matrix(1 0 0 -1 0 1)" }, this.layer, this.grips));
  }

  /** `start` is the period's least coordinate. */
  show(shapes: JsonObject[], selected: number, start: number, evaluate: (formulas: unknown[]) => number[]): void {
    const formulas = shapes.map((shape) => [shape.angle ?? 0, shape.center ?? [0, 0], shape[kindOf(shape)?.size.key ?? ""]].flat(2));
    const numbers = evaluate(formulas.flat());
    this.placed = shapes.map((shape, index) => {
      const [own, kind] = [numbers.splice(0, formulas[index].length), kindOf(shape)];
      const [angle, x, y, ...size] = own;
      const center = [x, y].map((at) => at - start - Math.floor(at - start)) as Pair;
      return kind && own.every(Number.isFinite) ? { shape, center, angle, outline: kind.outline(size), grips: kind.grips(size) } : { shape, center, angle, outline: [], grips: [] };
    });
    // Paths that stay are kept, and with them the focus.
    while (this.layer.children.length > shapes.length) this.layer.lastChild?.remove();
    this.placed.forEach((placed, index) => {
      const path = this.layer.children[index] ?? this.addPath(index);
      const corners = placed.outline.map((corner) => turned(corner, placed.angle));
      const copy = (across: number, up: number) => `M${corners.map(([x, y]) => [x + placed.center[0] + across, y + placed.center[1] + up].map((at) => at.toFixed(4))).join(" ")}Z`;
      path.setAttribute("d", corners.length > 0 ? [-1, 0, 1].flatMap((across) => [-1, 0, 1].map((up) => copy(across, up))).join("") : "");
      path.setAttribute("aria-label", `Shape ${index + 1}, ${placed.shape.shape}`);
      path.setAttribute("aria-pressed", String(index === selected));
      // The focus selects a shape, so Tab must lead from it to its fields, and not to the next shape.
      path.setAttribute("tabindex", index === selected ? "0" : "-1");
    });
    this.showGrips(selected);
  }

  /** Takes the coefficient of the background and of each shape. Shapes with the same have one colour, and a void, which has none, is pale. */
  paint(background: Json | undefined, laws: (Json | undefined)[]): void {
    const solids = [...new Set(laws.filter((law) => law !== undefined).map((law) => JSON.stringify(law)))];
    this.element.style.background = background === undefined ? VOID_COLOR : colorOf(0);
    laws.forEach((law, index) => this.layer.children[index].setAttribute("fill", law === undefined ? VOID_COLOR : colorOf(1 + (solids.indexOf(JSON.stringify(law)) % 7))));
  }

  focus(index: number): void {
    (this.layer.children[index] as SVGElement | undefined)?.focus({ preventScroll: true });
  }

  private showGrips(index: number): void {
    const placed = this.placed[index];
    const grips = (placed?.grips ?? []).map((grip, which) => {
      const [cx, cy] = turned(grip, placed.angle).map((at, axis) => (((at + placed.center[axis]) % 1) + 1) % 1);
      const circle = svg("circle", { cx, cy, r: 0.022 });
      circle.addEventListener("pointerdown", (press) => this.follow(press, index, (way) => pulled(placed, which, way)));
      return circle;
    });
    this.grips.replaceChildren(...grips);
  }

  private follow(press: PointerEvent, index: number, change: (way: Pair) => JsonObject): void {
    this.focus(index);
    drag(press, this.element, ([across, down], isHeld) => this.events.changed(index, change([across, -down]), isHeld));
  }

  private addPath(index: number): SVGElement {
    const path = this.layer.appendChild(svg("path", { role: "button" }));
    const moved = (shape: JsonObject, way: Pair) => ({ ...shape, center: movedPoint(shape.center, way) });
    path.addEventListener("focus", () => this.events.selected(index));
    path.addEventListener("pointerdown", (press) => {
      const { shape } = this.placed[index];
      this.follow(press, index, (way) => moved(shape, way));
    });
    path.addEventListener("keydown", (event) => {
      const [{ shape }, step] = [this.placed[index], arrowStep(event)];
      const [size, factor] = [kindOf(shape)?.size.key, !event.ctrlKey && !event.metaKey && KEY_FACTORS[event.key]];
      if (step) this.events.changed(index, moved(shape, [KEY_STEP * step[0], -KEY_STEP * step[1]]), false);
      else if (size && factor) this.events.changed(index, { ...shape, [size]: scaled(shape[size], factor) }, false);
      else if (event.key === "Delete" || event.key === "Backspace") this.events.changed(index, undefined, false);
      else return;
      event.preventDefault();
    });
    return path;
  }
}
