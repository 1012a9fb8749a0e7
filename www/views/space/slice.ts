// One plane of voxels as a picture.

import type { VoxelFields } from "../../solver/results.ts";
import { colorScale, type ColorMap, type ColorScale } from "../field/colors.ts";
import { h } from "../parts/dom.ts";
import { coefficientOf, colorOfPhase, indexOf, type Triple } from "./voxels.ts";

/** The axes of a plane: the one that runs to the right, and the one that runs up. */
export type Plane = [across: number, up: number];

/** A voxel's red, green and blue. */
export type Coloring = (index: number) => ArrayLike<number>;

export function byPhase({ phases }: VoxelFields): Coloring {
  return (index) => colorOfPhase(phases[index]);
}

export function byValue(values: Float32Array, { least, most, shades }: ColorScale): Coloring {
  const last = shades.length / 3 - 1;
  return (index) => {
    const share = least < most ? (values[index] - least) / (most - least) : 0;
    const shade = Math.round(last * Math.max(0, Math.min(1, share)));
    return shades.subarray(3 * shade, 3 * shade + 3);
  };
}

/** A solve on voxels leaves about this much noise, relative to its largest field. */
const NOISE = 1e-4;

/** Over the solid of the whole volume, so that a colour means the same in every slice. `size` is how large the field could be. */
export function scaleOf(voxels: VoxelFields, values: Float32Array, map: ColorMap, size = 0): ColorScale {
  const coefficient = coefficientOf(voxels);
  let [least, most] = [Infinity, -Infinity];
  for (let index = 0; index < values.length; index++) {
    if (coefficient[index] === 0) continue;
    least = Math.min(least, values[index]);
    most = Math.max(most, values[index]);
  }
  const largest = Math.max(-least, most, 0);
  if (largest <= NOISE * size) least = most = 0;
  else if (most - least <= NOISE * largest) least = most;
  return colorScale(map, Float64Array.of(least, most));
}

/** So many voxels tell the range of most of them. */
const SAMPLES = 16_384;
/** The share of the voxels that may lie beyond each end of the colours. */
const OUTLYING = 0.002;
/** Values that span less than this share of a scale count as constant. */
const FLAT = 0.01;
/** Steps of the golden ratio fall in with no pattern of a grid. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/**
 * Fields peak at the corners of voxels. If such peaks take over half of the `whole` scale, this one leaves them out,
 * or all else would have one colour.
 */
export function withoutPeaks(voxels: VoxelFields, values: Float32Array, map: ColorMap, whole: ColorScale): ColorScale {
  const coefficient = coefficientOf(voxels);
  const places = Uint32Array.from({ length: SAMPLES }, (_, sample) => ((sample * GOLDEN) % 1) * values.length);
  const sorted = Float64Array.from(places.filter((index) => coefficient[index] !== 0), (index) => values[index]).sort();
  const left = Math.floor(OUTLYING * sorted.length);
  const ends = Float64Array.of(sorted[left], sorted[sorted.length - 1 - left]);
  const share = (ends[1] - ends[0]) / (whole.most - whole.least);
  // If all but the peaks is constant, they are what there is to see.
  return share > FLAT && share < 0.5 ? colorScale(map, ends) : whole;
}

/** A pixel for each voxel of the plane through `place`. Voids stay clear. */
export function sliceOf(voxels: VoxelFields, [across, up]: Plane, place: Triple, coloring: Coloring): HTMLCanvasElement {
  const [width, height] = [voxels.size[across], voxels.size[up]];
  const coefficient = coefficientOf(voxels);
  const image = new ImageData(width, height);
  const at: Triple = [...place];
  for (let pixel = 0; pixel < width * height; pixel++) {
    at[across] = pixel % width;
    at[up] = height - 1 - Math.floor(pixel / width);
    const index = indexOf(voxels, at);
    if (coefficient[index] === 0) continue;
    image.data.set(coloring(index), 4 * pixel);
    image.data[4 * pixel + 3] = 255;
  }
  const canvas = h("canvas", { width, height });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}
