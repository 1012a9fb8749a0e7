// The command's file for ParaView, read back by a parser that shares nothing with its writer.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { commandLine } from "../../scripts/places.mjs";
import { readVti } from "./vti.mjs";

const SIZE = [10, 8, 6];

/** Oblique bands of two phases, so that no entry of the matrix is zero. */
const sampleAt = (column, row, slice) => Number((column + 2 * row + 3 * slice) % 7 < 3);

function solved(t, phases, strain) {
  const folder = mkdtempSync(join(tmpdir(), "twoscale-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const samples = Buffer.from(Array.from({ length: SIZE[0] * SIZE[1] * SIZE[2] }, (_, at) => sampleAt(at % 10, Math.floor(at / 10) % 8, Math.floor(at / 80))));
  const material = { volume: `data:application/octet-stream;base64,${samples.toString("base64")}`, size: SIZE, tiling: "repeat", phases };
  const file = join(folder, "fields.vti");
  const { status, stdout, stderr } = spawnSync(commandLine(), ["cell", "-", "--json", "--export", file], { input: JSON.stringify({ material, cell: { strain } }), encoding: "utf8" });
  assert.equal(status, 0, stderr);
  return { effective: JSON.parse(stdout).effective, ...readVti(readFileSync(file, "utf8")) };
}

function assertMeans({ means }, wanted) {
  assert.equal(means.length, wanted.length);
  assert.ok(means.every((mean, index) => Math.abs(mean - wanted[index]) < 2e-3 * Math.hypot(...wanted)), `${means} is not ${wanted}`);
}

const times = (matrix, vector) => matrix.map((row) => row.reduce((sum, entry, column) => sum + entry * vector[column], 0));

test("the mean flux is the matrix times the mean gradient, and each voxel is in its place", (t) => {
  const gradient = [1, -2, 0.5];
  const { effective, size, spacing, arrays } = solved(t, [{ value: 0, A: 1 }, { value: 1, A: 8 }], gradient);
  assert.deepEqual([size, spacing], [SIZE, [0.1, 0.1, 0.1]]);
  // The first row that is stored is the uppermost.
  assert.ok(arrays.phase.values.every((phase, at) => phase === sampleAt(at % 10, 7 - (Math.floor(at / 10) % 8), Math.floor(at / 80))));
  assertMeans(arrays.flux, times(effective, gradient));
});

test("the mean stress is the stiffness times the mean strain, in ParaView's order", (t) => {
  const strain = [1, 0, -0.5, 0.3, 0.6, 2];
  const { effective, arrays } = solved(t, [{ value: 0, C: { E: 1, nu: 0.3 } }, { value: 1, C: { E: 8, nu: 0.2 } }], strain);
  const [xx, yy, zz, yz, xz, xy] = times(effective, strain);
  assertMeans(arrays.stress, [xx, yy, zz, xy, yz, xz]);
});
