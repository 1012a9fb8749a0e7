import type { VolumeReport, VoxelFields } from "../../solver/results.ts";
import { bodyOfFormula, bodyOfPhase, phaseWorthSeeing } from "./bodies.ts";
import { cameraAt, castRays, FIRST_LOOK } from "./rays.ts";
import { byValue, scaleOf, sliceOf } from "./slice.ts";
import { coefficientOf, type Triple } from "./voxels.ts";

/** A small picture of a material: its body, or without WebGL its coefficient in the middle slice. */
export function thumbnailOf({ fractions }: VolumeReport, voxels: VoxelFields, pixels: number): CanvasImageSource {
  const body = fractions.length ? bodyOfPhase(voxels, phaseWorthSeeing(voxels, fractions)) : bodyOfFormula(voxels);
  const picture = castRays(body, cameraAt(...FIRST_LOOK), 0.45 * Math.hypot(...body.sides), pixels);
  if (picture) return picture;
  const coefficient = coefficientOf(voxels);
  const middle = voxels.size.map((count) => count >> 1) as Triple;
  return sliceOf(voxels, [0, 1], middle, byValue(coefficient, scaleOf(voxels, coefficient, "material")));
}
