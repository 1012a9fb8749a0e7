// The bodies that can be turned: a phase, and a conductivity or a modulus by direction.

import type { Tensor, VoxelFields } from "../../solver/results.ts";
import type { Body } from "./rays.ts";
import { scaleOf } from "./slice.ts";
import { coefficientOf, colorOfPhase, CUBE, phasesIn, sidesOf, type Triple } from "./voxels.ts";

/** The samples along each side of the box round a surface by direction. An odd number has some on the axes. */
const SAMPLES = 41;
/** In the box's sides: the surface's largest radius, which keeps it off the faces. */
const RADIUS = 0.47;

export function bodyOfPhase(voxels: VoxelFields, phase: number): Body {
  const values = new Float32Array(voxels.phases).map((own) => Number(own === phase));
  return { size: voxels.size, sides: sidesOf(voxels), values, color: colorOfPhase(phase) };
}

/** For a formula: where its coefficient is in the upper half of its range. */
export function bodyOfFormula(voxels: VoxelFields): Body {
  const coefficient = coefficientOf(voxels);
  const { least, most } = scaleOf(voxels, coefficient, "material");
  const values = coefficient.map((value) => (least < most ? (value - least) / (most - least) : 1));
  return { size: voxels.size, sides: sidesOf(voxels), values, color: colorOfPhase(0) };
}

/** The solid phase with the smallest share, as the others would hide it. */
export function phaseWorthSeeing(voxels: VoxelFields, fractions: number[]): number {
  const solids = Array.from(phasesIn(voxels)).flatMap(([phase, { isVoid }]) => (isVoid ? [] : [phase]));
  return solids.toSorted((one, other) => fractions[one] - fractions[other])[0] ?? 0;
}

/** A value for each unit vector. */
export type ByDirection = (x: number, y: number, z: number) => number;

/** ξ·Aξ. */
export function conductivityAlong([first, second, third]: Tensor): ByDirection {
  return (x, y, z) => x * (first[0] * x + first[1] * y + first[2] * z) + y * (second[0] * x + second[1] * y + second[2] * z) + z * (third[0] * x + third[1] * y + third[2] * z);
}

/** Interpolates a table whose rows go from x₃ to −x₃, and whose entries go round x₃ from x₁, in equal steps. */
export function tabulatedAlong(table: number[][]): ByDirection {
  const [steps, columns] = [table.length - 1, table[0].length];
  const between = (one: number, other: number, share: number) => one + share * (other - one);
  return (x, y, z) => {
    const down = (steps * Math.atan2(Math.sqrt(x * x + y * y), z)) / Math.PI;
    const round = columns * (1 + Math.atan2(y, x) / (2 * Math.PI));
    const [row, column] = [Math.min(Math.floor(down), steps - 1), Math.floor(round)];
    const inRow = (entries: number[]) => between(entries[column % columns], entries[(column + 1) % columns], round - column);
    return between(inRow(table[row]), inRow(table[row + 1]), down - row);
  };
}

/** Its radius in each direction is the value along that. `least` and `most` are over the directions that are drawn. */
export function bodyByDirection(along: ByDirection): { body: Body; least: number; most: number } {
  const [distances, radii] = [new Float32Array(SAMPLES ** 3), new Float32Array(SAMPLES ** 3)];
  const coordinate = (index: number) => ((Math.floor(index) % SAMPLES) + 0.5) / SAMPLES - 0.5;
  let [least, most] = [Infinity, 0];
  for (let index = 0; index < radii.length; index++) {
    const [x, y, z] = [coordinate(index), coordinate(index / SAMPLES), coordinate(index / SAMPLES ** 2)];
    const distance = (distances[index] = Math.sqrt(x * x + y * y + z * z));
    const radius = (radii[index] = distance ? along(x / distance, y / distance, z / distance) : along(1, 0, 0));
    least = Math.min(least, radius);
    most = Math.max(most, radius);
  }
  const values = radii.map((radius, index) => (most > 0 ? 0.5 + (RADIUS * radius) / most - distances[index] : 0));
  const size: Triple = [SAMPLES, SAMPLES, SAMPLES];
  return { body: { size, sides: CUBE, values, color: colorOfPhase(4), farColor: colorOfPhase(1) }, least: Math.max(least, 0), most };
}

/** Whether two surfaces by direction are nowhere further apart than a hundredth of their largest radius. */
export function looksAlike(one: Body, other: Body): boolean {
  return one.values.every((value, index) => Math.abs(value - other.values[index]) < RADIUS / 100);
}
