// Images and meshes for the tests, made from a rule.
import { crc32, deflateSync } from "node:zlib";

/** An 8-bit grey PNG. */
export function png(width, height, grey) {
  const rows = Buffer.alloc(height * (width + 1));
  for (let row = 0; row < height; row++) for (let column = 0; column < width; column++) rows[row * (width + 1) + 1 + column] = grey(column, row);
  const word = (value) => Buffer.of(value >>> 24, value >>> 16, value >>> 8, value);
  const chunk = (name, data) => {
    const body = Buffer.concat([Buffer.from(name), data]);
    return Buffer.concat([word(data.length), body, word(crc32(body))]);
  };
  const header = Buffer.concat([word(width), word(height), Buffer.of(8, 0, 0, 0, 0)]);
  return Buffer.concat([Buffer.from("\x89PNG\r\n\x1a\n", "latin1"), chunk("IHDR", header), chunk("IDAT", deflateSync(rows)), chunk("IEND", Buffer.of())]);
}

/** A 16-bit grey Netpbm file. */
export function pgm(width, height, sample) {
  const samples = Buffer.alloc(2 * width * height);
  for (let pixel = 0; pixel < width * height; pixel++) samples.writeUInt16BE(sample(pixel), 2 * pixel);
  return Buffer.concat([Buffer.from(`P5 ${width} ${height} 65535\n`), samples]);
}

/** A NumPy array of doubles. */
export function npy(width, height, sample) {
  const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (${height}, ${width}), }`.padEnd(117) + "\n";
  const samples = Float64Array.from({ length: width * height }, (_, pixel) => sample(pixel));
  return Buffer.concat([Buffer.from("\x93NUMPY\x01\x00\x76\x00" + header, "latin1"), Buffer.from(samples.buffer)]);
}

/** Seeded whole numbers from 0 to `most`. */
export function noise(most, seed = 1) {
  return () => ((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) >>> 16) % (most + 1);
}

/** A 4 × 4 square in Gmsh's format 2.2. Its left part, of this width, is the group `strip`, and its left side is `inlet`. */
export function strips(width = 1) {
  const nodes = [[0, 0], [width, 0], [4, 0], [4, 4], [width, 4], [0, 4]].map(([x, y], index) => `${index + 1} ${x} ${y} 0`);
  const elements = ["1 2 3 1 6 1", "2 2 2 1 1 2 5", "2 2 2 1 1 5 6", "2 2 1 2 2 3 4", "2 2 1 2 2 4 5"].map((element, index) => `${index + 1} ${element}`);
  const section = (name, lines) => `$${name}\n${lines.length}\n${lines.join("\n")}\n$End${name}\n`;
  const names = ['1 3 "inlet"', '2 1 "bulk <b>"', '2 2 "strip"'];
  return `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${section("PhysicalNames", names)}${section("Nodes", nodes)}${section("Elements", elements)}`;
}

/** The unit square as two triangles of second order. Their common edge is a parabola, which gives the lower one 0.6 of the area. */
export function bentHalves() {
  const nodes = [[0, 0], [1, 0], [1, 1], [0, 1], [0.5, 0], [1, 0.5], [0.425, 0.575], [0.5, 1], [0, 0.5]].map(([x, y], index) => `${index + 1} ${x} ${y} 0`);
  const elements = ["1 9 2 1 1 1 2 3 5 6 7", "2 9 2 2 2 1 3 4 7 8 9"];
  return `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n9\n${nodes.join("\n")}\n$EndNodes\n$Elements\n2\n${elements.join("\n")}\n$EndElements\n`;
}
