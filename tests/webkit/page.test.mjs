// What WebKit does in its own way: the clipboard, images within SVG, and a limit on the history.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { inflateSync } from "node:zlib";
import { demo, html } from "../browser/host.mjs";
import { serveDist } from "../browser/launch.mjs";
import { link } from "../browser/workbench.mjs";
import { startWebKit } from "./driver.mjs";

const site = await serveDist({ "page.html": html(demo('preset="laminate" controls="k"')) });
after(site.close);
const { visit, evaluate, until, press } = await startWebKit();
const problem = { parameters: { k: { value: 10, min: 1, max: 500 } }, material: { A: "if(y1 < 0, 1, k)" }, cell: { h: "epsilon/4" } };
let visits = 0;

async function openWorkbench() {
  await visit(`${site.url}?${++visits}${link({ view: "cell", problem })}`);
  await until(() => Boolean(document.querySelector('[data-phase="solved"]')));
}

test("a figure solves", async () => {
  await visit(`${site.url}page.html`);
  const [[across]] = await until(() => document.querySelector("twoscale-demo").result?.effective);
  assert.ok(Math.abs(across - 20 / 11) < 1e-10, String(across));
});

test("Copy link copies", async () => {
  await openWorkbench();
  await press("Copy link");
  assert.equal(await until(() => /The link is copied|did not allow copying/.exec(document.body.innerText)?.[0]), "The link is copied");
});

test("150 quick edits stay within the history's limit, and the address has the last", async () => {
  await openWorkbench();
  await evaluate(() => {
    window.faults = [];
    for (const name of ["pushState", "replaceState"]) {
      const change = history[name].bind(history);
      history[name] = (...args) => {
        try {
          change(...args);
        } catch (error) {
          window.faults.push(error.message);
        }
      };
    }
    const field = document.querySelector('[aria-label="k"]');
    for (let k = 1; k <= 150; k++) {
      field.value = String(k);
      for (const type of ["input", "change"]) field.dispatchEvent(new Event(type, { bubbles: true }));
    }
  });
  const inAddress = async () => {
    const base64 = (await evaluate(() => location.hash)).slice("#v1.".length).replace(/Z(\d)/g, (_, index) => "Z+/"[index]);
    return JSON.parse(inflateSync(Buffer.from(base64, "base64"))).problem.parameters.k.value;
  };
  for (let tries = 0; tries < 100 && Number(await inAddress()) !== 150; tries++) await pause(200);
  assert.equal(Number(await inAddress()), 150);
  assert.deepEqual(await evaluate(() => window.faults), []);
});

test("the first still that is saved has its plots", async () => {
  await openWorkbench();
  await evaluate(() => {
    const create = URL.createObjectURL;
    URL.createObjectURL = (blob) => (blob.type === "image/png" ? ((window.still = blob), "#") : create(blob));
    HTMLAnchorElement.prototype.click = () => {};
  });
  await press("Embed");
  await press("Save image");
  await until(() => Boolean(window.still));
  const colored = await evaluate(async () => {
    const image = await createImageBitmap(window.still);
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    const { data } = context.getImageData(0, 0, image.width, image.height);
    return (4 * data.filter((red, at) => at % 4 === 0 && Math.abs(red - data[at + 2]) > 30).length) / data.length;
  });
  assert.ok(colored > 0.1, String(colored));
});
