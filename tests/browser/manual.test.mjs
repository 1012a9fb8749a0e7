// The manual, as it is built into dist/.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import axe from "axe-core";
import { dist, root } from "../../scripts/places.mjs";
import { host } from "./host.mjs";

const { visit } = await host();
const folder = join(dist, "manual");
const read = (name) => readFileSync(join(folder, name), "utf8");

test("every page of docs/ is in the manual, and every link leads to a file and a heading", () => {
  const pages = readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md")).map((name) => name.replace(/md$/, "html"));
  const broken = ["index.html", ...pages].flatMap((page) => {
    const addresses = Array.from(read(page).matchAll(/<(?:a|img|link) [^>]*?(?:href|src)="(?![a-z]+:)([^"]*)"/g), ([, address]) => address);
    assert.ok(addresses.length > 3, page);
    const isSound = (address) => {
      const [file, anchor] = address.split("#");
      return existsSync(join(folder, file)) && (!anchor || read(file || page).includes(` id="${decodeURIComponent(anchor)}"`));
    };
    return addresses.filter((address) => !isSound(address)).map((address) => `${page}: ${address}`);
  });
  assert.deepEqual(broken, []);
});

test("the manual is read on a phone", async () => {
  const page = await visit("manual/index.html", { viewport: { width: 320, height: 700 } });
  await page.getByRole("link", { name: "Embedding" }).last().click();
  await page.getByRole("heading", { name: "The tag" }).waitFor();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
  await page.evaluate(axe.source);
  assert.deepEqual((await page.evaluate(() => window.axe.run())).violations.map(({ id }) => id), []);
});
