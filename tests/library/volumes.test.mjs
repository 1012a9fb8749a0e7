import assert from "node:assert/strict";
import { test } from "node:test";
import { cell, limit, sweep } from "twoscale";
import { assertNear } from "./problems.mjs";

const phases = [{ value: 0, A: 1 }, { value: 1, A: 4 }];
/** Two layers across x3. */
const layers = (side) => new Uint8Array(side ** 3).fill(1, side ** 3 / 2);
const LAYERED = [[2.5, 0, 0], [0, 2.5, 0], [0, 0, 1.6]];

test("a volume is given as bytes, in any kind of array, or as a data URL", async () => {
  const material = { size: [32, 32, 32], phases };
  const fromBytes = await cell({ material: { ...material, volume: layers(32) } });
  assertNear(fromBytes.effective, LAYERED, 1e-4);
  const padded = Buffer.concat([Buffer.alloc(5, 9), layers(32)]).subarray(5);
  for (const volume of [padded, layers(32).buffer, `data:;base64,${padded.toString("base64")}`]) assert.deepEqual(await cell({ material: { ...material, volume } }), fromBytes);
  const floats = await limit({ material: { volume: Float32Array.from(layers(4)), size: [4, 4, 4], type: "float32", phases } });
  assertNear(floats.effective, LAYERED, 1e-4);
});

test("a sweep takes its volumes as bytes", async () => {
  const material = { volume: layers(4), size: [4, 4, 4], phases };
  const { effective } = await sweep({ material, sweep: { rows: { "material.volume": [layers(4), new Uint8Array(64)] }, of: "cell" } });
  assertNear(effective.map(([matrix]) => matrix[2]), [[0, 0, 1.6], [0, 0, 1]], 1e-4);
});

test("`memory` refuses a volume with a crop that fits, and holds for one call only", async () => {
  const material = { volume: layers(32), size: [32, 32, 32], phases };
  const refusal = await cell({ material }, { memory: "1MB" }).catch((error) => error);
  assert.equal(refusal.path, "material.volume");
  const crop = JSON.parse(/\[.*\]/.exec(refusal.message)[0]);
  assertNear((await cell({ material: { ...material, crop } }, { memory: 1e6 })).effective, LAYERED, 0.1);
  assertNear((await cell({ material })).effective, LAYERED, 1e-4);
  for (const memory of ["plenty", NaN]) await assert.rejects(cell({ material }, { memory }), { name: "ProblemError", path: "memory" });
});
