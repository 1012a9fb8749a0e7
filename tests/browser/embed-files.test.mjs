// What the Embed dialog hands over, in the places where it ends up.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import { dist } from "../../scripts/places.mjs";
import { assertLayers, host, html, scratch } from "./host.mjs";
import { link } from "./workbench.mjs";

const { open, visit } = await host();
const layers = { title: "Layers", material: { A: "if(y1 < 0, 1, 10)" }, cell: { h: "epsilon/4" } };

async function openDialog(address, state = { view: "cell", problem: layers }) {
  const page = await visit(address + link(state));
  await page.locator('.stage:is([data-phase="solved"], [data-phase="failed"])').waitFor();
  await page.getByRole("button", { name: "Embed" }).click();
  return { page, dialog: page.getByRole("dialog", { name: "Embed this figure" }) };
}

for (const [source, address] of Object.entries({ "the site": "", "twoscale.html": pathToFileURL(join(dist, "twoscale.html")).href })) {
  test(`the zip that ${source} saves works offline as it is unpacked`, async () => {
    const { page, dialog } = await openDialog(address);
    const [download] = await Promise.all([page.waitForEvent("download"), dialog.getByRole("button", { name: "Save zip" }).click()]);
    const folder = scratch();
    for (const [name, bytes] of Object.entries(unzipSync(readFileSync(await download.path())))) writeFileSync(join(folder, name), bytes);
    const unpacked = (name) => pathToFileURL(join(folder, name)).href;

    const notes = await visit(unpacked("iframe.html"), { offline: true });
    await assertLayers(notes.frameLocator("iframe"));
    await notes.goto(unpacked("index.html"));
    await assertLayers(notes);
    await notes.goto(await notes.getByRole("link").getAttribute("href"));
    await notes.locator('[data-row="effective"]', { hasText: "1.81818" }).waitFor();
    assert.equal(await notes.locator(".stage").count(), 1);
  });
}

test("the iframe's figure fits at any width, with every panel and input within reach", async () => {
  const page = await open(html('<iframe src="embed.html?preset=laminate&controls=k" height="765" style="width: 100%; border: 0"></iframe>', ""));
  const frame = await (await page.locator("iframe").elementHandle()).contentFrame();
  await assertLayers(frame);
  for (const width of [320, 480, 620, 1100]) {
    await page.setViewportSize({ width, height: 800 });
    await frame.waitForFunction((width) => {
      const { scrollWidth, scrollHeight } = document.documentElement;
      const { bottom, right } = document.querySelector("twoscale-demo").shadowRoot.querySelector(".controls").getBoundingClientRect();
      return innerWidth === width - 16 && Math.max(scrollWidth, right) <= innerWidth && Math.max(scrollHeight, bottom) <= innerHeight;
    }, width);
    const last = frame.locator('[data-panel="setting"]');
    await last.scrollIntoViewIfNeeded();
    const box = await last.boundingBox();
    assert.ok(box.x >= 0 && box.x + box.width <= width && box.width > 170, `at ${width}: ${JSON.stringify(box)}`);
  }
});

test("the snippet moves no text, though its script and the page's end come late", async (context) => {
  const { dialog } = await openDialog("");
  const snippet = await dialog.getByLabel("The snippet").inputValue();
  const server = createServer((request, response) => {
    if (request.url.endsWith(".js")) return void setTimeout(() => response.end(readFileSync(join(dist, "twoscale-embed.js"))), 300);
    response.writeHead(200, { "content-type": "text/html; charset=utf-8" }).write(html(`<p>Before</p>${snippet}<p id="after">After</p>`, ""));
    setTimeout(() => response.end("<p>The end</p>"), 1500);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  context.after(() => server.close().closeAllConnections());
  const before = () => {
    window.places = new Set();
    const look = () => {
      if (window.after) window.places.add(window.after.offsetTop);
      requestAnimationFrame(look);
    };
    look();
  };
  const page = await visit(`http://127.0.0.1:${server.address().port}/`, { before });
  await assertLayers(page);
  assert.equal(await page.evaluate(() => window.places.size), 1);
});

test("the dialog offers no choice that leaves the figure empty", async () => {
  const { dialog } = await openDialog("", { view: "limit", problem: { material: { A: 2 }, gamma: 0.5 } });
  const panel = (name) => dialog.getByRole("checkbox", { name, exact: true });
  assert.equal(await panel("bounds").count(), 0);
  for (const name of ["coefficient", "corrector", "budget"]) await panel(name).uncheck();
  assert.ok(await panel("matrix").isDisabled());
  await panel("hide matrix").check();
  assert.match(await dialog.getByLabel("The snippet").inputValue(), /show="matrix" conceal="matrix"/);

  const refused = (await openDialog("", { view: "line", problem: { ...layers, epsilon: "2^-20" } })).dialog;
  await refused.getByText(/would be empty.*too small for the line/).waitFor();
  assert.equal(await refused.getByRole("button", { name: "Copy snippet" }).count(), 0);
});

test("the dialog's LaTeX has Greek letters and subscripts as mathematics", async () => {
  const { page } = await openDialog("", { view: "cell", problem: { ...layers, title: "σ of Al₂O₃" } });
  await page.waitForFunction(() => document.querySelector('[aria-label="The LaTeX"]').value.includes("\\caption{$\\sigma$ of Al$_2$O$_3$.}"));
});

test("a saved picture has its component above it, and its legend below", async () => {
  const before = () => {
    const { fillText } = CanvasRenderingContext2D.prototype;
    window.written = new Set();
    CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
      if (!this.canvas.isConnected && place[1] < this.canvas.height) window.written.add(text);
      fillText.call(this, text, ...place);
    };
  };
  const page = await visit(link({ view: "cell", problem: layers }), { before });
  await page.locator('[data-phase="solved"]').waitFor();
  await page.getByLabel("The corrector: component").selectOption("chi2");
  for (const panel of ["corrector", "directions"]) {
    await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: `Export ${panel} as PNG` }).click()]);
  }
  const written = await page.evaluate(() => [...window.written]);
  assert.deepEqual(["The corrector: χ₂", "effective", "arithmetic", "harmonic"].filter((text) => !written.includes(text)), []);
});
