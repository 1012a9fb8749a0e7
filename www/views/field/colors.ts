import { tickStep } from "d3-array";
import { rgb } from "d3-color";
import { interpolateCividis, interpolatePlasma, interpolateRdBu, interpolateViridis } from "d3-scale-chromatic";
import { extent, type Work } from "./raster.ts";

/** Each stays readable with any common colour blindness. `signed` is centred on zero. */
const maps = {
  material: interpolateCividis,
  solution: interpolateViridis,
  // Without its two ends, in which a thin wall would vanish on dark or on light paper.
  stress: (t: number) => interpolatePlasma(0.2 + 0.7 * t),
  signed: (t: number) => interpolateRdBu(1 - t),
};
export type ColorMap = keyof typeof maps;

const SHADES = 256;
/** So many are coloured between two pauses. */
const PIXELS_A_STEP = 16_384;
const tables: Partial<Record<ColorMap, Uint8Array>> = {};

function shadesOf(map: (t: number) => string): Uint8Array {
  const colors = Array.from({ length: SHADES }, (_, shade) => rgb(map(shade / (SHADES - 1))));
  return Uint8Array.from(colors.flatMap(({ r, g, b }) => [r, g, b]));
}

export interface ColorScale {
  /** The values at the two ends; equal for a constant field. */
  least: number;
  most: number;
  /** Between contours. */
  step: number;
  /** Red, green and blue of each shade in turn. */
  shades: Uint8Array;
}

/** Differences far below `size` are rounding noise, which must not be spread over all the colours. */
export function colorScale(map: ColorMap, values: Float64Array, size = 0): ColorScale {
  let [least, most] = extent(values);
  const largest = Math.max(-least, most);
  const noise = 1e-9 * Math.max(size, largest);
  if (most - least <= noise) least = most = largest <= noise ? 0 : most;
  else if (map === "signed") [least, most] = [-largest, largest];
  const shades = (tables[map] ??= shadesOf(maps[map]));
  return { least, most, step: tickStep(least, most, 12), shades: least < most ? shades : shades.map((_, index) => shades[1.5 * SHADES + (index % 3)]) };
}

/** Each shade as a canvas stores it. */
function opaque(shades: Uint8Array): Uint32Array {
  const channels = new Uint8Array(4 * SHADES).fill(255);
  for (let index = 0; index < shades.length; index++) channels[index + Math.floor(index / 3)] = shades[index];
  return new Uint32Array(channels.buffer);
}

/** The shades in turn, a pixel each. */
export function shadesAsImage({ shades }: ColorScale): ImageData {
  return new ImageData(new Uint8ClampedArray(opaque(shades).buffer as ArrayBuffer), SHADES);
}

function shadeOf(value: number, least: number, perUnit: number): number {
  return Math.min(SHADES - 1, Math.max(0, ((value - least) * perUnit + 0.5) | 0));
}

const shadesPerUnit = ({ least, most }: ColorScale): number => (least < most ? (SHADES - 1) / (most - least) : 0);

function fillPixels(pixels: Uint32Array, values: Float64Array, scale: ColorScale, colors: Uint32Array): void {
  const [least, perUnit] = [scale.least, shadesPerUnit(scale)];
  for (let p = 0; p < values.length; p++) if (!Number.isNaN(values[p])) pixels[p] = colors[shadeOf(values[p], least, perUnit)];
}

function markContours(channels: Uint8ClampedArray, values: Float64Array, scale: ColorScale, cover: Float32Array): void {
  const { least, step, shades } = scale;
  const perUnit = shadesPerUnit(scale);
  for (let p = 0; p < values.length; p++) {
    if (cover[p] === 0 || Number.isNaN(values[p])) continue;
    // Light on dark, by the contour's own level, so that one line has one colour.
    const line = shades[3 * shadeOf(step * Math.round(values[p] / step), least, perUnit) + 1] < 110 ? 255 : 0;
    for (let channel = 4 * p; channel < 4 * p + 3; channel++) channels[channel] += 0.6 * cover[p] * (line - channels[channel]);
  }
}

/** Rows of `width` values as a picture. NaN stays clear, and `cover` marks contours. */
export function* colorize(values: Float64Array, width: number, scale: ColorScale, cover?: Float32Array): Work<ImageData> {
  const image = new ImageData(width, values.length / width);
  const [pixels, colors] = [new Uint32Array(image.data.buffer), opaque(scale.shades)];
  for (let start = 0; start < values.length; start += PIXELS_A_STEP) {
    const end = start + PIXELS_A_STEP;
    fillPixels(pixels.subarray(start, end), values.subarray(start, end), scale, colors);
    if (cover) markContours(image.data.subarray(4 * start, 4 * end), values.subarray(start, end), scale, cover.subarray(start, end));
    yield;
  }
  return image;
}
