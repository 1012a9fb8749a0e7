// What the figures read from a result's voxels.

import type { VolumeReport, VoxelFields } from "../../solver/results.ts";

export type Triple = [number, number, number];

export const AXES = ["x₁", "x₂", "x₃"];

/** The sides of the empty box that a figure draws until it has a result. */
export const CUBE: Triple = [1, 1, 1];

/** Okabe and Ito's colours, which stay apart with any common colour blindness, in the order of a phase map's hues. Further phases repeat them. */
const PHASE_COLORS: Triple[] = [[86, 180, 233], [230, 159, 0], [0, 158, 115], [213, 94, 0], [0, 114, 178], [204, 121, 167], [153, 153, 153], [240, 228, 66]];

export const colorOfPhase = (phase: number): Triple => PHASE_COLORS[phase % PHASE_COLORS.length];

/** As the problem calls them, or else by their numbers. A formula has none. */
export function phaseNames({ names }: VolumeReport): string[] {
  return names.map((name, phase) => name ?? `Phase ${phase + 1}`);
}

/** The first entry of A or C, which is zero just in the voids. */
export const coefficientOf = ({ fields }: VoxelFields): Float32Array => fields.A11 ?? fields.C11;

export const indexOf = ({ size }: VoxelFields, [first, second, third]: Triple): number => first + size[0] * (second + size[1] * third);

/** The box's sides, in units of its width. */
export const sidesOf = ({ size, spacing }: VoxelFields): Triple => size.map((count, axis) => count * spacing[axis]) as Triple;

/** The phases that some voxel has, and whether each is a void. */
export function phasesIn(voxels: VoxelFields): Map<number, { isVoid: boolean }> {
  const coefficient = coefficientOf(voxels);
  const [isPresent, isSolid] = [new Uint8Array(256), new Uint8Array(256)];
  for (let index = 0; index < coefficient.length; index++) {
    isPresent[voxels.phases[index]] = 1;
    if (coefficient[index] !== 0) isSolid[voxels.phases[index]] = 1;
  }
  return new Map(Array.from(isPresent.keys()).filter((phase) => isPresent[phase]).map((phase) => [phase, { isVoid: !isSolid[phase] }]));
}
