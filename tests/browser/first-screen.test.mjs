// What a newcomer meets, and how the page says what a number is worth.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertClose, preset, workbench } from "./workbench.mjs";

const open = await workbench();
const scales = async (reader) => {
  const { iota, gamma, mu } = await reader.problem();
  return [iota, gamma, mu];
};

test("it opens on the classical problem, with three ways in and no dead link", async () => {
  const reader = await open();
  const { page } = reader;
  await reader.solved();
  assert.doesNotMatch(await page.locator("body").innerText(), /[γμ𝛾𝜇]/u);
  const opening = await reader.problem();
  await reader.addressAfter(() => reader.openExample("bumps"));
  assert.deepEqual(await reader.problem(), opening);
  const links = await page.locator("a[href]").evaluateAll((links) => links.map(({ href }) => href));
  assert.deepEqual(links.map((link) => link.split("/course/")[1]), ["manual/index.html", "notes.html", "mixtures.html"]);
  for (const link of links) assert.ok((await page.request.get(link)).ok(), link);
  await Promise.all([page.waitForEvent("filechooser"), reader.press("Bring a material")]);
  await reader.press("Check the paper");
  await page.waitForSelector('[data-table="1"]');

  await page.goto(new URL("twoscale.html", page.url()).href);
  await reader.press("Learn the subject");
  assert.ok(await page.locator(".gallery").isVisible());
  assert.equal(await page.locator("a[href]").count(), 0);
});

test("one control switches the fourth-order term, and none of its inputs undoes another", async () => {
  const reader = await open({ view: "cell", problem: { material: { A: "2 + sin(2*pi*y1)" }, epsilon: 0.5, cell: { h: "epsilon/4" } } });
  const shown = () => Promise.all(["Internal length", "Exponent", "Factor"].map((name) => reader.field(name).isVisible()));
  const choose = async (way) => {
    await reader.solved();
    await reader.field("Fourth-order term").selectOption(way);
    await reader.solved();
  };
  await reader.solved();
  assert.deepEqual(await shown(), [false, false, false]);
  await choose("by a length");
  await reader.field("Internal length").fill("0.1");
  await reader.solved();
  assert.deepEqual(await shown(), [true, false, false]);
  const matrix = await reader.matrix();
  await choose("by a power of ε");
  assert.deepEqual([await shown(), await scales(reader)], [[false, true, true], [undefined, 1, 0.2]]);
  assertClose(await reader.matrix(), matrix, 1e-9);

  await reader.field("Exponent, slider").press("ArrowRight");
  assert.deepEqual(await scales(reader), [undefined, 1.05, 0.2]);
  await reader.field("Exponent").fill("");
  await reader.solved();
  assert.deepEqual([await reader.field("Exponent").inputValue(), await scales(reader)], ["", [undefined, 1, 0.2]]);
  await choose("off");
  assert.deepEqual(await scales(reader), [undefined, undefined, undefined]);
});

test("a caution stands by its number, and a stale result is dimmed and not exported", async () => {
  const reader = await open({ view: "cell", problem: { material: { A: "2 + sin(2*pi*y1)" }, cell: { averaging: "weighted", h: "epsilon/4" } } });
  const { page } = reader;
  await reader.solved();
  assert.ok((await reader.panel("matrix").locator(".warnings li").count()) > 0);
  const exporter = page.getByRole("button", { name: "Export the result as CSV" });
  await reader.field("Coefficient").fill("2 +");
  await reader.phase("failed");
  await page.waitForFunction(() => getComputedStyle(document.querySelector(".panels")).opacity < 0.5);
  assert.ok(await exporter.isDisabled());
  await reader.field("Coefficient").fill("2");
  await reader.solved();
  assert.equal(await page.locator(".panels").evaluate((panels) => getComputedStyle(panels).opacity), "1");
  assert.ok(await exporter.isEnabled());
});

test("an example's lesson, title and unused sliders go with its material, and come back with it", async () => {
  const { title, material } = preset("laminate");
  const reader = await open({ view: "cell", problem: preset("laminate") });
  const facts = async () => [await reader.page.textContent("h1"), /harmonic/.test(await reader.page.textContent(".lesson")), (await reader.problem()).parameters?.k.value];
  await reader.field("k").fill("3");
  assert.deepEqual(await facts(), [title, true, 3]);
  await reader.field("Coefficient").fill("2");
  assert.deepEqual(await facts(), ["An untitled problem", false, undefined]);
  await reader.field("Coefficient").fill("2*k");
  await reader.solved();
  assert.deepEqual(await reader.page.locator('[data-key^="parameters"] .name').allTextContents(), ["k"]);
  assertClose(await reader.matrix(), [6, 0, 0, 6], 1e-9);
  await reader.field("Coefficient").fill(material.A);
  assert.deepEqual(await facts(), [title, true, 3]);
});

test("with the term off, no view but the size effect speaks of ι, γ or μ, even in its equations", async () => {
  const problem = { material: { A: "2 + sin(2*pi*y1)" }, epsilon: 0.5, cell: { h: "epsilon/4" }, macro: { H: "1/2" }, study: { columns: { "cell.h": ["epsilon/4"] } } };
  const reader = await open({ view: "cell", problem });
  // Italic mathematics has code points of its own, which this folds into the plain letters.
  const mentions = () =>
    reader.page.evaluate(() => {
      document.querySelector(".theory").open = true;
      return document.body.innerText.normalize("NFKC").match(/.{0,20}([ιγμ]|\b(iota|gamma|mu)\b)/g) ?? [];
    });
  for (const view of ["On a line", "Cell", "Limit", "The method", "Large scale", "Comparison", "Convergence"]) {
    await reader.press(view);
    await reader.solved();
    assert.deepEqual(await mentions(), [], view);
  }
  await reader.press("Cell");
  await reader.field("Fourth-order term").selectOption("by a length");
  await reader.solved();
  assert.ok(await reader.page.locator('[data-row="iota"]').isVisible());
  assert.equal(await reader.page.locator(".equation:visible", { hasText: "ι" }).count(), 2);
});

test("a phone's first screen has the effective matrix", async () => {
  const reader = await open(undefined, { viewport: { width: 360, height: 640 } });
  await reader.solved();
  const [answer, drawer] = await Promise.all(['[data-row="effective"]', "aside"].map((selector) => reader.page.locator(selector).boundingBox()));
  assert.ok(answer.y + answer.height <= drawer.y, `${answer.y + answer.height} is below ${drawer.y}`);
});

test("a released link's example keeps its lesson, though it has another title now", async () => {
  const reader = await open({ view: "line", problem: { ...preset("rod"), title: "A rod of soft and stiff pieces" } });
  await reader.solved();
  assert.match(await reader.page.textContent(".lesson"), /zigzag/);
  assert.deepEqual(await reader.page.locator(".sides span").allTextContents(), ["left", "right", "rest"]);
  await reader.field("Coefficient").fill("2");
  assert.equal(await reader.page.textContent("h1"), "An untitled problem");
});
