// The core on the calling thread, for what is quick or needs the DOM. Solves go through client.ts, and volumes through inspector.ts.
import * as bindings from "twoscale:bindings";
import type { Chart, ChartStyle, SweepChart, SweepChoices } from "./chart.ts";
import type { Description } from "./description.ts";
import { memoryLimit } from "./device.ts";
import { errorFrom, isFault } from "./errors.ts";
import { resultText, type ExportFormat } from "./exports.ts";
import type { ImageInspection, ImageOptions } from "./image.ts";
import { compiledCore } from "./module.ts";
import type { MeshInspection } from "./mesh.ts";
import { problemText } from "./problem-text.ts";
import type { Command, Physics, Results } from "./results.ts";
import type { VolumeCrop } from "./volume.ts";

export type { Chart, ChartStyle, Description, ExportFormat };

export interface Core {
  /** Checks a problem and works out its numbers, or throws a ProblemError. */
  describe(problem: object | string): Description;
  /** Decodes an image and sorts its pixels into phases, or throws a ProblemError. */
  inspectImage(bytes: Uint8Array, options?: ImageOptions): ImageInspection;
  /** The middle of a volume's crop that a solve has the memory for. Undefined if it has that for all of the crop. */
  cropThatFits(crop: VolumeCrop, physics: Physics): VolumeCrop | undefined;
  /** Sizes the canvas's bitmap to the style, and draws. Its CSS size is the caller's to set. */
  drawChart(canvas: HTMLCanvasElement, chart: Chart, style: ChartStyle): void;
  /** The chart that a sweep's SVG has. */
  sweepChart(result: Results["sweep"], choices: SweepChoices): SweepChart;
  /** Reads a mesh file, or throws a ProblemError for the field at `path`. */
  inspectMesh(bytes: Uint8Array, path: string): MeshInspection;
  /** Formulas in a problem's parameters and x, at its cell's centre. One that is refused gives NaN. */
  evaluate(problem: string, formulas: string[]): Float64Array;
  /** The problem with a `data:` URL in the place of each file's name. */
  withFiles(problem: string, find: (name: string) => Uint8Array | undefined): string;
  /** The extensions of the files that a command's result can be written as. exports.ts has their names. */
  exportFormats(command: Command, physics?: Physics, isSpatial?: boolean): ExportFormat[];
  /** The text of the file, as the command line's `--export` writes it. `vtu` and `vti` need a result with fields. */
  exportResult<C extends Command>(command: C, result: Results[C], format: ExportFormat, title?: string): string;
  /** A user's text, escaped for LaTeX. */
  latexText(text: string): string;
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
  inspectImage: throwingErrors((bytes, options = {}) => bindings.inspectImage(bytes, JSON.stringify(options))),
  cropThatFits(crop, physics) {
    const fitting = bindings.cropThatFits(Uint32Array.from(crop), physics === "elasticity");
    return fitting && ([...fitting] as VolumeCrop);
  },
  drawChart: throwingErrors(bindings.drawChart),
  sweepChart: throwingErrors((result, chart) => bindings.sweepChart(JSON.stringify({ ...result, chart }))),
  inspectMesh: throwingErrors(bindings.inspectMesh),
  evaluate: throwingErrors(bindings.evaluate),
  withFiles: throwingErrors(bindings.withFiles),
  exportFormats: (command, physics, isSpatial = false) => bindings.exportFormats(command, physics === "elasticity", isSpatial),
  exportResult: throwingErrors((command, result, format, title = "") => bindings.exportResult(command, resultText(result, format), format, title)),
  latexText: bindings.latexText,
};

let instance: Promise<unknown> | undefined;

export async function loadCore(): Promise<Core> {
  const module = await compiledCore();
  await (instance ??= bindings.default({ module_or_path: module }).then(() => bindings.limitMemory(memoryLimit())));
  return core;
}
