// What the core tells of an image before anything is solved.

/** In pixels, and in the axes in which the image is stored unless that is said otherwise. */
export type Crop = [left: number, top: number, width: number, height: number];

/** How a stored image is shown: first its axes are reversed, and then they are swapped. */
export interface Orientation {
  reverses: [columns: boolean, rows: boolean];
  swapsAxes: boolean;
}

/** What a phase's pixels look like, as in `material.phases`. */
export type PhaseKey = { color: string } | { value: number };

/** The phases are `phases` if given, else the two sides of `threshold`, else proposed from the colours. */
export interface ImageOptions {
  phases?: PhaseKey[];
  /** The highest level of the lower phase, on the histogram's scale. */
  threshold?: number;
  /** How many phases to propose, at most 8. By default, one a colour if there are few, and else two. */
  count?: number;
  crop?: Crop;
  /** Whether to give `pixels`. */
  pixels?: boolean;
  /** Whether to give `histogram`. */
  histogram?: boolean;
}

/** Of the stored samples if the image is grey and deeper than eight bits, and else of its greys from 0 to 255. */
export interface Histogram {
  range: [least: number, most: number];
  /** Whether a threshold is a whole number. */
  isWhole: boolean;
  /** Of pixels, in equal bins over the range. */
  counts: number[];
}

export interface ImageInspection {
  /** Of the whole image, as it is stored. */
  width: number;
  height: number;
  orientation: Orientation;
  /** A stored pixel's width and height, if the file says that they differ. */
  spacing?: [number, number];
  /** How many pictures the file holds, of which this is the first. */
  slices: number;
  /** The whole image laid over white, as RGBA from the top row as it is shown. Deep greys are stretched from black to white. */
  pixels?: Uint8Array;
  /** The part that all below is about. */
  crop: Crop;
  histogram?: Histogram;
  /** Proposed ones run from dark to light. */
  phases: PhaseKey[];
  /** Each pixel's place in `phases`, from the top row as it is shown. */
  map: Uint8Array;
  fractions: number[];
  /** The share of the pixels that are not exactly their phase's colour, or 0 if the phases are meant as a threshold. */
  inexact: number;
  /** An edge, as it is shown, whose strip looks like a scale bar, and the crop that leaves it out. */
  scaleBar?: { edge: "bottom" | "top" | "right" | "left"; crop: Crop };
}
