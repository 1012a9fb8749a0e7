// Users' own materials in the workbench: images, meshes and shapes.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import axe from "axe-core";
import { noise, png, strips } from "./pictures.mjs";
import { assertClose, number, workbench } from "./workbench.mjs";

const open = await workbench();
const plain = { view: "cell", problem: { title: "Mine", material: { A: 3 }, cell: { h: "epsilon/8" } } };
/** Upright layers: a white quarter on the left, and black. */
const layers = png(16, 16, (column) => (column < 4 ? 255 : 0));
const LAYERED = [1 / (0.75 + 0.25 / 10), 0, 0, 0.75 + 0.25 * 10];

const fixture = (name) => readFileSync(new URL(`../fixtures/images/${name}`, import.meta.url));

async function dragBy(reader, locator, across, down) {
  await locator.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await locator.boundingBox();
  await dragFrom(reader, x + width / 2, y + height / 2, across, down);
}

async function dragFrom({ page }, x, y, across, down) {
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + across, y + down, { steps: 2 });
  await page.mouse.up();
}

async function assertAccessible({ page }, selector) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate((selector) => globalThis.axe.run(selector), selector);
  assert.deepEqual(violations.filter(({ impact }) => ["serious", "critical"].includes(impact)).map(({ id, nodes }) => `${id}: ${nodes[0].html}`), []);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth), 0);
}

test("a dropped image shows its phases, waits, and is then bounded", async () => {
  const reader = await open(plain, { viewport: { width: 320, height: 700 } });
  await reader.solved();
  await reader.drop("layers.dat", layers);
  await reader.shares([75, 25]);
  await reader.field("Phase 2").fill("-1");
  await reader.page.locator(".phases .error", { hasText: "positive" }).waitFor();
  await reader.field("Phase 2").fill("10");
  await reader.phase("waiting");
  await reader.press("Solve");
  await reader.solved();
  const [upper, lower, voigt, reuss] = await Promise.all(["upper", "lower", "voigt", "reuss"].map((row) => reader.matrix(row)));
  assert.ok([0, 3].every((entry) => lower[entry] <= LAYERED[entry] && LAYERED[entry] <= upper[entry]), `${lower} to ${upper}`);
  assertClose([upper, lower].flat(), [LAYERED, LAYERED].flat(), 0.01);
  assertClose([reuss[0], voigt[3]], [LAYERED[0], LAYERED[3]], 0.01);
  const traces = await Promise.all(["hs-lower", "hs-upper"].map(async (row) => (await reader.rows(row))[0][1]));
  assertClose(traces, [1 + 0.25 / (1 / 9 + 0.75 / 2), 10 + 0.75 / (-1 / 9 + 0.25 / 20)], 0.01);
  assert.match(await reader.panel("bounds").textContent(), /picture tiled/);
  assert.match(await reader.panel("matrix").locator(".warnings").first().textContent(), /quadrants.*take a larger one/);
  assert.match(await reader.page.textContent(".advice"), /^The picture’s size matters more/);
  assert.equal(await reader.page.locator(".budget .main").count(), 0);
  await assertAccessible(reader, "main");

  await reader.field("Phase 1").fill("0.00001");
  await reader.panel("bounds").getByText(/Phase 1 is like a pore/).waitFor();
  await reader.panel("coefficient").getByText("from 1e-5 to 10").waitFor();
  assert.doesNotMatch(await reader.panel("bounds").textContent(), /e-\d+%/);

  // What is left conducts along its layers only.
  await reader.press("Make phase 1 a pore");
  assert.equal(await reader.field("Phase 1").inputValue(), "0");
  await reader.page.locator(".warnings").getByText(/connect/).first().waitFor();
  await reader.solved();
  assertClose(await reader.matrix("limit"), [0, 0, 0, 0.25 * 10], 1e-3);
});

test("a crop is dragged or typed, a scale bar is cropped off, and a threshold parts the greys", async () => {
  const reader = await open(plain);
  await reader.drop("layers.png", layers);
  await reader.shares([75, 25]);
  const { width } = await reader.page.locator(".picture").boundingBox();
  await dragBy(reader, reader.field("The crop’s lower right corner"), -width / 2, -width / 4);
  await reader.shares([50, 50]);
  await reader.field("Move the crop").press("ArrowRight");
  await reader.shares([62.5, 37.5]);
  assert.deepEqual((await reader.problem()).material.crop, [1, 0, 8, 12]);

  const isBar = (column, row) => row >= 108 && row < 112 && column >= 70 && column < 110;
  await reader.drop("micrograph.png", png(120, 120, (column, row) => (row < 100 ? 60 + ((column + 7 * row) % 120) : isBar(column, row) ? 255 : 0)));
  await reader.press("Crop it off");
  await reader.page.getByText("120 × 100 pixels").waitFor();
  // The automatic mesh has a square a pixel.
  await reader.page.waitForFunction(() => document.querySelector('[data-key="cell.h"] input').value === "-7");
  await reader.field("Grey threshold, slider").fill("89");
  await reader.shares([25, 75]);
  assert.deepEqual(await reader.page.locator(".phases .about").allTextContents(), ["25% greys up to 89", "75% greys above 89"]);
  await reader.field("Number of phases").selectOption("3");
  await reader.field("Grey threshold, slider").waitFor({ state: "hidden" });
});

test("a turned picture is cropped as it is shown, and its oblong pixels are drawn so", async () => {
  const reader = await open(plain, { viewport: { width: 360, height: 700 } });
  const aspect = async () => {
    const { width, height } = await reader.page.locator(".picture").boundingBox();
    return width / height;
  };
  // It is stored as 24 × 20 pixels, and shown a quarter turn clockwise. Its left edge, which is light, is then on top.
  await reader.drop("turned.tif", fixture("turned-oblong.tif"));
  await reader.shares([56.25, 43.75]);
  assertClose([await aspect()], [20 / 24], 0.01);
  const { width, height } = await reader.page.locator(".picture").boundingBox();
  await dragBy(reader, reader.field("The crop’s lower right corner"), -width / 2, -height / 4);
  await reader.page.getByText("10 × 18 pixels").waitFor();
  assert.deepEqual((await reader.problem()).material.crop, [0, 10, 18, 10]);

  await reader.press("Use that");
  await reader.page.getByText("The file says").waitFor({ state: "detached" });
  assert.deepEqual((await reader.problem()).material.spacing, [1, 2]);
  assertClose([await aspect()], [40 / 24], 0.01);
  await assertAccessible(reader, ".specimen");
  await reader.field("A pixel’s width and height, x1").fill("-1");
  await reader.page.locator(".spacing .error", { hasText: "positive" }).waitFor();
  assert.equal(await reader.field("A pixel’s width and height, x1").getAttribute("aria-invalid"), "true");
});

test("bitmaps, Netpbm files and arrays are known by their content, and a stack is said to be one", async () => {
  const reader = await open(plain);
  for (const name of ["runs.bmp", "text.pbm", "stack-fortran.npy"]) {
    await reader.drop(`${name}.dat`, fixture(name));
    await reader.page.getByRole("heading", { name }).waitFor();
    if (name.startsWith("stack")) await reader.press("Use its first slice");
    await reader.shares([56.25, 43.75]);
  }
  await reader.page.locator(".specimen").getByText("a stack of 3 slices").waitFor();
  assert.ok(await reader.page.locator(".spacing").isHidden());
});

test("a large image survives a reload, and is shared as a file that holds it", async () => {
  const grain = noise(60);
  const image = png(1400, 1200, (column) => grain() + (column < 350 ? 190 : 0));
  assert.ok(image.length > 2 ** 20);
  const reader = await open(plain, { isFresh: true });
  await reader.solved();
  const address = await reader.addressAfter(() => reader.drop("grainy.png", image));
  assert.ok(address.length < 1000);
  await reader.page.reload();
  await reader.shares([75, 25]);
  await reader.page.getByText("The problem file", { exact: true }).click();
  await reader.field("The problem file").fill((await reader.field("The problem file").inputValue()).replace('"grainy"', '"Renamed"'));
  await reader.page.getByRole("heading", { name: "Renamed" }).waitFor();
  await reader.press("Copy link");
  const saved = await reader.download(() => reader.press("Save as a file"));
  assert.ok(Buffer.from(JSON.parse(saved.bytes).material.image.split(",")[1], "base64").equals(image));

  const elsewhere = await open();
  await elsewhere.page.goto(address);
  await elsewhere.notice("Open the saved problem file");
});

test("a mesh is a period or a domain", async () => {
  const reader = await open(plain);
  await reader.drop("strips.msh", strips());
  await reader.shares([75, 25]);
  assert.deepEqual(await reader.page.locator(".phases .about").allTextContents(), ["75% bulk <b>", "25% strip"]);
  await reader.press("Solve");
  await reader.solved();
  assertClose(await reader.matrix("limit"), LAYERED, 0.01);

  await reader.press("Use as the domain");
  await reader.field("Side inlet: condition").selectOption("value");
  await reader.field("Side inlet: formula").fill("1");
  await reader.field("Side rest: condition").selectOption("flux");
  await reader.solved();
  // All of the source, 1 over an area of 16, leaves through the one side with a value.
  assertClose(number(await reader.page.locator("tr", { hasText: "inlet" }).locator("td").first().textContent()), -16, 1e-3);
  assert.equal((await reader.problem()).material.A, 3);
});

test("meshes of FreeFEM and Medit are known by their content, and an inner curve takes a value", async () => {
  const reader = await open(plain);
  for (const name of ["layers-meshio.meshb", "layers-freefem.mesh", "layers-freefem.msh"]) {
    const nameless = name.replace(".", "-");
    await reader.drop(nameless, readFileSync(new URL(`../fixtures/meshes/${name}`, import.meta.url)));
    await reader.notice(`${nameless} is now one period`);
    await reader.shares([50, 50]);
  }
  await reader.press("Use as the domain");
  assert.equal(await reader.field("Side 5: formula").getAttribute("placeholder"), "inside, free");
  await reader.field("Side 5: condition").selectOption("value");
  await reader.solved();
  assert.deepEqual((await reader.problem()).macro.boundary[5], { value: 0 });
});

test("a problem is dropped with its files, and every refusal leaves the work as it was", async () => {
  const reader = await open(plain);
  await reader.solved();
  const phases = '[{ "color": "#000000", "A": 1 }, { "color": "#ffffff", "A": 10 }]';
  const problem = `// Mine\n{ "material": { "image": "scans\\\\Layers.PNG", "phases": ${phases} }, "cell": { "h": "epsilon/16" }, }`;
  const address = reader.page.url();
  for (const [files, words] of [
    [["p.json", problem], /material\.image.*together with the problem/],
    [["cut.png", layers.subarray(0, 50)], /cut\.png was not opened\. material\.image/],
    [["cut.msh", strips().slice(0, 150)], /cut\.msh was not opened/],
    [["a.png", layers, "b.msh", strips()], /one problem file or mesh at a time/],
  ]) {
    await reader.drop(...files);
    await reader.notice(words);
    assert.deepEqual([reader.page.url(), await reader.problem(), await reader.matrix()], [address, plain.problem, [3, 0, 0, 3]]);
  }
  await reader.drop("layers.png", layers, "p.json", problem);
  await reader.shares([75, 25]);
  await reader.solvedAtAnyCost();
  assertClose(await reader.matrix(), LAYERED, 1e-5);
});

test("shapes are added, dragged and moved by keys, and keep their formulas", async () => {
  const reader = await open({ view: "cell", problem: { ...plain.problem, parameters: { shift: 0.1 }, material: { A: 1 } } });
  await reader.solved();
  await reader.press("Add rectangle");
  await reader.field("Width, height, x1").fill("0.25");
  await reader.field("Width, height, x2").fill("1");
  await reader.solved();
  assertClose(await reader.matrix(), LAYERED, 1e-5);

  await reader.field("Centre of the shape, x1").fill("shift");
  const sketch = reader.page.locator(".sketch");
  await sketch.scrollIntoViewIfNeeded();
  const { x, y, width } = await sketch.boundingBox();
  await dragFrom(reader, x + 0.6 * width, y + 0.3 * width, -0.25 * width, 0);
  await reader.page.keyboard.press("Shift+ArrowUp");
  await reader.page.keyboard.press("ArrowRight");
  await dragBy(reader, sketch.locator("circle").first(), 0.125 * width, 0);
  const [shape] = (await reader.problem()).material.shapes;
  assert.deepEqual([shape.center, shape.size], [["(shift) + -0.24", 0.1], [0.5, 1]]);
  await reader.solved();
  assertClose(await reader.matrix(), [20 / 11, 0, 0, 5.5], 1e-5);
  await assertAccessible(reader, ".shapes");

  await reader.page.keyboard.press("Delete");
  assert.deepEqual((await reader.problem()).material, { A: 1 });
});
