// What the core tells of a volume before anything is solved.

import type { Histogram, ImageOptions, PhaseKey } from "./image.ts";

/** In voxels, as the volume is stored. */
export type VolumeCrop = [left: number, top: number, front: number, width: number, height: number, depth: number];

export interface VolumeOptions extends Pick<ImageOptions, "phases" | "threshold" | "count" | "histogram"> {
  crop?: VolumeCrop;
  /** Of raw samples. */
  size?: number[];
  type?: string;
  /** The column, the row and the slice to cut along. By default, the crop's middle. */
  slices?: number[];
  /** Whether to give `shares`, for which every voxel must be sorted. */
  shares?: boolean;
}

/** A byte a pixel, from the top row. Across x1 its columns are the stored slices, and across x2 its rows are. */
export interface Slice {
  /** The stored column, row or slice that it shows. */
  index: number;
  width: number;
  height: number;
  /** From black to white over the histogram's range. */
  grey: Uint8Array;
  /** Each pixel's place in `phases`. */
  map: Uint8Array;
}

export interface VolumeInspection {
  /** Of the whole volume: its columns, rows and slices. */
  size: number[];
  /** A voxel's sides, if the file says that they differ. */
  spacing?: number[];
  /** The part that all below is about. */
  crop: VolumeCrop;
  /** If it is more than 1, only one in so many voxels along each axis was looked at. */
  step: number;
  histogram?: Histogram;
  phases: PhaseKey[];
  shares?: {
    fractions: number[];
    /** Of the voxels that are not exactly their phase's value, or 0 if the phases are meant as a threshold. */
    inexact: number;
  };
  /** Across x1, x2 and x3. */
  slices: Slice[];
  warning?: string;
}
