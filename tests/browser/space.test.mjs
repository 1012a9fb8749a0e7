// The results of a material that changes along all three axes.
import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { readVti } from "../library/vti.mjs";
import { assertClose, preset, workbench } from "./workbench.mjs";

const open = await workbench();

function volumeOf(size, sampleAt, phases) {
  const samples = Buffer.alloc(size[0] * size[1] * size[2]).map((_, at) => sampleAt(at % size[0], Math.floor(at / size[0]) % size[1], Math.floor(at / size[0] / size[1])));
  return { material: { volume: `data:application/octet-stream;base64,${samples.toString("base64")}`, size, tiling: "repeat", phases } };
}

/** Across x3: a quarter of <b>copper</b>, and then clay. */
const layers = volumeOf([6, 4, 8], (column, row, slice) => slice < 2, [{ value: 0, name: "clay", A: 1 }, { value: 1, name: "<b>copper</b>", A: 5 }]);
const rod = { material: { background: 0, shapes: [{ shape: "box", size: [0.5, 1.1, 0.5], A: 2 }] }, cell: { h: "epsilon/8" } };

const pixelsOf = (reader, panel) => reader.panel(panel).locator("canvas").evaluate(async (canvas) => {
  for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
  return canvas.toDataURL();
});
const visiblePanels = ({ page }) => page.locator("[data-panel]:visible").evaluateAll((panels) => panels.map(({ dataset }) => dataset.panel));

test("a volume's limit has its matrix, bounds and shares, and slices that the reader moves", async () => {
  const reader = await open({ view: "limit", problem: layers }, { viewport: { width: 360, height: 740 } });
  await reader.solvedAtAnyCost();
  assert.deepEqual(await visiblePanels(reader), ["phase", "slices", "matrix", "fractions", "anisotropy", "bounds"]);
  for (const row of ["limit", "lower", "upper"]) assertClose(await reader.matrix(row), [2, 0, 0, 0, 2, 0, 0, 0, 1.25], 1e-3);
  assert.deepEqual(await reader.rows("share"), [[75], [25]]);
  assert.match(await reader.panel("anisotropy").textContent(), /from 1\.25 to 2/);

  const readout = () => reader.panel("slices").locator(".readout").textContent();
  assert.equal(await readout(), "flux along x₁ = 1 at voxel (4, 3, 5)");
  const before = await pixelsOf(reader, "slices");
  await reader.field("The slice across x₃").press("Home");
  assert.equal(await readout(), "flux along x₁ = 5 at voxel (4, 3, 1)");
  assert.notEqual(await pixelsOf(reader, "slices"), before);
  await reader.field("The slices: component").selectOption("phases");
  assert.equal(await readout(), "<b>copper</b> at voxel (4, 3, 1)");
  await reader.panel("slices").locator("canvas").click({ position: { x: 44, y: 10 } });
  assert.equal(await readout(), "clay at voxel (1, 3, 8)");

  assert.equal(await reader.page.evaluate(() => document.documentElement.scrollWidth - innerWidth), 0);
  await reader.page.evaluate(axe.source);
  const { violations } = await reader.page.evaluate(() => window.axe.run(".stage", { resultTypes: ["violations"] }));
  assert.deepEqual(violations.map(({ id }) => id), []);
});

test("a phase turns under the keys and the pointer, and the fields go to ParaView", async () => {
  const reader = await open({ view: "cell", problem: { ...rod, cell: { ...rod.cell, strain: [0, 1, 0] } } });
  await reader.solved();
  assertClose(await reader.matrix(), [0, 0, 0, 0, 0.5, 0, 0, 0, 0], 1e-3);
  assert.match(await reader.panel("solid").textContent(), /only along x₂.*no path/);
  assert.ok((await reader.colors("phase")) > 20);
  const canvas = reader.panel("phase").locator("canvas");
  const first = await pixelsOf(reader, "phase");
  await canvas.press("ArrowLeft");
  assert.notEqual(await pixelsOf(reader, "phase"), first);
  await canvas.press("Home");
  assert.equal(await pixelsOf(reader, "phase"), first);
  await canvas.dragTo(canvas, { targetPosition: { x: 20, y: 20 } });
  assert.notEqual(await pixelsOf(reader, "phase"), first);

  const { name, bytes } = await reader.download(() => reader.press("Export the result as VTI"));
  assert.match(name, /\.vti$/);
  assertClose(readVti(String(bytes)).arrays.flux.means, [0, 0.5, 0], 1e-3);
  assert.match(String((await reader.download(() => reader.press("Export the result as NumPy"))).bytes), /0\.5|0\.4999/);
});

test("Young's modulus by direction goes from the harmonic mean across layers to the mean along them", async () => {
  const phases = [1, 5].map((E, value) => ({ value, C: { E, nu: 0 } }));
  const reader = await open({ view: "cell", problem: { material: { ...layers.material, phases } } });
  await reader.solved();
  assert.match(await reader.panel("anisotropy").locator("canvas").getAttribute("aria-label"), /^Young’s modulus by direction: from 1\.25 to 2\./);
  assert.ok((await reader.colors("anisotropy")) > 20);
});

test("a cell has its two means, and its slices follow the mean gradient, which outlasts a visit to elasticity", async () => {
  const reader = await open({ view: "cell", problem: layers });
  await reader.solved();
  assertClose([(await reader.matrix("arithmetic"))[8], (await reader.matrix("harmonic"))[0]], [2, 1.25], 1e-3);
  await reader.field("Mean gradient").selectOption("along x3");
  await reader.panel("slices").getByText("flux along x₃ = 1.25 at").waitFor();
  await reader.field("Physics").selectOption("elasticity");
  assert.equal(await reader.field("Mean strain").inputValue(), "stretch along x1");
  await reader.field("Physics").selectOption("conduction");
  await reader.solved();
  assert.deepEqual((await reader.problem()).cell.strain, [0, 0, 1]);
  await reader.page.locator("nav button", { hasText: "Limit" }).click();
  assert.deepEqual([await reader.field("Mean gradient").isVisible(), await reader.field("Boundary").isVisible()], [true, false]);
});

test("a peak does not take the colours of the slices, and is still read", async () => {
  // Along layers and rods the flux is A itself. The rod has one voxel in 1,024.
  const phases = [1, 2, 100].map((A, value) => ({ value, A }));
  const problem = volumeOf([2, 32, 32], (column, row, slice) => (row === 15 && slice === 16 ? 2 : slice < 8), phases);
  const reader = await open({ view: "cell", problem });
  await reader.solved();
  assert.match(await reader.panel("slices").textContent(), /flux along x₁ = 100 at.*peaks beyond the colours, from 1 to 100/);
  const hasTopColor = await reader.panel("slices").locator("canvas").evaluate((canvas) => {
    const pixels = new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer);
    const YELLOW = 0xff25e7fd;
    return pixels.filter((pixel) => pixel === YELLOW).length > pixels.length / 100;
  });
  assert.ok(hasTopColor, "the layer with A = 2 has the colour of the bar's upper end");
});

test("without WebGL the pictures say so, and the slices remain", async () => {
  const before = () => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, options) {
      return kind === "2d" ? getContext.call(this, kind, options) : null;
    };
  };
  const reader = await open({ view: "cell", problem: layers }, { before });
  await reader.solved();
  await reader.panel("phase").getByText("needs WebGL 2. The slices show the phases.").waitFor();
  assert.ok((await reader.colors("slices")) > 20);
});

test("views without a meaning say so, a sweep works, and a flat material gets its panels back", async () => {
  const reader = await open({ view: "sweep", problem: { ...rod, parameters: { k: 2 }, material: { background: 0, shapes: [{ ...rod.material.shapes[0], A: "k" }] }, sweep: { of: "cell", columns: { k: [2, 4] } } } });
  await reader.solved();
  assert.match(await reader.panel("table").textContent(), /0\.5/);
  for (const title of ["On a line", "Size effect", "The method", "Large scale", "Comparison", "Convergence"]) {
    await reader.page.locator("nav button", { hasText: title }).click();
    await reader.appears(".stage[data-meaningless]");
    assert.match(await reader.status(), /is for two dimensions, and the material changes along all three axes|only for a smooth periodic formula/);
  }
  await reader.page.locator("nav button", { hasText: "Cell" }).click();
  await reader.solved();
  await reader.openExample("laminate");
  await reader.appears(".stage:not([data-voxels])");
  await reader.solved();
  assert.deepEqual(await visiblePanels(reader), ["coefficient", "corrector", "matrix", "flux", "directions", "setting"]);
});

test("a link to a long limit waits; the answer then shows as it tightens, and Stop keeps it", async () => {
  const wave = (index) => (2 * Math.PI * index) / 72;
  const isSolid = (...place) => Math.abs(place.reduce((sum, index, axis) => sum + Math.sin(wave(index)) * Math.cos(wave(place[(axis + 1) % 3])), 0)) < 0.5;
  const problem = volumeOf([72, 72, 72], isSolid, [{ value: 0, C: 0 }, { value: 1, C: preset("struts").material.shapes[0].C }]);
  const reader = await open({ view: "limit", problem });
  await reader.phase("waiting");
  assert.ok((await visiblePanels(reader)).includes("slices") && !(await visiblePanels(reader)).includes("deformed"));
  await reader.press("Solve");
  await reader.appears('.stage[data-quality="partial"]');
  await reader.press("Stop");
  await reader.phase("stopped");
  assert.match(await reader.panel("matrix").textContent(), /Unfinished.*not yet known/);
  assert.equal(await reader.page.locator(".warnings li", { hasText: "unfinished" }).count(), 1);
  const entries = await reader.matrix("limit");
  assert.ok(entries.length === 36 && entries[0] > 0);
  assert.match(await reader.panel("slices").locator("canvas").getAttribute("aria-label"), /phases, Phase 1, Phase 2/);
  assert.equal(await reader.field("Export the limit as VTI").count(), 0);
  assert.match((await reader.download(() => reader.press("Export the limit as NumPy"))).name, /limit-unfinished\.py$/);
});
