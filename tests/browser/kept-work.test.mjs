// The page neither loses a reader's work nor mixes up two problems.
import assert from "node:assert/strict";
import { test } from "node:test";
import { noise, png, strips } from "./pictures.mjs";
import { assertClose, preset, stateIn, workbench } from "./workbench.mjs";

const open = await workbench();
const plain = { view: "cell", problem: { title: "Mine", material: { A: 3 }, cell: { h: "epsilon/4" } } };
const values = async (reader) => (await reader.problem()).material.phases.map(({ A }) => A);

test("a period drops an example's settings but not a domain, and a remeshed file keeps its values and sides", async () => {
  const reader = await open({ view: "cell", problem: { ...plain.problem, gamma: 1, mu: 0.05 } });
  await reader.drop("part.msh", strips());
  await reader.press("Use as the domain");
  await reader.field("Side inlet: condition").selectOption("value");
  await reader.field("Side inlet: formula").fill("7");
  await reader.field("Probes").fill("(2, 2)");
  await reader.drop("finer.msh", strips(2));
  await reader.notice("finer.msh is now the large-scale domain");
  const { macro } = await reader.problem();
  assert.deepEqual([macro.boundary, macro.probes], [{ inlet: { value: 7 } }, [[2, 2]]]);

  await reader.press("Use as the period");
  await reader.shares([50, 50]);
  assert.deepEqual(Object.keys(await reader.problem()), ["format", "title", "material", "macro"]);

  await reader.drop("mine.json", JSON.stringify(plain.problem));
  await reader.page.getByRole("heading", { name: "Mine" }).waitFor();
  await reader.drop("period.msh", strips());
  await reader.shares([75, 25]);
  await reader.field("Phase 2").fill("42");
  // The strip becomes the larger group, and so the first.
  await reader.drop("period.msh", strips(2.5));
  await reader.shares([62.5, 37.5]);
  assert.deepEqual((await reader.problem()).material.phases, [{ group: "strip", A: 42 }, { group: "bulk <b>", A: 1 }]);
});

test("values stay with their pixels when the phases change, and placeholders wait, after a reload too", async () => {
  const reader = await open(plain);
  await reader.drop("three.png", png(8, 8, (column) => (column < 4 ? 0 : column < 5 ? 40 : 255)));
  await reader.shares([50, 12.5, 37.5]);
  await reader.field("Phase 3").fill("99");
  await reader.field("Number of phases").selectOption("2");
  await reader.shares([62.5, 37.5]);
  assert.deepEqual(await values(reader), [1, 99]);
  await reader.field("Number of phases").selectOption("3");
  await reader.shares([50, 12.5, 37.5]);
  assert.deepEqual(await values(reader), [1, 1, 99]);

  await reader.addressAfter(() => reader.press("Cell"));
  await reader.page.reload();
  await reader.phase("waiting");
  assert.match(await reader.status(), /Check the phases/);
  await reader.addressAfter(() => reader.press("Solve"));
  await reader.page.reload();
  await reader.solved();
});

test("a vertex opens the present problem, in the view that gave its matrix", async () => {
  const problem = { material: { A: "2 + x1 + sin(2*pi*y1)" }, epsilon: 0.001, cell: { h: "epsilon/4", boundary: "essential" }, macro: { H: "1/2", coefficient: "periodic" } };
  const reader = await open({ view: "macro", problem });
  await reader.solved();
  await reader.drop("long.json", JSON.stringify({ ...problem, title: "Long", macro: { H: "1/512" }, material: { A: "2 + x1*x2 + sin(2*pi*y1)" } }));
  await reader.phase("waiting");
  await reader.page.mouse.click(...(await reader.place("solution", 0.5, 0.5)));
  await reader.solved();
  assert.equal((await reader.problem()).title, "Long");
  assertClose(await reader.matrix("limit"), [Math.sqrt(2.25 ** 2 - 1), 0, 0, 2.25], 1e-5);
});

test("each example has its own sliders, and leaves the pins of other views", async () => {
  const reader = await open({ view: "cell", problem: preset("laminate") });
  await reader.solved();
  await reader.press("Pin to compare");
  const position = await reader.field("fraction, slider").inputValue();
  await reader.openExample("rod");
  await reader.solved();
  await reader.openExample("laminate");
  await reader.solved();
  assert.ok(await reader.field("fraction, slider").isVisible());
  assert.deepEqual([await reader.field("fraction, slider").inputValue(), await reader.field("Period, slider").inputValue()], [position, "-5"]);
  assert.equal((await reader.matrix("pinned")).length, 4);
});

test("a pin on a large file is left out of a link, and does not block it", async () => {
  const image = `data:image/png;base64,${png(160, 160, noise(255)).toString("base64")}`;
  const pinned = { material: { image, phases: [{ color: "black", A: 1 }, { color: "white", A: 2 }] } };
  const before = () => (navigator.clipboard.writeText = navigator.clipboard.write = async (what) => (window.copied = what[0].getType ? await (await what[0].getType("text/plain")).text() : what));
  const reader = await open({ ...plain, settings: { limit: { pinned } } }, { before });
  await reader.press("Copy link");
  await reader.notice(/link is copied.*leaves out a pinned result/);
  assert.deepEqual(stateIn(await reader.page.evaluate(() => window.copied)), { ...plain, settings: { limit: {} } });
});

test("a table of the paper goes on from its entries, after a reload too, and only what is shown is exported", async () => {
  const reader = await open({ view: "paper", problem: plain.problem }, { isFresh: true });
  const { page } = reader;
  const found = async () => parseInt(await page.textContent(".agreement"));
  await reader.phase("waiting");
  await reader.press("Solve");
  await page.locator(".agreement", { hasText: /^[1-9]/ }).waitFor();
  await reader.press("Stop");
  const [count, first] = [await found(), await reader.value("error")];
  await page.reload();
  assert.deepEqual([await found(), await reader.value("error")], [count, first]);

  await page.evaluate(() => {
    const note = () => (window.counts ??= []).push(parseInt(document.querySelector(".agreement").textContent));
    new MutationObserver(note).observe(document.querySelector(".paper"), { childList: true, subtree: true });
  });
  await reader.press("Solve");
  await page.waitForFunction((count) => window.counts?.at(-1) > count, count);
  await reader.press("Stop");
  assert.equal(Math.min(...(await page.evaluate(() => window.counts))), count);
  assert.deepEqual(await page.locator(".exports span").allTextContents(), ["Export table 1:"]);
  await reader.field("Table").selectOption("2");
  await page.waitForSelector('[data-table="2"]');
  assert.deepEqual(await page.locator(".exports span").allTextContents(), []);
});

test("a stopped study outlasts a typo and a new title", async () => {
  const study = { measure: "h1", columns: { "macro.H": ["1/3"] } };
  const problem = { material: { A: "2 + x1*x2", effective: "2 + x1*x2" }, epsilon: 0.001, macro: { solution: "sin(pi*x1)*sin(pi*x2)" }, study };
  const reader = await open({ view: "study", problem });
  await reader.solved();
  // A refused entry is marked at once, while the other takes minutes.
  await reader.field("Columns: values").fill("0, 1/128");
  await reader.page.locator('[data-quality="partial"] [data-row="error"] td', { hasText: "failed" }).waitFor({ state: "attached" });
  await reader.press("Stop");
  const entries = () => reader.page.locator('[data-row="error"] td').allTextContents();
  const stopped = await entries();
  await reader.field("Period").fill("0.001 +");
  await reader.phase("failed");
  assert.deepEqual(await entries(), stopped);
  await reader.field("Period").fill("0.001");
  await reader.press("Large scale");
  await reader.field("Probes").fill("(0.5,");
  await reader.press("Convergence");
  await reader.field("Title").fill("Renamed");
  assert.deepEqual([await reader.status(), await entries()], ["Stopped.", stopped]);
  assert.equal((await reader.download(() => reader.press("Export the result as CSV"))).name, "renamed-study.csv");
});

test("what was saved with a refused input opens, with that input marked", async () => {
  const reader = await open(plain);
  await reader.field("Period").fill("1 +");
  const { name, bytes } = await reader.download(() => reader.press("Save"));
  await reader.field("Period").fill("1");
  await reader.solved();
  await reader.drop(name, bytes);
  await reader.notice(/still to be mended.*epsilon/);
  await reader.phase("failed");
  assert.deepEqual([await reader.field("Period").inputValue(), await reader.field("Period").getAttribute("aria-invalid")], ["1 +", "true"]);
});

test("mending the problem file keeps what the form changed meanwhile, after a reload too", async () => {
  const reader = await open(plain);
  await reader.page.getByText("The problem file", { exact: true }).click();
  const text = (await reader.field("The problem file").inputValue()).replace('"h"', '"boundary": "free", "h"');
  await reader.addressAfter(() => reader.field("The problem file").fill(text.slice(0, -1)));
  await reader.addressAfter(() => reader.field("Cell mesh width").fill("epsilon/5"));
  await reader.page.reload();
  await reader.addressAfter(() => reader.field("The problem file").fill(text));
  assert.deepEqual((await reader.problem()).cell, { boundary: "free", h: "epsilon/5" });
});

test("a shape's move and its deletion are two steps of the history", async () => {
  const disc = { shape: "disc", center: [0, 0], radius: 0.2, A: 2 };
  const reader = await open({ view: "cell", problem: { ...plain.problem, material: { background: 1, shapes: [disc] } } });
  await reader.solved();
  // In one task, so that no pause comes between the two.
  await reader.field("Shape 1, disc").evaluate((shape) => ["ArrowRight", "Delete"].forEach((key) => shape.dispatchEvent(new KeyboardEvent("keydown", { key }))));
  while (stateIn(await reader.page.evaluate(() => location.href)).problem.material.shapes) await reader.page.waitForTimeout(20);
  await reader.page.goBack();
  await reader.field("Radius").waitFor();
  assert.deepEqual((await reader.problem()).material.shapes, [{ ...disc, center: [0.01, 0] }]);
});
