// The core on the calling thread, for what is quick or needs the DOM. Solves go through client.ts.
import * as bindings from "twoscale:bindings";
import type { Chart, ChartStyle } from "./chart.ts";
import type { Description } from "./description.ts";
import { errorFrom, isFault } from "./errors.ts";
import { compiledCore } from "./module.ts";
import { problemText } from "./problem-text.ts";

export type { Chart, ChartStyle, Description };

export interface Core {
  /** Checks a problem and works out its numbers, or throws a ProblemError. */
  describe(problem: object | string): Description;
  /** Sizes the canvas's bitmap to the style, and draws. Its CSS size is the caller's to set. */
  drawChart(canvas: HTMLCanvasElement, chart: Chart, style: ChartStyle): void;
  chartSvg(chart: Chart, style: ChartStyle): string;
}

/** Turns the plain objects that the core throws into errors. */
function throwingErrors<Args extends unknown[], R>(call: (...args: Args) => R): (...args: Args) => R {
  return (...args) => {
    try {
      return call(...args);
    } catch (thrown) {
      throw isFault(thrown) && !(thrown instanceof Error) ? errorFrom(thrown) : thrown;
    }
  };
}

const core: Core = {
  describe: throwingErrors((problem) => bindings.describe(problemText(problem))),
  drawChart: throwingErrors(bindings.drawChart),
  chartSvg: throwingErrors(bindings.chartSvg),
};

let instance: Promise<unknown> | undefined;

export async function loadCore(): Promise<Core> {
  const module = await compiledCore();
  await (instance ??= bindings.default({ module_or_path: module }));
  return core;
}
