// Pixels on canvases, from the top row.

import { colorOf } from "./phases.ts";

export function paint(canvas: HTMLCanvasElement, width: number, height: number, rgba: Uint8Array): void {
  Object.assign(canvas, { width, height });
  canvas.getContext("2d")?.putImageData(new ImageData(new Uint8ClampedArray(rgba.buffer as ArrayBuffer, rgba.byteOffset, rgba.length), width, height), 0, 0);
}

/** A colour for each value of a byte, as a canvas stores it. */
function palette(channelsOf: (byte: number) => number[]): Uint32Array {
  return new Uint32Array(Uint8Array.from(Array.from({ length: 256 }, (_, byte) => [...channelsOf(byte), 255]).flat()).buffer);
}

export const GREYS = palette((grey) => [grey, grey, grey]);
export const PHASE_COLORS = palette((phase) => [1, 3, 5].map((at) => parseInt(colorOf(phase).slice(at, at + 2), 16)));

export function paintBytes(canvas: HTMLCanvasElement, width: number, height: number, bytes: Uint8Array, colors: Uint32Array): void {
  const colored = new Uint32Array(bytes.length);
  for (let pixel = 0; pixel < bytes.length; pixel++) colored[pixel] = colors[bytes[pixel]];
  paint(canvas, width, height, new Uint8Array(colored.buffer));
}
