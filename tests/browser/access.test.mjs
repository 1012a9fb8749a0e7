// The page without a mouse, without sight, and on a phone.
import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { assertClose, preset, workbench } from "./workbench.mjs";

const open = await workbench();
const small = { ...preset("bumps"), epsilon: "1/4", cell: { h: "epsilon/4" }, macro: { H: "1/4" }, study: { columns: { "cell.h": ["epsilon/4", "epsilon/8"] } } };

async function assertAccessible({ page }, where, parts = "html") {
  if (await page.evaluate(() => !window.axe)) await page.evaluate(axe.source);
  const { violations } = await page.evaluate((parts) => window.axe.run(parts, { resultTypes: ["violations"] }), parts);
  const grave = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  assert.deepEqual(grave.map(({ id, nodes }) => `${where}: ${id} at ${nodes[0].html}`), []);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth), 0, `${where} is too wide`);
}

for (const [screen, options] of Object.entries({ "a light desktop": undefined, "a dark phone": { colorScheme: "dark", viewport: { width: 320, height: 640 } } })) {
  test(`on ${screen}, every view fits, describes its figures, and passes axe-core`, async () => {
    const reader = await open({ view: "cell", problem: small }, options);
    await reader.solved();
    for (const [index, tab] of (await reader.page.locator("nav button").all()).entries()) {
      const title = await tab.textContent();
      await tab.click();
      await (title === "The paper" ? reader.page.waitForSelector("[data-table]") : reader.solved());
      // A view also holds the panels of other materials, which are hidden from every reader.
      for (const figure of await reader.page.locator("main").getByRole("img").all()) assert.doesNotMatch(await figure.getAttribute("aria-label"), /not computed|NaN|undefined/);
      // The rest of the page is the same in every view.
      await assertAccessible(reader, title, index === 0 ? "html" : "main section, aside");
    }
  });
}

test("the gallery pictures each example, and opens it in its view", async () => {
  const reader = await open({ view: "cell", problem: small });
  await reader.press("Examples");
  const pictures = () => {
    const colors = (canvas) => new Set(new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer)).size;
    const canvases = [...document.querySelectorAll(".gallery canvas")];
    return canvases.every((canvas) => colors(canvas) > 1) && canvases.length;
  };
  assert.ok((await (await reader.page.waitForFunction(pictures, null, { polling: 200 })).jsonValue()) >= 12);
  await assertAccessible(reader, "the gallery", ".gallery");
  await reader.page.click('[data-example="oblique"]');
  await reader.solved();
  // Layers of exp(s sin) have the means I₀(s) along them and 1/I₀(s) across.
  const [along, across] = [1.646723, 1 / 1.646723];
  assertClose(await reader.matrix(), [along + across, along - across, along - across, along + across].map((sum) => sum / 2), 1e-3);
});

test("the keyboard reaches every control, moves a slider, reads a field and opens a vertex", async () => {
  const problem = { parameters: { k: { value: 2, min: 1, max: 5, step: 1 } }, material: { A: "k + x1" }, cell: { h: "epsilon/4" }, macro: { H: "1/4" } };
  const reader = await open({ view: "macro", problem });
  await reader.solved();
  const { page } = reader;
  const count = await page.evaluate(() => {
    const controls = document.querySelectorAll("button, select, textarea, input, summary, a, canvas[tabindex]");
    window.unvisited = new Set([...controls].filter((control) => control.checkVisibility() && !control.disabled));
    addEventListener("focusin", ({ target }) => window.unvisited.delete(target));
    return window.unvisited.size;
  });
  for (let step = 0; step < count + 3; step++) await page.keyboard.press("Tab");
  assert.deepEqual(await page.evaluate(() => [...window.unvisited].map((control) => control.outerHTML)), []);

  await reader.field("k, slider").press("ArrowRight");
  await reader.solved();
  const canvas = reader.panel("coefficient").locator("canvas");
  for (let step = 0; step < 4; step++) await canvas.press("ArrowRight");
  await reader.panel("coefficient").getByText("A₁₁ = 3.75 at (0.75, 0.5)").waitFor();
  await canvas.press("Enter");
  await reader.solved();
  assertClose(await reader.matrix(), [3.75, 0, 0, 3.75], 1e-3);
});

test("on a phone, a slider and its figure are seen together", async () => {
  const reader = await open({ view: "cell", problem: preset("laminate") }, { viewport: { width: 360, height: 740 } });
  await reader.solved();
  await reader.press("Inputs");
  await reader.panel("matrix").evaluate((panel) => panel.scrollIntoView());
  await reader.field("k").fill("3");
  await reader.solved();
  const [result, drawer] = await Promise.all(['[data-row="effective"]', "aside"].map((selector) => reader.page.locator(selector).boundingBox()));
  assert.ok(result.y > 0 && result.y + result.height < drawer.y && drawer.y < 500);
  assertClose(await reader.matrix(), [1.5, 0, 0, 2], 1e-5);
});
