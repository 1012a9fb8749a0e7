// Reads VTK's ImageData with inline binary arrays on its cells, as "VTK File Formats" lays it down.
import assert from "node:assert/strict";

const TYPES = { UInt8: Uint8Array, Float32: Float32Array };

const attributesOf = (tag) => Object.fromEntries(Array.from(tag.matchAll(/(\w+)="([^"]*)"/g), ([, name, value]) => [name, value]));

/** Each array comes with the mean of each of its components. */
export function readVti(text) {
  const [file, image] = ["VTKFile", "ImageData"].map((name) => attributesOf(text.match(new RegExp(`<${name} [^>]*>`))[0]));
  assert.deepEqual([file.type, file.byte_order, file.header_type ?? "UInt32"], ["ImageData", "LittleEndian", "UInt32"]);
  const extent = image.WholeExtent.split(" ").map(Number);
  const size = [0, 2, 4].map((at) => extent[at + 1] - extent[at]);
  const cells = size[0] * size[1] * size[2];
  const arrays = {};
  for (const [, tag, content] of text.match(/<CellData>(.*)<\/CellData>/s)[1].matchAll(/<DataArray ([^>]*)>([^<]*)<\/DataArray>/g)) {
    const { type, Name, NumberOfComponents, format } = attributesOf(tag);
    const [bytes, components] = [Buffer.from(content, "base64"), Number(NumberOfComponents)];
    const values = new TYPES[type](Uint8Array.from(bytes.subarray(4)).buffer);
    assert.deepEqual([format, bytes.readUInt32LE(), values.length], ["binary", values.byteLength, cells * components]);
    const means = Array(components).fill(0);
    values.forEach((value, at) => (means[at % components] += value / cells));
    arrays[Name] = { values, means };
  }
  return { size, spacing: image.Spacing.split(" ").map(Number), arrays };
}
