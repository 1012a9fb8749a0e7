// Media without a period in the workbench, and what came with them: unstructured meshes, e(HMM) and the study's measures.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertClose, preset, workbench } from "./workbench.mjs";

const open = await workbench();
const WAVES = "3 + sin(2*pi*y1) + sin(2*pi*sqrt(2)*y1)";
const laminate = { material: { A: "2 + sin(2*pi*y1)" } };

/** Until a solve has put other entries into the matrix. */
async function matrixAfter(reader, action) {
  const before = await reader.page.textContent('[data-row="effective"] td');
  await action();
  await reader.page.waitForFunction((before) => document.querySelector('[data-row="effective"] td').textContent !== before, before);
  await reader.solved();
  return reader.matrix();
}

test("one click mends a formula that wrapping cuts off, and the limit then says how it was found", async () => {
  const reader = await open({ view: "cell", problem: { material: { A: WAVES }, cell: { delta: "2*epsilon", boundary: "periodic" } } });
  await reader.solved();
  assertClose((await reader.matrix())[0], 2.385, 0.01);
  assertClose((await matrixAfter(reader, () => reader.press("It has no period")))[0], 2.604, 0.005);
  await reader.notice("The cell was made for a period");
  assert.deepEqual(await reader.problem(), { material: { A: WAVES, periodic: false } });
  assert.equal(await reader.field("Cell size").getAttribute("placeholder"), "8*epsilon");
  assert.deepEqual([await reader.field("Boundary").inputValue(), await reader.field("Averaging").inputValue()], ["free", "weighted"]);
  assert.equal(await reader.field("Seed").count(), 0);

  // The budget of a small cell is quick, and the limit does not depend on it.
  await reader.field("Cell size").fill("2*epsilon");
  await reader.press("Limit");
  await reader.solvedAtAnyCost();
  assertClose((await reader.matrix("limit"))[0], 2.604, 0.001);
  assert.match(await reader.panel("matrix").innerText(), /mean over [\d,]+ far-apart windows/);
  const parts = await Promise.all(["scatter", "size", "mesh"].map((part) => reader.value(`error-${part}`)));
  assert.ok(parts[0] + parts[1] + parts[2] <= 1.1 * (await reader.value("error")));
  for (const view of ["Limit", "On a line", "Cell", "Size effect", "The method", "Large scale"]) {
    await reader.press(view);
    assert.doesNotMatch(await reader.page.innerText(".panels"), /period/i);
  }
});

test("another sample has another matrix, and keeps the example's lesson and limit", async () => {
  const problem = { ...preset("random-checkerboard"), cell: { delta: "4*epsilon", h: "epsilon/2" } };
  const reader = await open({ view: "cell", problem });
  await reader.solved();
  const first = await reader.matrix();
  await matrixAfter(reader, () => reader.press("Another sample"));
  assert.deepEqual((await reader.problem()).material, { ...problem.material, seed: 2 });
  assert.match(await reader.page.innerText(".lesson"), /Each sample/);
  await reader.field("Seed").fill("1.5");
  await reader.phase("failed");
  assert.match(await reader.page.innerText('[data-key="material.seed"] .error'), /whole number/);
  assert.deepEqual(await matrixAfter(reader, () => reader.field("Seed").fill("")), first);
});

test("a formula's cell can be unstructured, which brings in the seed; shapes have neither input", async () => {
  const reader = await open({ view: "cell", problem: { ...laminate, cell: { h: "epsilon/8" } } });
  await reader.solved();
  assertClose(await matrixAfter(reader, () => reader.field("Cell mesh").selectOption("unstructured")), [Math.sqrt(3), 0, 0, 2], 0.005);
  assert.equal(await reader.field("Seed").count(), 1);
  await reader.openExample("fibres");
  await reader.solved();
  for (const name of ["Cell mesh", "Pattern", "Seed"]) assert.equal(await reader.field(name).count(), 0);
});

test("the large scale gives e(HMM) and the macro mesh's share", async () => {
  const reader = await open({ view: "macro", problem: { ...laminate, cell: { h: "epsilon/8", boundary: "essential" }, macro: { H: "1/8" } } });
  await reader.solved();
  const [hmm, mesh, share] = await Promise.all(["hmm", "mesh-error", "mesh-share"].map((name) => reader.value(name)));
  assert.ok(hmm > 0.01 && mesh > hmm);
  assertClose(share, (100 * mesh) / Math.hypot(mesh, hmm), 2);
});

test("a study measures against the direct solution, and the theorem's rate has the table's sign", async () => {
  const study = { columns: { "cell.delta": ["2*epsilon", "4*epsilon"] } };
  const reader = await open({ view: "study", problem: { ...laminate, epsilon: "1/4", cell: { h: "epsilon/8", boundary: "essential" }, macro: { H: "1/4" }, study } });
  await reader.solved();
  assert.ok((await reader.rows("rate"))[0][1] > 0);
  assert.match(await reader.panel("chart").innerHTML(), /dashed: rate 1\)/);
  assert.equal(await reader.field("Direct mesh width").isVisible(), false);
  await reader.field("Error measured").selectOption("direct");
  await reader.panel("table").getByText("against the direct solution").waitFor();
  await reader.field("Direct mesh width").fill("oops");
  await reader.phase("failed");
});

test("a table of the paper opens as a study on the meshes that were chosen", async () => {
  const reader = await open({ view: "paper", problem: laminate });
  await reader.field("Meshes").selectOption("unstructured");
  await reader.page.getByText("These are unstructured too").waitFor();
  await reader.page.getByRole("button", { name: /^Open as a study/ }).first().click();
  assert.equal(await reader.field("Cell mesh").inputValue(), "unstructured");
});
