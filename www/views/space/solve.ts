// A solve on voxels, whose answer tightens as it goes on.

import { solve } from "../../solver/client.ts";
import { loadCore } from "../../solver/core.ts";
import type { Options, Progress, Results, VolumeReport, VoxelFields } from "../../solver/results.ts";
import { hasVolume } from "../../state/laws.ts";
import type { Problem } from "../../state/problem.ts";

/** A solve that ends sooner shows only its answer, which flickers less. */
const QUIET_MS = 400;
/** The voxels a side that are drawn of a volume while it is solved. */
const PREVIEW_SIDE = 128;
const UNFINISHED = "This answer is unfinished: the solve had not ended when it was given.";

/** With fields. An unfinished answer says that it is, and that of a volume has its phases to draw. */
export async function solveWithFields<C extends "cell" | "limit">(command: C, problem: Problem, { signal, onProgress }: Options<Results[C]>): Promise<Results[C]> {
  const core = await loadCore();
  const began = performance.now();
  let voxels: VoxelFields | undefined;
  const report = ({ fraction, partial }: Progress<Results[C]>) => {
    if (!partial?.volume || performance.now() - began < QUIET_MS) return onProgress?.({ fraction });
    // Shapes would have to be cut into voxels again, which would hold up the page.
    if (hasVolume(problem)) voxels ??= core.previewVoxels(problem, PREVIEW_SIDE);
    onProgress?.({ fraction, partial: { ...partial, volume: { ...partial.volume, voxels }, warnings: [UNFINISHED, ...partial.warnings] } });
  };
  return solve(command, problem, { signal, onProgress: report, fields: true });
}

export function isUnfinished({ volume }: { volume?: VolumeReport }): boolean {
  return volume?.unsolved !== undefined;
}

/** Whether an answer is so far from finished that its error says nothing. */
export function awaitsError(result: { volume?: VolumeReport; error?: number }): boolean {
  return isUnfinished(result) && (result.error ?? Infinity) >= 1;
}
