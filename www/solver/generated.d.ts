// The modules that the build makes (scripts/solver-plugin.mjs). With these, the source is checked without a build.

/** wasm-bindgen's output for crate/src/wasm. */
declare module "twoscale:bindings" {
  interface Instance {
    memory: WebAssembly.Memory;
  }
  export default function init(from: { module_or_path: WebAssembly.Module }): Promise<Instance>;
  export function initSync(from: { module: WebAssembly.Module }): Instance;

  export class Session {
    constructor(command: string, problem: string, options: string);
    nextJob(): import("./messages.ts").Job | undefined;
    deliver(id: number, payload: unknown): void;
    fail(id: number, message: string): void;
    progress(): import("./results.ts").Progress<object>;
    result(): object | undefined;
    free(): void;
  }
  export function runJob(payload: unknown): import("./messages.ts").Parcel;
  /** After a trap, the panic's message. There is none if memory ran out. */
  export function lastPanic(): string | undefined;

  export function limitMemory(bytes: number): void;

  export function describe(problem: string): import("./description.ts").Description;
  export function inspectImage(bytes: Uint8Array, options: string): import("./image.ts").ImageInspection;
  export function inspectVolume(bytes: Uint8Array, options: string): import("./volume.ts").VolumeInspection;
  export function cropThatFits(crop: Uint32Array, isElastic: boolean): Uint32Array | undefined;

  export function inspectMesh(bytes: Uint8Array, path: string): import("./mesh.ts").MeshInspection;
  export function evaluate(problem: string, formulas: string[]): Float64Array;
  export function withFiles(problem: string, find: (name: string) => Uint8Array | undefined): string;

  export function exportFormats(command: string, isElastic: boolean, isSpatial: boolean): import("./exports.ts").ExportFormat[];
  export function previewVoxels(problem: string, side: number): import("./answers.ts").VoxelFields;
  export function latexText(text: string): string;
  export function exportResult(command: string, result: string, format: string, title: string): string;

  type Chart = import("./chart.ts").Chart;
  type ChartStyle = import("./chart.ts").ChartStyle;
  export function sweepChart(result: string): import("./chart.ts").SweepChart;
  export function drawChart(canvas: HTMLCanvasElement, chart: Chart, style: ChartStyle): void;
}

/** worker.ts, bundled as a classic script. */
declare module "twoscale:worker-source" {
  const source: string;
  export default source;
}

/** The core, gzipped, in base64. */
declare module "twoscale:packed-wasm" {
  const packed: string;
  export default packed;
}

/** The text of twoscale-embed.js. */
declare module "twoscale:embed-script" {
  const script: string;
  export default script;
}

/** The text of embed.html. */
declare module "twoscale:embed-page" {
  const page: string;
  export default page;
}

/** The @font-face rules of the workbench, with the fonts inside. */
declare module "twoscale:fonts" {
  const rules: string;
  export default rules;
}
