// The image rows: a two-phase picture of overlapping discs, from 2 to 30 pixels in radius, that cover about half of it.
import { crc32, deflateSync } from "node:zlib";

/** One byte a pixel, by rows. */
export function discs(side) {
  const pixels = Buffer.alloc(side * side);
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  for (let count = 0; count < side ** 2 / 750; count++) {
    const [column, row, radius] = [Math.floor(side * random()), Math.floor(side * random()), 2 * 15 ** random()];
    for (let down = -Math.floor(radius); down <= radius; down++) {
      const reach = Math.floor(Math.sqrt(radius ** 2 - down ** 2));
      for (let along = -reach; along <= reach; along++) pixels[((row + down + side) % side) * side + ((column + along + side) % side)] = 255;
    }
  }
  return pixels;
}

const word = (value) => Buffer.from([value >>> 24, value >>> 16, value >>> 8, value]);

function png(side, pixels) {
  const chunk = (name, data) => {
    const body = Buffer.concat([Buffer.from(name), data]);
    return [word(data.length), body, word(crc32(body))];
  };
  const rows = Array.from({ length: side }, (_, row) => [Buffer.of(0), pixels.subarray(row * side, (row + 1) * side)]);
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    ...chunk("IHDR", Buffer.concat([word(side), word(side), Buffer.of(8, 0, 0, 0, 0)])),
    ...chunk("IDAT", deflateSync(Buffer.concat(rows.flat()))),
    ...chunk("IEND", Buffer.of()),
  ]);
}

export const discsAsUrl = (side) => `data:image/png;base64,${png(side, discs(side)).toString("base64")}`;

export function imageTask({ side, contrast }) {
  const image = discsAsUrl(side);
  const phases = [
    { color: "#000000", A: 1 },
    { color: "#ffffff", A: contrast },
  ];
  return { command: "limit", label: `${side}² pixels at contrast ${contrast}`, problem: { material: { image, phases } } };
}

export const IMAGES = [
  { side: 512, contrast: 10 },
  { side: 1024, contrast: 10, targets: { speedup: 5, bytes: 500e6, gap: 0.01 } },
  { side: 2048, contrast: 10 },
  { side: 1024, contrast: 1e4 },
];
