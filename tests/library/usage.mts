// Compiled by types.test.mjs, and never run.
import { cell, compare, direct, limit, line, macro, type Matrix, paper, ProblemError, study, sweep, type Tensor, type Vector } from "twoscale";
import type { SolidsMaterial, VolumeMaterial } from "twoscale";

const problem = { material: { A: "2 + sin(2*pi*y1)" } };
export const effective: Matrix = (await cell(problem, { fields: true, signal: AbortSignal.timeout(1000) })).effective;
export const u: Float64Array = (await macro(JSON.stringify(problem))).u;
export const fine: Float64Array = (await line(problem)).fine;
export const difference: number = (await compare(problem)).differences.reconstructed.h1;
export const flux: number = (await direct(problem)).fluxes.left;
const solid = { material: { C: { E: 1, nu: 0.3 } } };
export const shear: number = (await limit<Tensor>(solid)).effective[2][2];
export const displacement: Vector = (await macro<Vector>(solid)).probes[0];
await study(problem, { onProgress: ({ partial }) => partial?.values[0][0]?.toFixed() });
export const swept: Matrix | null = (await sweep(problem, { resume: await sweep(problem) })).effective[0][0];
await paper(1, { mesh: "unstructured" });
const scan = { volume: new Uint8Array(8), size: [2, 2, 2], tiling: "mirror", phases: [{ value: 0, A: 1 }] } satisfies VolumeMaterial;
export const alongSlices: number = (await limit<Tensor>({ material: scan }, { memory: "1GiB" })).effective[2][2];
export const ball: SolidsMaterial = { background: 1, shapes: [{ shape: "sphere", radius: 0.3, A: 0 }] };
export const field = (error: unknown): string => (error instanceof ProblemError ? error.path : "");

// @ts-expect-error A table is given by its number.
await paper(problem);
// @ts-expect-error A volume's crop has six numbers.
export const cropped: VolumeMaterial = { ...scan, crop: [0, 0, 1, 1] };
// @ts-expect-error A cell has no macro solution.
export const missing = (await cell(problem)).u;
