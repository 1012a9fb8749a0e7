// A solve on voxels, whose answer tightens as it goes on.

import { solve } from "../../solver/client.ts";
import { previewVoxels } from "../../solver/inspector.ts";
import type { Options, Progress, Results, VolumeReport, VoxelFields } from "../../solver/results.ts";
import { hasVolume } from "../../state/laws.ts";
import type { Problem } from "../../state/problem.ts";

/** A solve that ends sooner shows only its answer, which flickers less. */
const QUIET_MS = 400;
/** The voxels a side that are drawn of a volume while it is solved. */
const PREVIEW_SIDE = 128;

/** With fields. An unfinished answer of a volume has its phases to draw. */
export function solveWithFields<C extends "cell" | "limit">(command: C, problem: Problem, { signal, onProgress }: Options<Results[C]>): Promise<Results[C]> {
  const began = performance.now();
  let voxels: VoxelFields | undefined;
  // Only a volume has voxels before its solve. If they cannot be had, the answer is shown without them.
  if (hasVolume(problem)) previewVoxels(problem, PREVIEW_SIDE, signal).then((preview) => (voxels = preview), () => {});
  const report = ({ fraction, partial }: Progress<Results[C]>) => {
    if (!partial?.volume || performance.now() - began < QUIET_MS) return onProgress?.({ fraction });
    onProgress?.({ fraction, partial: { ...partial, volume: { ...partial.volume, voxels } } });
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
