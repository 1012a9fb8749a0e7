// What a lecturer shows: the method, the wrong answers, an answer that waits, and all of it on paper.
import assert from "node:assert/strict";
import { test } from "node:test";
import { demo, host, html, solved } from "./host.mjs";
import { assertClose, number } from "./workbench.mjs";

const { open } = await host();
const figureIn = async (...tag) => {
  const figure = (await open(html(demo(...tag)))).locator("twoscale-demo");
  await solved(figure);
  return figure;
};
const entries = async (figure) => (await figure.locator('[data-row="effective"] mtd').allTextContents()).map(number);

for (const coefficient of ["cells", "periodic"]) {
  test(`the method's picture opens the cell that the macro solve used, with ${coefficient}`, async () => {
    const cell = { h: "epsilon/4", boundary: "essential" };
    const figure = await figureIn('view="method" controls="macro.H"', { material: { A: "(1 + x1) * (2 + sin(2*pi*y1))" }, cell, macro: { H: "1/2", coefficient } });
    const canvas = figure.locator(".method canvas");
    const assertOpened = async (place) => {
      await figure.locator(`canvas[aria-label*="${place} is opened"]`).waitFor();
      const used = await figure.evaluate(({ result }) => [...result.coefficients.subarray(4 * result.opened.vertex).subarray(0, 4)]);
      assertClose(await entries(figure), used, 1e-3);
    };
    await assertOpened("(0.5, 0.5)");
    await canvas.press("ArrowRight");
    await assertOpened("(1, 0.5)");
    await canvas.click({ position: { x: 12, y: 28 } });
    await assertOpened("(0, 1)");
    await figure.getByRole("button", { name: "Reset" }).click();
    await assertOpened("(0.5, 0.5)");
  });
}

test("the line shows its corrector, the wrong answers and a graded ā, but the first two only when asked", async () => {
  const reading = (figure, name) => figure.locator(`[data-reading="${name}"]`).textContent();
  const rod = await figureIn('view="line" show="corrector wrong"', { material: { A: "if(abs(y1) < 1/4, 1, 4)" }, epsilon: "1/64" });
  // The slope is 1.6 in a soft half of the period, and the plain mean is 2.5.
  assert.match(await reading(rod, "corrector"), / 0\.15$/);
  assert.match(await reading(rod, "wrong"), /off by 3[67]%/);
  const graded = await figureIn('view="line"', { material: { A: "(1 + x1) * if(abs(y1) < 1/4, 1, 4)" }, epsilon: "1/8" });
  assert.match(await reading(graded, "effective"), /1\.6 to 3\.2$/);
  assert.equal(await graded.locator(".panel").count(), 4);
});

test("an answer waits for a click, and Reset brings back the lecturer's figure", async () => {
  const figure = await figureIn('preset="laminate" show="flux matrix" conceal="matrix" controls="k"');
  const answer = figure.locator('[data-row="effective"]');
  const state = async () => [await answer.isVisible(), await figure.locator("canvas").isVisible(), await figure.locator("select").inputValue(), await entries(figure)];
  const before = await state();
  assert.deepEqual(before, [false, true, "flux11", [1.81818, 0, 0, 5.5]]);
  const { height } = await figure.boundingBox();

  await figure.getByRole("button", { name: "Show the answer" }).click();
  await figure.locator("select").selectOption("flux22");
  await figure.getByLabel("Zoom in").click();
  await figure.locator("canvas.zoomed").waitFor();
  await figure.getByLabel("k", { exact: true }).fill("3");
  await answer.getByText("1.50000").waitFor();
  assert.equal((await figure.boundingBox()).height, height);

  await figure.getByRole("button", { name: "Reset" }).click();
  await answer.getByText("1.81818").waitFor({ state: "attached" });
  await figure.locator("canvas:not(.zoomed)").waitFor();
  assert.deepEqual(await state(), before);
});

test("a figure that offers both ways to give ι has the switch, and neither undoes the other", async () => {
  const figure = await figureIn('show="matrix" controls="iota gamma mu"', { material: { A: 2 }, epsilon: 0.5, gamma: 1, mu: 0.2, cell: { h: "epsilon/4" } });
  const field = (label) => figure.getByLabel(label, { exact: true });
  const scales = () => figure.evaluate(({ problem: { iota, gamma, mu } }) => [iota, gamma, mu]);
  assert.ok(await field("Internal length").isHidden());
  await field("Fourth-order term").selectOption("by a length");
  assert.deepEqual([await scales(), await field("Exponent").isVisible()], [[0.1, undefined, undefined], false]);
  await field("Internal length").fill("0.05");
  await solved(figure);
  await field("Fourth-order term").selectOption("by a power of ε");
  await solved(figure);
  await field("Exponent, slider").press("ArrowRight");
  assert.deepEqual(await scales(), [undefined, 1.05, 0.1]);
});

test("a wrong name in conceal, and a panel with nothing to show, are explained", async () => {
  const page = await open(html(demo('show="matrix" conceal="flux"') + demo('view="limit" show="bounds"', { material: { A: 2 }, gamma: 0.5 })));
  await page.getByText(/no “flux”. There are matrix/).waitFor();
  await page.getByText("This problem has no bounds to show.").waitFor();
});

test("an idle figure is ready for print unread, and a dark one prints dark on white", async () => {
  const tag = demo('view="line" preset="rod" show="solution" loading="idle"');
  const page = await open(html(`<div style="margin-top: 5000px; color: white">${tag}</div>`));
  const figure = page.locator("twoscale-demo");
  await solved(figure);
  await figure.evaluate(({ shadowRoot }) => {
    const canvas = shadowRoot.querySelector("canvas");
    window.darkPixels = () => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((alpha, at) => at % 4 === 3 && alpha > 128 && Math.max(data[at - 3], data[at - 2], data[at - 1]) < 110).length;
    };
    addEventListener("beforeprint", () => (window.printed = window.darkPixels()));
  });
  const onScreen = await page.evaluate(() => window.darkPixels());
  await page.pdf();
  assert.notEqual(await page.evaluate(() => window.printed), undefined);
  assert.ok((await page.evaluate(() => window.printed)) > onScreen + 100);
  await page.waitForFunction((count) => window.darkPixels() === count, onScreen);
  await page.emulateMedia({ media: "print" });
  assert.equal(await figure.locator(".twoscale").evaluate((frame) => getComputedStyle(frame).colorScheme), "light");
});

test("a device with little memory refuses a mesh by its own limit", async () => {
  const tag = demo('show="matrix" loading="eager"', { material: { A: "2 + sin(2*pi*y1)" }, cell: { h: "epsilon/2048" } });
  const devices = [
    [() => Object.defineProperty(navigator, "deviceMemory", { value: 2 }), "0.75"],
    [() => Object.defineProperties(navigator, { deviceMemory: {}, userAgent: { value: "iPhone" }, maxTouchPoints: { value: 5 } }), "1"],
  ];
  for (const [before, limit] of devices) await (await open(html(tag), { before })).getByText(`the limit on this device is ${limit} GiB`).waitFor();
});
