// A problem gives a crop and a spacing in the axes in which a picture is stored. The page shows the picture turned.

import type { Crop, Orientation } from "../../solver/image.ts";

/** From the stored axes to the shown ones, or back. */
export function turnedSides<T>({ swapsAxes }: Orientation, [first, second]: T[]): [T, T] {
  return swapsAxes ? [second, first] : [first, second];
}

function swapped({ swapsAxes }: Orientation, crop: Crop): Crop {
  const [left, top, width, height] = crop;
  return swapsAxes ? [top, left, height, width] : crop;
}

function reversed({ reverses }: Orientation, storedSize: number[], crop: Crop): Crop {
  const [left, top] = [0, 1].map((axis) => (reverses[axis] ? storedSize[axis] - crop[axis] - crop[axis + 2] : crop[axis]));
  return [left, top, crop[2], crop[3]];
}

export function shownCrop(orientation: Orientation, storedSize: number[], stored: Crop): Crop {
  return swapped(orientation, reversed(orientation, storedSize, stored));
}

export function storedCrop(orientation: Orientation, storedSize: number[], shown: Crop): Crop {
  return reversed(orientation, storedSize, swapped(orientation, shown));
}
