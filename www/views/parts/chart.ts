import type { Chart } from "../../solver/chart.ts";
import { loadCore } from "../../solver/core.ts";
import { Surface } from "./surface.ts";

/** A chart that the core draws. */
export class ChartPlot {
  readonly element: HTMLCanvasElement;
  private readonly surface: Surface;
  private paint?: ConstructorParameters<typeof Surface>[1];

  constructor(signal: AbortSignal) {
    this.surface = new Surface(signal, (sheet) => this.paint?.(sheet));
    this.surface.describe("A chart, not computed yet.");
    this.element = this.surface.canvas;
    this.element.classList.add("chart");
  }

  /** `alternative` says in words what the chart shows. */
  show(chart: Chart, alternative: string): void {
    this.surface.describe(alternative);
    void loadCore().then(({ drawChart }) => {
      this.paint = ({ context, width, height, scale, dark }) => {
        context.resetTransform();
        drawChart(this.element, chart, { width, height, scale, dark });
      };
      this.surface.redraw();
    });
  }
}
