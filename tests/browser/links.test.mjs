// The problem's ways into and out of the page: links, history and files.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { assertClose, link, preset, workbench } from "./workbench.mjs";

const open = await workbench();
const laminate = { view: "cell", problem: preset("laminate") };
const corpus = new URL("../fixtures/corpus/", import.meta.url);
const notice = (reader, text) => reader.page.locator(".notice").getByText(text).waitFor();
const follow = (reader, hash) => reader.page.evaluate((hash) => (location.hash = hash), hash);
const showsMatrix = async (reader, expected, tolerance = 1e-5) => {
  const first = (expected) => Math.abs(document.querySelector('[data-row="effective"] mtd')?.textContent - expected[0]) < 1e-3;
  await reader.page.waitForFunction(first, expected);
  assertClose(await reader.matrix(), expected, tolerance);
};

test("back, forward and a reload lose nothing, not even a draft or a choice", async () => {
  const reader = await open(laminate);
  await reader.solved();
  const { page } = reader;
  const address = await reader.addressAfter(() => reader.field("k").fill("3"));
  assert.match(address, /#v1\.[A-Za-z\d]+$/);
  await reader.addressAfter(() => reader.field("fraction").fill("1/4"));
  await showsMatrix(reader, [1.2, 0, 0, 1.5]);
  await page.goBack();
  await showsMatrix(reader, [1.5, 0, 0, 2]);
  await page.goForward();
  await showsMatrix(reader, [1.2, 0, 0, 1.5]);

  await reader.addressAfter(() => reader.field("The flux: component").selectOption("flux22"));
  await page.getByText("The problem file", { exact: true }).click();
  await reader.addressAfter(() => reader.field("The problem file").fill('{ "material": '));
  await page.reload();
  await reader.solved();
  assertClose(await reader.matrix(), [1.2, 0, 0, 1.5], 1e-5);
  assert.equal(await reader.field("fraction").inputValue(), "1/4");
  assert.equal(await reader.field("The problem file").inputValue(), '{ "material": ');
  assert.match(await reader.panel("flux").locator(".readout").textContent(), /\(A∇v₂\)₂ from 1 to 3/);
});

test("a link that cannot be opened says why, and the page stays as it was", async () => {
  const reader = await open(laminate);
  await reader.solved();
  const good = link({ view: "cell", problem: { material: { A: 7 } } });
  const flipped = good.slice(0, 20) + (good[20] === "a" ? "b" : "a") + good.slice(21);
  const cases = [
    [good.slice(0, -9), /damaged/],
    [good.replace("v1", "v2"), /newer release/],
    [flipped, /damaged/],
    [link({ ...laminate, draft: " ".repeat(2 ** 24) }), /over 1 MiB/],
    [link({ ...laminate, settings: { cell: null } }), /damaged/],
  ];
  for (const [hash, message] of cases) {
    await follow(reader, hash);
    await notice(reader, message);
    assertClose(await reader.matrix(), [20 / 11, 0, 0, 5.5], 1e-5);
    await reader.press("Dismiss");
  }
  await follow(reader, `${good}).`);
  await showsMatrix(reader, [7, 0, 0, 7]);
});

test("every link and file of the corpus opens, with its result", async () => {
  const reader = await open(laminate);
  const { links, files } = JSON.parse(readFileSync(new URL("expected.json", corpus)));
  assert.deepEqual(Object.keys(files).sort(), readdirSync(corpus).filter((name) => name !== "expected.json").sort());
  for (const { link, row, entries } of links) {
    await follow(reader, link);
    await reader.page.reload();
    await reader.solved();
    await reader.page.waitForSelector(`[data-row="${row}"]`);
    assertClose([4, 9].includes(entries.length) ? await reader.matrix(row) : (await reader.rows(row))[0], entries, 1e-4);
  }
  await reader.press("Cell");
  for (const [name, effective] of Object.entries(files)) {
    await reader.drop(name, readFileSync(new URL(name, corpus)));
    await showsMatrix(reader, effective, 1e-4);
  }
});

test("a saved problem opens again, and a bad file changes nothing", async () => {
  const reader = await open(laminate);
  await reader.solved();
  const saved = await reader.download(() => reader.press("Save"));
  assert.equal(saved.name, "a-laminate-of-two-phases.json");
  assert.deepEqual(JSON.parse(saved.bytes), laminate.problem);

  await reader.drop("utf-16.json", Buffer.from('\ufeff{ "material": { "A": 7 } }', "utf16le"));
  await showsMatrix(reader, [7, 0, 0, 7]);
  await reader.drop("typo.json", '{ "material": { "A": 1 }, "epsilom": 1 }');
  await notice(reader, /typo\.json was not opened.*epsilom.*epsilon/);
  assert.equal(await reader.field("Coefficient").inputValue(), "7");

  const [chooser] = await Promise.all([reader.page.waitForEvent("filechooser"), reader.press("Open")]);
  await chooser.setFiles({ name: saved.name, mimeType: "application/json", buffer: saved.bytes });
  await showsMatrix(reader, [20 / 11, 0, 0, 5.5]);
});

test("markup, spreadsheet formulas and TeX stay text", async () => {
  const text = '=1+1 <img id="markup" src="x"> $x^2$ \\input{x}';
  const problem = { title: text, material: { A: 1 }, cell: { h: "epsilon/4" }, study: { rows: { "material.A": [text, 2] } } };
  const reader = await open({ view: "study", problem });
  await reader.solved();
  const { page } = reader;
  assert.equal(await page.textContent("h1"), text);
  assert.equal(await page.title(), `${text} · twoscale`);
  assert.ok((await page.textContent('[data-row="error"] th')).includes(text));
  await reader.field("Coefficient").fill(text);
  await reader.phase("failed");
  await reader.drop(text, text);
  await notice(reader, text);
  assert.equal(await page.locator("#markup, h1 *, .notice math, .error math").count(), 0);
});

test("a click in the page's first moment keeps the link's problem", async () => {
  const before = () => {
    const watcher = new MutationObserver(() => {
      const tab = [...document.querySelectorAll("nav button")].find(({ textContent }) => textContent === "Limit");
      if (!tab) return;
      watcher.disconnect();
      tab.click();
    });
    watcher.observe(document, { childList: true, subtree: true });
  };
  const reader = await open({ view: "cell", problem: { material: { A: 3 } } }, { before });
  await reader.solved();
  assertClose(await reader.matrix("limit"), [3, 0, 0, 3], 1e-9);
});
