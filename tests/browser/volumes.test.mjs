// Materials in three dimensions, as they are brought into the workbench and edited there.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { pgm } from "./pictures.mjs";
import { assertClose, workbench } from "./workbench.mjs";

const open = await workbench();
/** Three dimensions would refuse its cell. */
const flat = { view: "cell", problem: { material: { A: 3 }, cell: { delta: "2*epsilon", h: "epsilon/4", element: "p1" } } };

function samples([columns, rows, slices], sample) {
  return Uint8Array.from({ length: columns * rows * slices }, (_, voxel) => sample(voxel % columns, Math.floor(voxel / columns) % rows, Math.floor(voxel / (columns * rows))));
}

function nrrd(size, bytes, more = "") {
  return Buffer.concat([Buffer.from(`NRRD0004\ntype: uint8\ndimension: 3\nsizes: ${size.join(" ")}\n${more}encoding: gzip\n\n`), gzipSync(bytes, { level: 1 })]);
}

const diagonal = (matrix) => [matrix[0], matrix[4], matrix[8]];
const offered = (reader) => reader.page.locator(".form .input:visible").evaluateAll((inputs) => inputs.map((input) => input.dataset.key));

test("a scan is thresholded, cropped, mirrored and solved", async () => {
  const reader = await open(flat, { viewport: { width: 360, height: 740 } });
  await reader.solved();
  // The grey grows with the slice.
  const size = [12, 10, 20];
  await reader.drop("scan.dat", nrrd(size, samples(size, (column, row, slice) => 10 * slice + ((column + row) % 3)), "spacings: 1 1 2\n"));
  await reader.shares([50, 50]);
  await reader.phase("waiting");
  await reader.field("Grey threshold").fill("45");
  await reader.field("Grey threshold").press("Enter");
  await reader.shares([25, 75]);

  const grey = async () => {
    await reader.appears('.cuts[aria-busy="false"]');
    return reader.field("The slice across x3").evaluate((canvas) => canvas.getContext("2d").getImageData(0, 0, 1, 1).data[0]);
  };
  await reader.field("Place of the slice across x3").press("Home");
  assert.equal(await grey(), 0);
  await reader.field("Place of the slice across x3").press("End");
  assert.equal(await grey(), Math.round((255 * 190) / 192));

  await reader.field("Crop size, x3").fill("30");
  await reader.page.locator(".specimen .error", { hasText: "12 × 10 × 20" }).waitFor();
  await reader.field("Crop size, x3").fill("11");
  await reader.page.getByText("slice 5", { exact: true }).waitFor();
  await reader.field("The crop’s lower right corner, across x1").press("ArrowLeft");
  await reader.shares([50, 50]);
  await reader.press("Use that");
  await reader.press("Mirror it");
  const { material, cell } = await reader.problem();
  assert.deepEqual([material.crop, material.spacing, material.tiling, cell], [[0, 0, 0, 12, 10, 10], [1, 1, 2], "mirror", undefined]);
  assert.equal(await reader.page.evaluate(() => document.documentElement.scrollWidth - innerWidth), 0);

  await reader.press("Cell");
  await reader.solvedAtAnyCost();
  assertClose(diagonal(await reader.matrix()), [5.5, 5.5, 1 / 0.55], 1e-3);
});

test("raw samples are asked for their size and type, and a stack can be a picture instead", async () => {
  const reader = await open(flat);
  await reader.solved();
  const layers = Uint16Array.from(samples([8, 6, 5], (column) => (column < 2 ? 1 : 0)), (label) => 1000 * label);
  await reader.drop("layers.raw", Buffer.from(layers.buffer));
  await reader.page.locator(".raw .error", { hasText: "480 bytes" }).waitFor();
  for (const [axis, count] of [8, 6, 5].entries()) await reader.field(`Size of the samples, x${axis + 1}`).fill(String(count));
  await reader.page.locator(".raw .error", { hasText: "uint16 would fit" }).waitFor();
  await reader.field("Type of a sample").selectOption("uint16");
  await reader.shares([75, 25]);
  await reader.press("Make phase 1 a pore");
  await reader.press("Cell");
  await reader.solvedAtAnyCost();
  assertClose(diagonal(await reader.matrix()), [0, 2.5, 2.5], 1e-3);
  assert.deepEqual((await offered(reader)).filter((key) => /^(cell\.|dimension|fourth)/.test(key)), ["cell.strain", "cell.boundary", "cell.element"]);

  const saved = await reader.download(() => reader.press("Save"));
  await reader.drop("stack.npy", readFileSync(new URL("../fixtures/images/stack-fortran.npy", import.meta.url)));
  await reader.notice("a stack of 3 slices");
  assert.ok("volume" in (await reader.problem()).material);
  await reader.press("Use its first slice");
  await reader.shares([56.25, 43.75]);
  assert.ok("image" in (await reader.problem()).material);
  await reader.drop(saved.name, saved.bytes);
  await reader.shares([75, 25]);

  await reader.drop("cut.nrrd", nrrd([4, 4, 4], new Uint8Array(20)));
  await reader.notice(/cut.nrrd was not opened.*cut short/);
  await reader.drop("layers_8x6x5.raw", Buffer.from(layers.buffer));
  await reader.notice("guesses");
  assert.deepEqual([(await reader.problem()).material.size, await reader.field("Type of a sample").inputValue()], [[8, 6, 5], "uint16"]);
});

test("loose slices are stacked in the order of their names, stored over a reload, and embedded", async () => {
  const reader = await open(flat);
  await reader.solved();
  // Too long for a link. Slice 10 is the bright one.
  const slice = (value) => pgm(64, 64, () => value);
  await reader.drop("s10.pgm", slice(900), "s9.pgm", slice(100), "s8.pgm", slice(100), "s7.pgm", slice(100));
  await reader.addressAfter(() => reader.press("Stack them as a volume"));
  await reader.shares([75, 25]);
  await reader.addressAfter(() => reader.field("Crop size, x3").fill("3"));
  await reader.shares([100, 0]);
  await reader.addressAfter(() => reader.press("Whole volume"));
  assert.match((await reader.problem()).material.volume, /^attached:/);
  await reader.page.reload();
  await reader.shares([75, 25]);

  await reader.press("Cell");
  await reader.solvedAtAnyCost();
  await reader.press("Embed");
  await reader.page.locator("dialog twoscale-demo [data-row=effective]", { hasText: "3.25" }).waitFor();
});

test("files that are dropped in quick succession are opened in that order", async () => {
  const reader = await open(flat);
  await reader.solved();
  const size = [128, 128, 128];
  await reader.drop("slow.nrrd", nrrd(size, samples(size, (column) => column)));
  await reader.drop("quick.json", JSON.stringify({ ...flat.problem, title: "Quick", material: { A: 7 } }));
  await reader.page.locator("h1", { hasText: "Quick" }).waitFor();
  await reader.solved();
  await reader.page.goBack();
  await reader.page.locator("h1", { hasText: "slow" }).waitFor();
});

test("a volume that is too large is offered the crop that fits", async () => {
  const reader = await open({ view: "cell", problem: { material: { C: { E: 1, nu: 0.3 } }, cell: { h: "epsilon/4" } } });
  await reader.solved();
  const side = 232;
  await reader.drop("large.nrrd", nrrd([side, side, side], new Uint8Array(side ** 3).fill(1, side ** 3 / 2)));
  await reader.page.locator(".specimen .caution", { hasText: "more memory" }).getByRole("button", { name: /^Crop to/ }).click();
  await reader.phase("waiting");
  assert.ok((await reader.problem()).material.crop.slice(3).every((kept) => kept > side / 2 && kept < side));
});

test("solids and formulas in y3 are edited, and keep what the form does not show", async () => {
  const rod = { shape: "cylinder", radius: 0.1, axis: [1, 2, 0], center: [0, 0, 0.25], A: 5 };
  const reader = await open({ view: "cell", problem: { material: { background: 1, shapes: [rod] }, cell: { h: "epsilon/8" } } });
  await reader.field("Radius").fill("0.2");
  await reader.field("Centre of the shape, x1").fill("0.1");
  await reader.press("Add region");
  assert.deepEqual((await reader.problem()).material.shapes, [{ ...rod, radius: 0.2, center: [0.1, 0, 0.25] }, { shape: "region", where: "abs(y3) < 0.1", A: 5 }]);
  await reader.solved();
  assert.equal(await reader.page.getByRole("button", { name: "Add disc" }).count(), 0);

  await reader.drop("layers.json", JSON.stringify({ material: { A: "if(y3 < 0, 1, 4)" }, cell: { h: "epsilon/8" } }));
  await reader.field("Coefficient").waitFor();
  await reader.press("3 × 3");
  await reader.field("Coefficient, entry 11").fill("7");
  await reader.solvedAtAnyCost();
  assertClose(diagonal(await reader.matrix()), [7, 2.5, 1.6], 1e-3);
});
