// Where the pages must work, with no request beyond their own files.
import assert from "node:assert/strict";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { dist } from "../../scripts/places.mjs";
import { serve } from "../../scripts/serve.mjs";
import { assertLayers, host, html, LAYERS, scratch, solved } from "./host.mjs";
import { link } from "./workbench.mjs";

const { open, visit, url, pages } = await host();
const folder = scratch();
const onDisk = (name) => pathToFileURL(join(folder, name)).href;
const STATE = link({ view: "cell", problem: { material: { A: "if(y1 < 0, 1, 10)" } } });

test("a figure works from file://", async () => {
  copyFileSync(join(dist, "twoscale-embed.js"), join(folder, "twoscale-embed.js"));
  writeFileSync(join(folder, "notes.html"), html(LAYERS));
  const page = await visit(onDisk("notes.html"), { offline: true });
  await assertLayers(page);
  assert.deepEqual(page.requests, [onDisk("notes.html"), onDisk("twoscale-embed.js")]);
});

test("a figure works from another origin, under the documented security policy", async () => {
  const policy = `default-src 'none'; script-src ${new URL(url).origin} 'wasm-unsafe-eval'; worker-src blob:`;
  const head = `<meta http-equiv="content-security-policy" content="${policy}"><script src="${url}twoscale-embed.js" defer></script>`;
  const other = await serve(folder, { pages: { "index.html": html(LAYERS, head) } });
  after(other.close);
  const page = await visit(other.url);
  await assertLayers(page);
  assert.deepEqual(page.requests, [other.url, "twoscale-embed.js"]);
});

test("a figure and the iframe's page work in a sandbox, where storage is blocked", async () => {
  pages["inner.html"] = html(LAYERS);
  const sources = ["inner.html", `embed.html?show=matrix${STATE}`];
  const page = await open(html(sources.map((source) => `<iframe sandbox="allow-scripts" src="${source}" width="400" height="400"></iframe>`).join(""), ""));
  for (const frame of page.frames().slice(1)) {
    await assertLayers(frame);
    await assert.rejects(frame.evaluate(() => localStorage), /sandboxed/);
  }
  assert.equal(page.frames().length, 3);
});

test("twoscale.html works alone and offline, and so does the page that it saves", async () => {
  const alone = scratch();
  copyFileSync(join(dist, "twoscale.html"), join(alone, "twoscale.html"));
  const address = pathToFileURL(join(alone, "twoscale.html")).href;
  const page = await visit(address + STATE, { offline: true });
  await page.locator('[data-row="effective"]', { hasText: "1.81818" }).waitFor();
  await page.getByRole("button", { name: "Embed" }).click();
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: "Save HTML" }).click()]);
  await download.saveAs(join(folder, "figure.html"));
  assert.deepEqual(page.requests, [address]);

  const saved = await visit(onDisk("figure.html"), { offline: true });
  await assertLayers(saved);
  assert.deepEqual(saved.requests, [onDisk("figure.html")]);
  assert.ok(!(await saved.content()).includes(alone), "the author's folder stays private");
});

for (const [notes, count] of [["notes.html", 6], ["mixtures.html", 7]]) {
  test(`${notes} has ${count} figures that solve, and equations in MathML`, async () => {
    const page = await visit(notes, { viewport: { width: 320, height: 700 } });
    const figures = await page.locator("twoscale-demo").all();
    assert.equal(figures.length, count);
    for (const figure of figures) {
      await figure.scrollIntoViewIfNeeded();
      await solved(figure);
    }
    assert.equal(await page.locator('section:has(math[display="block"])').count(), count);
    assert.doesNotMatch(await page.locator("body").innerText(), /[$\\]/);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
    assert.deepEqual(page.requests, [notes, "twoscale-embed.js"]);
  });
}
