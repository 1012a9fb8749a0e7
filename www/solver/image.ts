// What the core tells of an image before anything is solved.

/** In pixels. */
export type Crop = [left: number, top: number, width: number, height: number];

/** What a phase's pixels look like, as in `material.phases`. */
export type PhaseKey = { color: string } | { value: number };

/** The phases are `phases` if given, else the two sides of `threshold`, else proposed from the colours. */
export interface ImageOptions {
  phases?: PhaseKey[];
  /** The lightest grey of the dark phase: a whole number from 0 to 254. */
  threshold?: number;
  /** How many phases to propose, at most 8. By default, one a colour if there are few, and else two. */
  count?: number;
  crop?: Crop;
  /** Whether to give `pixels`. */
  pixels?: boolean;
}

export interface ImageInspection {
  /** Of the whole image. */
  width: number;
  height: number;
  /** The whole image laid over white, as RGBA from the top row. */
  pixels?: Uint8Array;
  /** The part that all below is about. */
  crop: Crop;
  /** Proposed ones run from dark to light. */
  phases: PhaseKey[];
  /** Each pixel's place in `phases`, from the top row. */
  map: Uint8Array;
  fractions: number[];
  /** The share of the pixels that are not exactly their phase's colour. */
  inexact: number;
  /** An edge whose strip looks like a scale bar, and the crop that leaves it out. */
  scaleBar?: { edge: "bottom" | "top" | "right" | "left"; crop: Crop };
}
