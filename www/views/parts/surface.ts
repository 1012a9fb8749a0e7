import { h } from "./dom.ts";

/** What a drawing needs to know of its canvas and of the theme around it. Sizes are in CSS pixels. */
export interface Sheet {
  context: CanvasRenderingContext2D;
  width: number;
  height: number;
  /** Device pixels to a CSS pixel. */
  scale: number;
  ink: string;
  faintInk: string;
  fontFamily: string;
  dark: boolean;
}

/** Paper is white, whatever the screen's theme. */
const ON_PAPER = { ink: "#1d1c1a", faintInk: "#625f58", dark: false };

const surfaces = new WeakMap<Element, Surface>();

export function surfaceOf(canvas: Element): Surface | undefined {
  return surfaces.get(canvas);
}

/** A canvas sized by CSS, kept sharp, and drawn again when its size, the theme or the screen's density changes. */
export class Surface {
  private static readonly due = new Set<Surface>();
  readonly canvas = h("canvas", { class: "surface", role: "img" });
  /** Device pixels to a CSS pixel, in place of the screen's own. */
  density?: number;
  private isPrinting = false;

  constructor(
    private readonly signal: AbortSignal,
    private readonly draw: (sheet: Sheet) => void,
  ) {
    surfaces.set(this.canvas, this);
    const observer = new ResizeObserver(() => this.redraw());
    observer.observe(this.canvas);
    signal.addEventListener("abort", () => observer.disconnect());
    // The style sheet gives `color` a transition, so this fires however the theme was changed.
    this.canvas.addEventListener("transitionend", () => this.redraw());
    // A print waits for no frame.
    addEventListener("beforeprint", () => this.drawForPaper(), { signal });
    addEventListener("afterprint", () => this.endPrint(), { signal });
    this.watchDensity();
  }

  /** Sets the text alternative. */
  describe(text: string): void {
    this.canvas.setAttribute("aria-label", text);
  }

  /** Draws once, before the next frame, however often it is called. */
  redraw(): void {
    if (Surface.due.size === 0) requestAnimationFrame(() => Surface.drawAll());
    Surface.due.add(this);
  }

  /** All are measured before any is drawn, so that the page is laid out once. */
  private static drawAll(): void {
    const sheets = Array.from(Surface.due, (surface) => ({ surface, sheet: surface.measure() }));
    Surface.due.clear();
    for (const { surface, sheet } of sheets) if (sheet) surface.paint(sheet);
  }

  private drawForPaper(): void {
    this.isPrinting = true;
    const sheet = this.measure();
    if (sheet) this.paint(sheet);
  }

  private endPrint(): void {
    this.isPrinting = false;
    this.redraw();
  }

  private measure(): Sheet | undefined {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const context = this.canvas.getContext("2d");
    if (!context || width === 0 || height === 0 || this.signal.aborted) return undefined;
    const { color: ink, caretColor: faintInk, fontFamily } = getComputedStyle(this.canvas);
    const dark = Number(/\d+/.exec(ink)?.[0]) > 127;
    return { context, width, height, scale: this.density ?? devicePixelRatio, ink, faintInk, fontFamily, dark, ...(this.isPrinting && ON_PAPER) };
  }

  private paint(sheet: Sheet): void {
    const [width, height] = [sheet.width, sheet.height].map((length) => Math.round(length * sheet.scale));
    if (this.canvas.width === width && this.canvas.height === height) sheet.context.reset();
    else Object.assign(this.canvas, { width, height });
    sheet.context.scale(sheet.scale, sheet.scale);
    this.draw(sheet);
  }

  private watchDensity(): void {
    const changed = () => {
      this.redraw();
      this.watchDensity();
    };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", changed, { once: true, signal: this.signal });
  }
}
