// The page's way from an input to a result, and what it does when that fails.
import assert from "node:assert/strict";
import { test } from "node:test";
import { cell } from "../../dist/twoscale.js";
import { countWork } from "./count-work.mjs";
import { assertClose, preset, workbench } from "./workbench.mjs";

const open = await workbench();
const laminate = { view: "cell", problem: preset("laminate") };
const layers = (k, fraction = 0.5) => [1 / (fraction / k + 1 - fraction), 0, 0, fraction * k + 1 - fraction];
/** Over 66,000 distinct cells: minutes of work. */
const endless = { material: { A: "2 + x1*x2 + sin(2*pi*y1)" }, epsilon: 0.001, macro: { H: "1/256" } };

test("it opens on a solved example, with its fields drawn", async () => {
  const reader = await open();
  await reader.solved();
  const classical = { ...preset("bumps"), gamma: undefined, mu: undefined };
  assertClose(await reader.matrix(), (await cell(JSON.stringify(classical))).effective.flat(), 1e-5);
  for (const panel of ["coefficient", "corrector", "flux"]) assert.ok((await reader.colors(panel)) > 200, panel);
});

test("a laminate shows its two means, and follows its inputs", async () => {
  const reader = await open(laminate);
  await reader.solved();
  assertClose(await reader.matrix(), layers(10), 1e-5);
  assertClose(await reader.matrix("arithmetic"), [5.5, 0, 0, 5.5], 1e-5);
  assertClose(await reader.matrix("harmonic"), [20 / 11, 0, 0, 20 / 11], 1e-5);
  assert.match(await reader.panel("directions").getByRole("img").getAttribute("aria-label"), /effective from 1.818 to 5.5;/);

  await reader.field("k").fill("3");
  await reader.solved();
  assertClose(await reader.matrix(), layers(3), 1e-5);
  await reader.field("Boundary").selectOption("essential");
  await reader.solved();
  const [stiffer] = await reader.matrix();
  assert.ok(stiffer > 1.55 && stiffer < 2);

  // With ι far above ε, the corrector cannot bend, and every element gives the mean.
  await reader.field("Fourth-order term").selectOption("by a length");
  assert.match(await reader.page.textContent(".notice"), /closed form for Ā no longer holds/);
  await reader.field("Internal length").fill("1000*epsilon");
  for (const element of ["hct", "powell-sabin", "ntw"]) {
    await reader.field("Element").selectOption(element);
    await reader.solved();
    assertClose(await reader.matrix(), [2, 0, 0, 2], 1e-4);
    assert.equal(await reader.page.textContent('[data-row="element"] td'), element);
  }
});

test("an error stands under its field, while the last good result and the typing stay", async () => {
  const reader = await open(laminate);
  await reader.solved();
  const cases = [
    ["Coefficient", "material.A", "2 + sni(y1)", /sni/, "s"],
    ["Coefficient", "material.A", "y1", /must be positive/],
    ["Period", "epsilon", "-1", /epsilon/],
    ["Cell mesh width", "cell.h", "1e-9", /cell\.h/],
    ["k", "parameters.k.value", "1 +", /parameters\.k/],
  ];
  for (const [label, key, text, message, marked] of cases) {
    const field = reader.field(label);
    const good = await field.inputValue();
    await field.fill(text);
    await reader.phase("failed");
    const error = reader.page.locator(`[data-key="${key}"] .error`);
    assert.match(await error.textContent(), message);
    if (marked) assert.equal(await error.locator("mark").textContent(), marked);
    assert.equal(await field.getAttribute("aria-invalid"), "true");
    assert.equal(await field.inputValue(), text);
    assert.match(await reader.status(), /last good result/);
    assertClose(await reader.matrix(), layers(10), 1e-5);
    await field.fill(good);
    await reader.solved();
    assert.equal(await error.textContent(), "");
  }
});

test("sliders stand where they were in a view that is entered while an input is refused", async () => {
  const reader = await open({ view: "cell", problem: preset("laminate") });
  await reader.solved();
  const positions = () => Promise.all(["k, slider", "Period, slider"].map((label) => reader.field(label).inputValue()));
  const before = await positions();
  await reader.page.locator('[data-key="material.A"] textarea').first().fill("k*cos(2*pi*y1)");
  await reader.phase("failed");
  await reader.press("Size effect");
  await reader.phase("failed");
  assert.deepEqual(await positions(), before);
  assert.ok(await reader.field("k, slider").isVisible());
});

test("a jump through the pixels' centres is drawn straight", async () => {
  const reader = await open({ view: "limit", problem: { material: { A: "if(y1 < 0, 1, 2)" } } }, { viewport: { width: 400, height: 900 } });
  for (const width of [400, 401]) {
    await reader.page.setViewportSize({ width, height: 900 });
    await reader.solved();
    const columns = await reader.panel("coefficient").locator("canvas").evaluate((canvas) => {
      const side = canvas.width - 48;
      const column = (x) => new Set(new Uint32Array(canvas.getContext("2d").getImageData(x, 12, 1, side - 12).data.buffer)).size;
      return [-2, -1, 0, 1, 2].map((offset) => column(40 + (side >> 1) + offset));
    });
    assert.deepEqual(columns, [1, 1, 1, 1, 1]);
  }
});

test("a long solve waits for a click, shows progress, stops, and gives way to a changed input", async () => {
  const reader = await open({ view: "macro", problem: endless }, { before: countWork });
  await reader.phase("waiting");
  assert.match(await reader.status(), /may take \d+ (seconds|minutes)/);
  const solves = () => reader.page.evaluate(() => window.work.solves);
  assert.equal(await solves(), 0);
  const progress = () => reader.page.waitForFunction(() => document.querySelector("progress").value > 0);
  await reader.press("Solve");
  await progress();
  assert.ok((await solves()) > 0);
  await reader.press("Stop");
  await reader.phase("stopped");

  await reader.press("Solve");
  await progress();
  await reader.field("Macro mesh width").fill("1/2");
  await reader.solved();
  assert.equal(await reader.value("vertices"), 9);

  // Coming back to a view shows its result without a solve.
  const status = await reader.status();
  await reader.press("Cell");
  await reader.page.evaluate(() => (Worker.prototype.postMessage = () => {}));
  await reader.press("Large scale");
  assert.equal(await reader.status(), status);
});

test("a failed worker is reported and replaced", async () => {
  const reader = await open(laminate);
  await reader.solved();
  const sabotage = () => {
    onmessage = () => {
      throw new Error("worn out");
    };
  };
  await Promise.all(reader.page.workers().map((worker) => worker.evaluate(sabotage)));
  await reader.field("k").fill("3");
  await reader.phase("failed");
  assert.match(await reader.status(), /A worker stopped.*worn out.*last good result/);
  assertClose(await reader.matrix(), layers(10), 1e-5);
  // Each broken worker shows itself only when it is next used.
  for (let tries = 0; tries < 9 && !/^Solved/.test(await reader.status()); tries++) {
    await reader.press("Solve");
    await reader.page.waitForSelector('.stage:not([data-phase="solving"])');
  }
  assertClose(await reader.matrix(), layers(3), 1e-5);
});

test("a click on a macro vertex opens its cell", async () => {
  const problem = { material: { A: "1 + x1 + 10*x2" }, cell: { h: "epsilon/4" }, macro: { H: "1/4" } };
  const reader = await open({ view: "macro", problem });
  await reader.solved();
  await reader.addressAfter(async () => reader.page.mouse.click(...(await reader.place("solution", 0.27, 0.73))));
  await reader.solved();
  assert.deepEqual([await reader.field("Centre, x1").inputValue(), await reader.field("Centre, x2").inputValue()], ["0.25", "0.75"]);
  assertClose(await reader.matrix(), [8.75, 0, 0, 8.75], 2e-3);
});

test("a held slider gives a coarse result, marked as such, and then the full one", async () => {
  const reader = await open({ view: "cell", problem: { ...laminate.problem, cell: { h: "epsilon/32" } } });
  await reader.solved();
  const { page } = reader;
  await page.evaluate(() => {
    const text = (selector) => document.querySelector(selector).textContent;
    const note = () => (window.seen ??= new Set()).add([".message", '[data-row="effective"] th', '[data-row="squares"] td'].map(text).join(" "));
    new MutationObserver(note).observe(document.querySelector(".message"), { childList: true });
  });
  const { x, y, width, height } = await reader.field("k, slider").boundingBox();
  await page.mouse.move(x + 0.4 * width, y + height / 2);
  await page.mouse.down();
  await page.waitForFunction(() => window.seen?.has("Coarse preview. Coarse AH 16"));
  await page.mouse.move(x + width + 5, y + height / 2);
  await reader.addressAfter(() => page.mouse.up());
  await reader.solved();
  assert.equal(await reader.value("squares"), 32);
  assertClose(await reader.matrix(), layers(100), 1e-4);
});

test("a slider is added for a name in the formula, unless the name is taken", async () => {
  const reader = await open({ view: "cell", problem: { material: { A: "k" } } });
  await reader.phase("failed");
  await reader.page.getByText("Add a slider").click();
  await reader.field("New slider: name").fill("pi");
  await reader.press("Add");
  await reader.page.locator(".new-parameter .error", { hasText: "parameters.pi" }).waitFor();
  await reader.field("New slider: name").fill("k");
  await reader.press("Add");
  await reader.field("k, slider").press("End");
  await reader.solved();
  assertClose(await reader.matrix(), [10, 0, 0, 10], 1e-9);
});

test("a pinned result stays beside the next, and after a reload", async () => {
  const reader = await open(laminate);
  await reader.solved();
  await reader.addressAfter(() => reader.press("Pin to compare"));
  await reader.addressAfter(() => reader.field("k").fill("3"));
  await reader.page.reload();
  await reader.solved();
  await reader.page.waitForSelector('[data-row="pinned"]');
  assertClose([...(await reader.matrix("pinned")), ...(await reader.matrix())], [...layers(10), ...layers(3)], 1e-5);
  assert.equal(await reader.page.textContent(".pin-note"), "The pinned result has k = 10.");
  await reader.press("Unpin");
  assert.deepEqual(await reader.matrix("pinned"), []);
});

test("a link's pinned problem waits for a click too, if it is long", async () => {
  const reader = await open({ view: "macro", problem: { ...endless, macro: { H: "1/2" } }, settings: { macro: { pinned: endless } } });
  await reader.solved();
  await reader.press("Solve it");
  assert.equal(await reader.page.textContent(".pin-note"), "Solving the pinned problem…");
  await reader.press("Unpin");
  assert.equal(await reader.page.textContent(".pin-note"), "");
});

test("a field gives values under the pointer, zooms, pans, and is sharp on a dense screen", async () => {
  const problem = { material: { A: "2 + y1" }, epsilon: 1 };
  const reader = await open({ view: "cell", problem }, { deviceScaleFactor: 2 });
  await reader.solved();
  const { page } = reader;
  const panel = reader.panel("coefficient");
  const canvas = panel.locator("canvas");
  const assertReads = async (across, x1) => {
    await page.mouse.move(...(await reader.place("coefficient", across, 0.5)));
    await reader.solved();
    const [, value, at] = /= (\S+) at \((\S+),/.exec((await panel.locator(".readout").textContent()).replaceAll("−", "-"));
    assertClose([Number(value), Number(at)], [2 + x1, x1], 0.02);
  };
  assert.ok(await canvas.evaluate(({ width, clientWidth }) => width === 2 * clientWidth));
  await assertReads(0.9, 0.4);
  await panel.getByLabel("Zoom in").click();
  await assertReads(0.9, 0.2);
  await page.mouse.down();
  await page.mouse.move(...(await reader.place("coefficient", 0.5, 0.5)));
  await page.mouse.up();
  await assertReads(0.1, 0);
  await panel.getByLabel("Show all").click();
  await assertReads(0.1, -0.4);

  const pictures = new Set();
  for (const name of ["mesh", "contours", "mesh"]) {
    await panel.getByRole("button", { name }).click();
    await reader.solved();
    pictures.add(await canvas.evaluate((element) => element.toDataURL()));
  }
  assert.equal(pictures.size, 3);
});
