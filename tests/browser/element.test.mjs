// What a tag can ask for, and what scripts can do with it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertLayers, demo, host, html, LAYERS, SCRIPT, solved } from "./host.mjs";
import { assertClose, link, preset } from "./workbench.mjs";

const { open, url } = await host();
const listen = () => {
  window.heard = [];
  for (const type of ["twoscale-result", "twoscale-error"]) document.addEventListener(type, ({ detail }) => window.heard.push({ type, detail }));
};
const problemOf = (figure) => figure.evaluate(({ problem }) => problem);
const shown = (figure, selector, name) => figure.locator(selector).evaluateAll((all, name) => all.map(({ dataset }) => dataset[name]), name);

test("controls and show choose the inputs and panels, and the link carries an edit to the workbench", async () => {
  const tags = ['preset="laminate" controls="k, cell.boundary" show="matrix flux" choices="flux.component=flux22"', 'preset="laminate" controls="all"', 'preset="laminate"'];
  const page = await open(html(tags.map((attributes) => demo(attributes)).join("")));
  const [few, all, none] = await page.locator("twoscale-demo").all();
  await solved(few);
  assert.deepEqual(await shown(few, ".panel", "panel"), ["matrix", "flux"]);
  assert.deepEqual(await shown(few, ".input", "key"), ["parameters.k.value", "cell.boundary"]);
  assert.ok((await shown(all, ".input", "key")).includes("material.A"));
  assert.deepEqual(await shown(none, ".input", "key"), []);

  const anchor = few.getByRole("link");
  const first = await anchor.getAttribute("href");
  await few.getByLabel("k", { exact: true }).fill("3");
  await few.locator(`a:not([href="${first}"])`).waitFor();
  await solved(few);
  assertClose(await few.evaluate(({ result }) => result.effective.flat()), [1.5, 0, 0, 2], 1e-10);
  const [workbench] = await Promise.all([page.context().waitForEvent("page"), anchor.click()]);
  await workbench.locator('[data-row="effective"]', { hasText: "1.50000" }).waitFor();
  assert.equal(await workbench.getByLabel("The flux: component").inputValue(), "flux22");
  assert.ok(workbench.url().startsWith(`${url}twoscale.html#v1.`));
});

test("inline JSON overrides a preset or a link, key by key", async () => {
  const [laminate, layered] = [preset("laminate"), preset("layered")];
  const state = link({ view: "macro", problem: laminate });
  const page = await open(html([
    demo('preset="laminate"', '{ "parameters": { "k": 4 }, /* "}" */ "cell": { "boundary": "free" }, "study": null, } // done'),
    demo('preset="layered"', { iota: 0.01, material: { A: 2 }, study: { rows: { epsilon: [1] } } }),
    demo(`state="https://example.org/${state}" workbench="bench/"`, { macro: { H: 0.5 } }),
  ].join("")));
  const [first, second, third] = await page.locator("twoscale-demo").all();
  await third.locator('.stage[data-view="macro"] a[href^="bench/#v1."]').waitFor();
  const { parameters, cell, study, material } = await problemOf(first);
  assert.deepEqual([parameters.k, cell, study], [{ ...laminate.parameters.k, value: 4 }, { ...laminate.cell, boundary: "free" }, undefined]);
  assert.deepEqual(material, laminate.material);
  // γ cannot stand beside ι, and the preset's closed form is not that of another material.
  const changed = await problemOf(second);
  assert.deepEqual([changed.gamma, changed.material, changed.study], [undefined, { A: 2 }, { ...layered.study, rows: { epsilon: [1] } }]);
  assert.deepEqual((await problemOf(third)).macro, { ...laminate.macro, H: 0.5 });
});

test("a wrong tag says what is wrong, as text, and fires an error", async () => {
  const wrong = [
    [demo('view="cel"'), /view: there is no “cel”.*size-effect/],
    [demo('preset="<img src=x>"'), /preset: there is no “<img”/],
    [demo('preset="laminate" controls="gama"'), /controls: there is no “gama”.* k, /],
    [demo('controls="h"'), /Did you mean cell\.h or macro\.H/],
    [demo('choices="flux.component=flux2"'), /choices: there is no “flux2”.*flux21/],
    [demo("", undefined, '{ "material": { "A": 2 } }'), /Put the problem inside/],
    [demo("", { epsilon: 0.25 }), /material: it is missing/],
    [demo('show="fluxes"'), /no panel “fluxes”/],
    [demo('state="v1.abc"'), /damaged/],
    [demo("", '{ "material": '), /not JSON/],
    [demo("", '{ "cell": { "h": 1, "h": 2 } }'), /cell\.h: this key is given twice/],
    [demo('loading="eager"', { material: { A: "<b>1</b>" } }), /material\.A: /],
    ["<twoscale-demo /><h2>The next section</h2>", /not closed/],
  ];
  const page = await open(html(wrong.map(([tag]) => tag).join("")), { before: listen });
  await page.waitForFunction((count) => window.heard.length === count, wrong.length);
  const messages = await page.locator(".fault, .message").allTextContents();
  wrong.forEach(([, message], index) => assert.match(messages[index], message));
  assert.ok(await page.getByText("The next section").isVisible());
  assert.equal(await page.locator("img, b").count(), 0);
});

test("scripts set the problem, read the result and hear of both; an error keeps the last result", async () => {
  const early = '<script>document.querySelector("twoscale-demo").problem = { material: { A: 7 } };</script>';
  const page = await open(html(demo('preset="bumps" show="matrix"') + early), { before: listen });
  const figure = page.locator("twoscale-demo");
  const next = async (action, count) => {
    await figure.evaluate(action);
    await page.waitForFunction((count) => window.heard.length === count, count);
    return figure.evaluate(({ result }) => [window.heard.at(-1).type, window.heard.at(-1).detail.path, +result.effective[0][0].toFixed(9)]);
  };
  assert.deepEqual(await next(() => {}, 1), ["twoscale-result", undefined, 7]);
  assert.deepEqual(await next((tag) => (tag.problem = '{ "material": { "A": 3 } }'), 2), ["twoscale-result", undefined, 3]);
  assert.deepEqual(await next((tag) => document.body.prepend(tag), 3), ["twoscale-result", undefined, 3]);
  assert.deepEqual(await next((tag) => (tag.problem = { ...tag.problem, epsilon: -1 }), 4), ["twoscale-error", "epsilon", 3]);
  assert.deepEqual(await next((tag) => tag.setAttribute("preset", "laminate"), 5), ["twoscale-result", undefined, 1.818181818]);
});

test("the script may be loaded early, twice, and by a page in another encoding", async () => {
  const page = await open(html(LAYERS, SCRIPT.replace(" defer", "").repeat(2)));
  await assertLayers(page);
  assert.match(await (await fetch(`${url}twoscale-embed.js`)).text(), /^[^\x80-\uffff]*$/);
});

test("the line view shows the closed forms, and its sliders move ε and ι", async () => {
  const page = await open(html(demo('view="line" preset="rod" controls="epsilon iota"', { iota: 0 })));
  const figure = page.locator("twoscale-demo");
  const reading = async (name) => parseFloat(/[\d.]+(e-\d+)?/.exec(await figure.locator(`[data-reading="${name}"]`).textContent()));
  await solved(figure);
  assertClose(await reading("effective"), 20 / 11, 1e-5);
  const gap = await reading("gap");
  await figure.getByLabel("Period, slider").press("ArrowLeft");
  await solved(figure);
  assertClose((await reading("gap")) / gap, 0.5, 0.08);
  await figure.getByLabel("Internal length, slider").fill("-2.5");
  await solved(figure);
  // The rod starts in its soft phase, where a = 1.
  assertClose(await reading("layer"), 0.0032, 1e-6);
  assert.equal(await figure.evaluate(({ result }) => result.fineSlope[0]), 0);
});
