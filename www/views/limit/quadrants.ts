// What a picture's four quadrants say of its size.

import type { ImageReport, Tensor } from "../../solver/results.ts";
import { percent, short } from "../parts/numbers.ts";

/** A quarter that differs from the whole by more says that the picture is small against its structure. */
const LARGE_DEPARTURE = 0.05;

export interface Verdict {
  /** The largest relative difference of a quadrant from the whole. */
  departure: number;
  isTooSmall: boolean;
  text: string;
}

export function verdictOn(image?: ImageReport<Tensor>): Verdict | undefined {
  if (!image?.quadrants) return undefined;
  const { departure } = image.quadrants;
  const isTooSmall = departure > LARGE_DEPARTURE;
  const amount = departure < 1 ? percent(departure) : `a factor of ${short(1 + departure, 2)}`;
  const advice = isTooSmall ? "The error above leaves that out. Unless the picture is one exact period, take a larger one." : "So it seems large enough.";
  return { departure, isTooSmall, text: `The picture’s four quadrants, each tiled alone, differ from the whole by up to ${amount}. ${advice}` };
}
