import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import axe from "axe-core";
import { assertLayers, host, html } from "./host.mjs";
import { link } from "./workbench.mjs";

// The dialog writes whole addresses only where others can reach the site, so this one gets a name.
const { open, visit, url, pages } = await host({ args: ["--host-resolver-rules=MAP course.test 127.0.0.1", "--no-proxy-server"] });
const site = url.replace("127.0.0.1", "course.test");
const title = '</script><!--<script>"><img src=x> 50% of $k_1 & \\input{x}';
const problem = { title, parameters: { k: 10 }, material: { A: "if(y1 < 0, 1, k)" }, cell: { h: "epsilon/4" } };

async function openDialog(address) {
  const page = await visit(address + link({ view: "cell", problem }));
  await page.getByRole("button", { name: "Embed" }).click();
  const dialog = page.getByRole("dialog", { name: "Embed this figure" });
  // In one task, so that the figures in between are not solved and drawn.
  await dialog.getByRole("checkbox", { name: /^(coefficient|corrector|directions|setting)$/ }).evaluateAll((boxes) => boxes.forEach((box) => box.click()));
  await dialog.getByRole("checkbox", { name: "k", exact: true }).check();
  await assertLayers(dialog);
  const save = async (name) => {
    const [download] = await Promise.all([page.waitForEvent("download"), dialog.getByRole("button", { name }).click()]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  };
  return { page, dialog, save, text: (label) => dialog.getByLabel(label).inputValue() };
}

async function assertSameFigure(place) {
  await assertLayers(place);
  assert.deepEqual(await place.locator("twoscale-demo").evaluate((tag) => tag.problem), problem);
  assert.deepEqual(await Promise.all([".panel", ".input", "img"].map((part) => place.locator(part).count())), [2, 1, 0]);
}

test("the snippet, the iframe and the file each give the chosen figure, and a title stays text", async () => {
  const { page, dialog, save, text } = await openDialog(site);
  await page.evaluate(axe.source);
  assert.deepEqual((await page.evaluate(() => window.axe.run("dialog.embed"))).violations.map(({ id }) => id), []);

  const snippet = await text("The snippet");
  assert.ok(snippet.startsWith(`<script src="${site}twoscale-embed.js"`));
  await assertSameFigure(await open(html(snippet, "")));

  const outer = await open(html(await text("The iframe"), ""));
  assert.equal(await outer.locator("iframe").getAttribute("title"), title);
  const frame = await (await outer.locator("iframe").elementHandle()).contentFrame();
  await assertSameFigure(frame);
  assert.ok(await frame.evaluate(() => document.documentElement.scrollHeight <= innerHeight), "the iframe has nothing to scroll");

  pages["saved.html"] = (await save("Save HTML")).bytes;
  const saved = await visit("saved.html");
  await assertSameFigure(saved);
  assert.deepEqual([await saved.title(), saved.requests], [title, ["saved.html"]]);
  assert.match(await text("The LaTeX"), /\\href\{http:\/\/course\.test.*twoscale\.html\\#v1\.\w+\}/);

  await page.keyboard.press("Escape");
  await dialog.waitFor({ state: "detached" });
});

test("the iframe keeps its height when a change of inputs leaves the figure's as it was", async () => {
  const { page, dialog, text } = await openDialog(site);
  await page.setViewportSize({ width: 1280, height: 900 });
  for (const name of ["Period", "Exponent"]) await dialog.getByRole("checkbox", { name, exact: true }).check();
  await page.waitForFunction(() => document.querySelector('[aria-label="The iframe"]').value.includes("gamma"));
  const { height } = await dialog.locator("twoscale-demo").boundingBox();
  assert.ok((await text("The iframe")).match(/height="(\d+)"/)[1] >= height);
});

test("the still image is sharp and holds the field, and its LaTeX names it", async () => {
  const { page, save, text } = await openDialog(url);
  const { name, bytes } = await save("Save image");
  const { width, colored, inked } = await page.evaluate(async (base64) => {
    const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${base64}`)).blob());
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    const half = (index) => context.getImageData((index * image.width) / 2, 0, image.width / 2, image.height).data;
    const share = (data, isWanted) => (4 * data.filter((red, at) => at % 4 === 0 && isWanted(red, data[at + 2])).length) / data.length;
    return { width: image.width, colored: share(half(1), (red, blue) => Math.abs(red - blue) > 30), inked: share(half(0), (red) => red < 100) };
  }, bytes.toString("base64"));
  assert.ok(width === 2160 && colored > 0.2 && inked > 0.002, `${width}, ${colored}, ${inked}`);

  const latex = await text("The LaTeX");
  assert.ok(latex.includes(`{${name}}`) && latex.includes("50\\% of \\$k\\_1 \\& \\textbackslash{}input\\{x\\}"), latex);
  // Nobody else could follow an address on this machine.
  assert.doesNotMatch(latex + (await text("The snippet")) + (await text("The iframe")), /127\.0\.0\.1/);
});
