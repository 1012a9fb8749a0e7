// A figure is a guest on someone else's page.
import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { countWork } from "./count-work.mjs";
import { demo, host, html, LAYERS, solved } from "./host.mjs";
import { link } from "./workbench.mjs";

const { open, visit } = await host();
const SPACER = '<div style="height: 3000px"></div>';
const ENDLESS = { material: { A: "3 + x1 + x2*sin(2*pi*y1)" }, cell: { h: "epsilon/32" }, macro: { H: "1/256" } };
const frames = (page, count) => page.evaluate(async (count) => { while (count--) await new Promise(requestAnimationFrame); }, count);

test("twenty wait until they are scrolled near, then share one module and one pool", async () => {
  const page = await open(html(SPACER + LAYERS.repeat(20) + SPACER + demo('view="paper"')), { before: countWork });
  await page.locator(".stage").nth(20).waitFor();
  await frames(page, 10);
  assert.deepEqual(await page.evaluate(() => window.work), { compiled: 0, workers: 0, solves: 0, jobs: 0 });
  const figures = (await page.locator("twoscale-demo").all()).slice(0, 20);
  await figures[0].scrollIntoViewIfNeeded();
  await solved(figures[0]);
  assert.equal(await figures[19].locator(".stage").getAttribute("data-phase"), "idle");
  for (const figure of figures) {
    await figure.evaluate((tag) => tag.scrollIntoView());
    await figure.locator('[data-phase="solved"]').waitFor();
  }
  const { compiled, workers } = await page.evaluate(() => window.work);
  assert.equal(compiled, 1);
  // Two for jobs, and a coordinator for each solve that ran beside others, up to eight.
  assert.ok(workers >= 3 && workers <= 10, `${workers} workers`);
});

test("a long solve waits for a click, and stops when its figure is removed", async () => {
  const page = await open(html(demo('view="macro"', ENDLESS)), { before: countWork });
  await page.locator('[data-phase="waiting"]').waitFor();
  assert.equal(await page.evaluate(() => window.work.jobs), 0);
  await page.getByRole("button", { name: "Solve" }).click();
  await page.waitForFunction(() => window.work.jobs > 4);
  const jobs = await page.locator("twoscale-demo").evaluate((tag) => (tag.remove(), window.work.jobs));
  await page.waitForTimeout(1500);
  assert.equal(await page.evaluate(() => window.work.jobs), jobs);
});

const small = { cell: { h: "epsilon/4" }, macro: { H: "1/4" } };
const VIEWS = [
  demo('view="line" preset="rod" controls="k epsilon"'),
  demo('view="cell" preset="laminate" controls="all"', { material: { A: "if(y1 < 0.5, 1, k)" } }),
  demo('view="limit" preset="bumps"', small),
  demo('view="limit" show="bounds"', { material: { background: 1, shapes: [{ shape: "rectangle", size: [0.5, 2], A: 9 }] } }),
  demo('view="size-effect"', { material: { A: "2 + sin(2*pi*y1)" } }),
  demo('view="macro" preset="graded" controls="gamma"', small),
  demo('view="compare" preset="clamped"', { ...small, epsilon: "1/4", direct: { h: "epsilon/4" } }),
  demo('view="study" preset="layered"', small),
  demo('view="cell" preset="struts"', { cell: { h: "epsilon/8" } }),
  demo('view="paper"'),
];

for (const width of [320, 900]) {
  test(`at ${width} pixels, every view fits, and keeps its height when its result comes`, async () => {
    const page = await open(html(SPACER + VIEWS.join("")), { viewport: { width, height: 800 } });
    await page.locator(".stage").nth(VIEWS.length - 1).waitFor();
    const heights = () => page.locator("twoscale-demo").evaluateAll((all) => all.map((tag) => `${tag.getAttribute("view")} ${tag.offsetHeight}`));
    const before = await heights();
    for (const figure of await page.locator("twoscale-demo").all()) {
      await figure.evaluate((tag) => tag.scrollIntoView());
      if ((await figure.getAttribute("view")) === "paper") await figure.locator("table").first().waitFor();
      else await solved(figure);
    }
    assert.deepEqual(await heights(), before);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);

    const cell = page.locator('[view="cell"]').first();
    await cell.getByRole("button", { name: "1 caution" }).click();
    assert.match(await cell.locator(".warnings").innerText(), /origin/);
    if (width === 320) return;
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => window.axe.run());
    assert.deepEqual(violations.filter(({ impact }) => impact === "serious" || impact === "critical").map(({ id, nodes }) => `${id}: ${nodes[0].html}`), []);
  });
}

test("the wheel scrolls the page, and keys typed in a figure stay in it", async () => {
  const keys = '<script>var keys = []; addEventListener("keydown", (event) => keys.push(event.key));</script>';
  const page = await open(html(demo('preset="laminate" show="flux" controls="k"') + SPACER + keys));
  await solved(page.locator("twoscale-demo"));
  for (const target of ["canvas", '[type="range"]']) {
    await page.evaluate(() => scrollTo(0, 0));
    await page.locator(target).hover();
    await page.mouse.wheel(0, 100);
    await page.waitForFunction(() => scrollY === 100);
    assert.match(await page.locator(target).evaluate((element) => getComputedStyle(element).touchAction), /pan-y/);
    await page.locator(target).press("ArrowRight");
  }
  await page.locator("canvas").press("n");
  assert.deepEqual(await page.evaluate(() => window.keys), ["n"]);
});

test("styles leak neither in nor out", async () => {
  const own = '<div class="twoscale"><p class="panel status">Mine</p><button>Mine</button></div>';
  const loud = "html { font-size: 10px } main { font: italic 40px/3 monospace; text-align: center; letter-spacing: 4px; text-transform: uppercase } button, figure, table { padding: 30px !important }";
  const page = await open(html(own + demo('preset="laminate" controls="k"'), ""));
  const look = (selector) => {
    return page.locator(selector).evaluateAll((all) => all.map((element) => {
      const { font, color, padding, textAlign, letterSpacing, height } = getComputedStyle(element);
      return [font, color, padding, textAlign, letterSpacing, height].join();
    }));
  };
  const [outside, inside] = ["main > div > *", ".panel.figure, .live table, .input"];
  const bare = await look(outside);
  await page.addScriptTag({ url: "twoscale-embed.js" });
  await solved(page.locator("twoscale-demo"));
  assert.deepEqual(await look(outside), bare);
  const undisturbed = await look(inside);
  await page.addStyleTag({ content: loud });
  assert.deepEqual(await look(inside), undisturbed);
});

test("a figure follows the page's theme as it changes, on its canvases too", async () => {
  const page = await open(html(demo('view="line" preset="rod" show="solution"')), { colorScheme: "dark" });
  await solved(page.locator("twoscale-demo"));
  const inkIs = (shade) =>
    page.waitForFunction((shade) => {
      const { shadowRoot } = document.querySelector("twoscale-demo");
      const canvas = shadowRoot.querySelector("canvas");
      // The label of the x axis.
      const { data } = canvas.getContext("2d").getImageData(0, canvas.height - 16, canvas.width, 16);
      const reds = data.filter((_, at) => at % 4 === 0 && data[at + 3] > 100);
      const text = parseInt(getComputedStyle(shadowRoot.querySelector("figcaption")).color.slice(4));
      return reds.length > 0 && [text, ...reds].every((red) => (red > 127 ? "light" : "dark") === shade);
    }, shade);
  // The reader prefers dark pages, but this one is not.
  await inkIs("dark");
  await page.addStyleTag({ content: "body { background: #222; color: oklch(0.9 0.02 90) }" });
  await inkIs("light");
  await page.addStyleTag({ content: "body { background: white; color: #333 }" });
  await inkIs("dark");
});

test("the tag's content shows without scripts, and in print until there is a result", async () => {
  const tag = demo('preset="laminate" controls="k"', undefined, "<p>In its place</p>");
  const bare = await open(html(tag), { javaScriptEnabled: false });
  assert.ok(await bare.getByText("In its place").isVisible());

  const page = await open(html(tag + SPACER + tag));
  const [near, far] = await page.locator("twoscale-demo").all();
  const visible = (figure) => Promise.all([figure.getByText("In its place"), figure.locator("canvas").first(), figure.locator('[type="range"]')].map((part) => part.isVisible()));
  await solved(near);
  assert.deepEqual(await visible(near), [false, true, true]);
  await page.emulateMedia({ media: "print" });
  assert.deepEqual([await visible(near), await visible(far)], [[false, true, false], [true, false, false]]);
  // Printing starts the others, so the next copy has them all.
  assert.match((await page.pdf()).toString("latin1"), /\/Subtype \/Image/);
  await page.emulateMedia({ media: "screen" });
  await solved(far);
});

test("the iframe's page takes a link or a preset, and nothing that could run", async () => {
  const page = await visit(`embed.html?show=matrix&theme=dark&workbench=javascript:0${link({ view: "cell", problem: { material: { A: 4 } } })}`);
  await page.locator('.dark [data-row="effective"]', { hasText: "4.00000" }).waitFor();
  await page.locator('a[href*="/twoscale.html#v1."]').waitFor();
  await page.goto(page.url().replace(/\?.*/, "?view=line&preset=rod&controls=k+iota"));
  await solved(page.locator("twoscale-demo"));
  assert.equal(await page.locator('[type="range"]').count(), 2);
});
