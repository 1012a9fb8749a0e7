// The view of sweeps, and batches of pictures. Layers have closed forms, and are quick.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { solved } from "./host.mjs";
import { noise, pgm, png } from "./pictures.mjs";
import { assertClose, workbench } from "./workbench.mjs";

const open = await workbench();
const { sweep, ...layers } = JSON.parse(readFileSync(new URL("../fixtures/corpus/swept.json", import.meta.url)));
const harmonic = (k, f) => 1 / (1 - f + f / k);
/** Each line has the fractions, and then A11. */
const across = async (reader) => (await reader.rows("entry")).map((cells) => cells[1]);
const labels = (reader, row) => reader.page.locator(`[data-row="${row}"] th`).allTextContents();
const exported = async (reader, format) => String((await reader.download(() => reader.press(`Export the result as ${format}`))).bytes);

test("a problem with no sweep is offered its first slider, and a range replaces that", async () => {
  const reader = await open({ view: "sweep", problem: { ...layers, parameters: { f: 0.5, k: { value: 7, min: 1, max: 9 } } } });
  await reader.solved();
  assert.equal(await reader.field("Columns: values").inputValue(), "1 to 9 in 9");
  assertClose(await across(reader), [1, 2, 3, 4, 5, 6, 7, 8, 9].map((k) => harmonic(k, 0.5)), 1e-5);
  assert.deepEqual([await reader.field("k").isVisible(), await reader.field("f").isVisible()], [false, true]);
  for (const [typed, values] of [["0.1 to 0.3 by 0.1, 5", [0.1, 0.2, 0.3, 5]], ["1 to 100 in 3 log", [1, 10, 100]]]) {
    await reader.field("Columns: values").fill(typed);
    await reader.solved();
    assert.deepEqual([(await reader.problem()).sweep.columns, await reader.field("Columns: values").inputValue()], [{ k: values }, typed]);
  }
  await reader.field("Columns: values").fill("1 to");
  await reader.phase("failed");
  assert.equal(await reader.field("Columns: values").getAttribute("aria-invalid"), "true");
});

test("the export draws what was chosen, and a link keeps the choice", async () => {
  const reader = await open({ view: "sweep", problem: { ...layers, sweep } });
  await reader.solved();
  assertClose(await across(reader), [3, 7].flatMap((k) => [0.25, 0.5, 0.75].map((f) => harmonic(k, f))), 1e-5);
  assert.match(await exported(reader, "SVG"), /Hashin–Shtrikman/);
  await reader.addressAfter(() => reader.field("What is drawn").selectOption("A22"));
  await reader.page.reload();
  await reader.solved();
  const chart = await exported(reader, "SVG");
  assert.ok(chart.includes("A₂₂") && !chart.includes("Hashin"));
  assert.ok((await reader.colors("chart")) > 3);
});

test("the legend says which bound an estimate lies on, and the captions speak of errors only where there are any", async () => {
  for (const [k, side, of] of [[7, "lower", "limit"], [0.2, "upper", "cell"]]) {
    const reader = await open({ view: "sweep", problem: { ...layers, parameters: { f: 0.5, k }, sweep: { of, columns: { f: [0.25, 0.5] } } } });
    await reader.solved();
    const legend = await reader.panel("chart").locator("canvas").getAttribute("aria-label");
    assert.match(legend, new RegExp(`^A chart of mean of the diagonal against volume fraction.*; Maxwell Garnett = ${side} bound; Bruggeman; Voigt;`));
    assert.equal((await reader.panel("chart").innerText()).includes("Bars show"), of === "limit");
  }
});

test("Stop keeps the entries, and Solve goes on from them", async () => {
  const widths = ["epsilon/4", ...Array(12).fill("epsilon/64")];
  const reader = await open({ view: "sweep", problem: { ...layers, sweep: { columns: { "cell.h": widths.slice(0, 1) }, of: "cell" } } });
  await reader.solved();
  await reader.page.evaluate(() => {
    const stopAtSecondEntry = new MutationObserver(() => {
      if (document.querySelectorAll('[data-row="entry"]').length < 2) return;
      stopAtSecondEntry.disconnect();
      document.querySelector(".status .toggle").click();
    });
    stopAtSecondEntry.observe(document.querySelector(".swept"), { childList: true, subtree: true });
  });
  await reader.field("Columns: values").fill(widths.join(", "));
  await reader.phase("stopped");
  const found = (await across(reader)).length;
  assert.ok(found >= 2 && found < widths.length, `${found}`);
  assert.ok((await exported(reader, "CSV")).match(/,1\.7(5|49999)/g).length >= found);
  await reader.press("Solve");
  assert.ok((await across(reader)).length >= found);
  await reader.solved();
  assertClose(await across(reader), widths.map(() => 1.75), 1e-5);
});

test("dropped pictures give a row each, and a bad first one fails alone", async () => {
  const reader = await open({ view: "cell", problem: layers });
  const stripes = (width) => png(8, 8, (column) => (column < width ? 255 : 0));
  await reader.drop("b10 <i>,;é.png", stripes(4), "a.png", "no picture", "b2.png", stripes(2));
  await reader.shares([75, 25]);
  await reader.solvedAtAnyCost();
  assert.deepEqual([await labels(reader, "failed"), await labels(reader, "entry")], [["a.png"], ["b2.png", "b10 <i>,;é.png"]]);
  assert.match(await reader.page.textContent(".swept .failure"), /^a\.png: material\.image: the file is not/);
  assertClose(await across(reader), [harmonic(10, 0.25), harmonic(10, 0.5)], 1e-5);

  await reader.press("Embed");
  const preview = reader.page.locator("dialog.embed twoscale-demo");
  await preview.scrollIntoViewIfNeeded();
  await preview.locator('.stage[data-phase="waiting"] .toggle').click();
  await solved(preview);
  assert.deepEqual(await preview.locator('[data-row="entry"] th').allTextContents(), ["b2.png", "b10 <i>,;é.png"]);
  await reader.page.keyboard.press("Escape");

  const saved = await reader.download(() => reader.press("Save"));
  await reader.press("Remove b2.png");
  await reader.solvedAtAnyCost();
  assert.deepEqual(await labels(reader, "entry"), ["b10 <i>,;é.png"]);
  await reader.drop("one.png", stripes(2));
  await reader.appears('[data-view="limit"]');
  assert.equal((await reader.problem()).sweep.rows, undefined);
  await reader.press("Sweep");
  await reader.drop(saved.name, saved.bytes);
  await reader.page.getByRole("button", { name: "Remove b2.png" }).waitFor();
});

test("a batch of more files than the browser usually keeps outlasts a reload", async () => {
  const reader = await open({ view: "cell", problem: layers });
  const files = Array.from({ length: 30 }, (_, index) => [`${index}.pgm`, pgm(40, 40, noise(65535, index + 1))]);
  const address = await reader.addressAfter(() => reader.drop(...files.flat()));
  assert.ok(address.length < 2000, `${address.length}`);
  await reader.page.reload();
  await reader.phase("waiting");
  assert.deepEqual(await reader.page.locator(".files span").allTextContents(), files.map(([name]) => name));
});
