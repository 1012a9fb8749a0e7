// Each input takes what it should, and a fault in one is laid at that one.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { bentHalves, npy, pgm, png, strips } from "./pictures.mjs";
import { assertClose, workbench } from "./workbench.mjs";

const open = await workbench();
const problem = { material: { A: 3 }, cell: { h: "epsilon/4" }, macro: { H: "1/2" } };

test("a mesh domain has its own sides and the four of its box, whether they are set or not", async () => {
  const domain = { mesh: `data:;base64,${btoa(strips())}` };
  const reader = await open({ view: "macro", problem: { ...problem, macro: { domain, source: 0, boundary: { inlet: { value: 0 }, rest: { flux: 0 } } } } });
  await reader.solved();
  await reader.field("Side inlet: condition").selectOption("–");
  for (const side of ["bottom", "top"]) await reader.field(`Side ${side}: condition`).selectOption("value");
  await reader.field("Side top: formula").fill("1");
  await reader.solved();
  assert.deepEqual(await reader.page.locator(".sides span").allTextContents(), ["inlet", "left", "right", "bottom", "top", "rest"]);
  assertClose(await reader.value("fluxtop"), 3, 1e-6);
});

test("the shares of a mesh of second order follow its curved edges", async () => {
  const mesh = `data:;base64,${btoa(bentHalves())}`;
  const reader = await open({ view: "cell", problem: { material: { mesh, phases: [{ group: 1, A: 1 }, { group: 2, A: 2 }] } } });
  await reader.solvedAtAnyCost();
  await reader.shares([60, 40]);
});

test("a threshold has the data's own range, whatever its depth, and is no cause for a caution", async () => {
  const reader = await open({ view: "cell", problem });
  // Each is a ramp of 100 levels, a pixel each.
  const ramps = [
    ["8-bit.png", png(10, 10, (column, row) => 100 + 10 * row + column), ["100", "199"], "129"],
    ["12-bit.pgm", pgm(10, 10, (pixel) => 3000 + pixel), ["3000", "3099"], "3029"],
    ["float.npy", npy(10, 10, (pixel) => -0.05 + pixel / 1000), ["−0.05", "0.049"], "-0.0205"],
  ];
  for (const [name, file, range, level] of ramps) {
    await reader.drop(name, file);
    await reader.page.getByRole("img", { name: `The histogram of the greys, from ${range[0]} to ${range[1]}` }).waitFor();
    await reader.field("Grey threshold").fill(level);
    await reader.field("Grey threshold").press("Enter");
    await reader.shares([30, 70]);
    await reader.field("Grey threshold, slider").press(name === "float.npy" ? "Home" : "ArrowRight");
    await reader.shares(name === "float.npy" ? [1, 99] : [31, 69]);
    assert.deepEqual((await reader.problem()).material.phases.map(({ A }) => A), [1, 10]);
    await reader.press("Solve");
    await reader.solved();
    assert.doesNotMatch(await reader.page.textContent("main"), /nearest phase|resemble/, name);
  }
  await reader.field("Grey threshold").fill("0,02");
  await reader.field("Grey threshold").press("Enter");
  assert.match(await reader.page.textContent(".threshold .error"), /must be a number from −0.05/);

  await reader.drop(...ramps[0].slice(0, 2));
  await reader.page.getByRole("heading", { name: "8-bit" }).waitFor();
  await reader.addressAfter(() => reader.field("Number of phases").selectOption("3"));
  await reader.page.reload();
  await reader.solvedAtAnyCost();
  assert.equal((await reader.problem()).material.phases.length, 3);
  assert.doesNotMatch(await reader.page.textContent("main"), /nearest phase|resemble/, "clusters");

  // A segmented picture whose colours are not the phases' is still worth a word.
  const image = `data:;base64,${readFileSync(new URL("../fixtures/images/text.pbm", import.meta.url)).toString("base64")}`;
  await reader.drop("off.json", JSON.stringify({ material: { image, phases: [{ color: "#222222", A: 1 }, { color: "#cccccc", A: 2 }] } }));
  await reader.page.getByText(/100% of the pixels.*nearest phase/).waitFor();
});

test("the keyboard reaches the fields of every shape", async () => {
  const shapes = [0.1, 0.15, 0.2].map((radius, index) => ({ shape: "disc", center: [index / 3, 0], radius, A: 2 }));
  const reader = await open({ view: "cell", problem: { ...problem, material: { background: 1, shapes } } });
  await reader.page.locator(".sketch path").first().focus();
  for (const key of ["Tab", "ArrowDown", "Tab", "Tab", "Tab", "Tab"]) await reader.page.keyboard.press(key);
  assert.deepEqual(await reader.page.evaluate(() => [document.activeElement.ariaLabel, document.activeElement.value]), ["Radius", "0.15"]);
});

test("a typo in a study's values marks them, and a decimal comma is not read as two values", async () => {
  const reader = await open({ view: "study", problem: { ...problem, study: { columns: { "cell.delta": ["epsilon"] } } } });
  const marked = () => reader.page.locator('[aria-invalid="true"]').evaluateAll((fields) => fields.map(({ ariaLabel }) => ariaLabel));
  for (const typo of ["epsilom", "0,5"]) {
    await reader.field("Columns: values").fill(typo);
    await reader.phase("failed");
    assert.deepEqual(await marked(), ["Columns: values"]);
  }
  assert.match(await reader.status(), /0\.5/);
  await reader.field("Cell size").fill("(");
  await reader.phase("failed");
  assert.deepEqual(await marked(), ["Cell size"]);

  for (const [text, list] of [["0,5, 1", ["0,5", 1]], ["1,2,3", [1, 2, 3]], ["1,0.5", [1, 0.5]], ["1/4,1/8", ["1/4", "1/8"]], ["max(1,2), 3", ["max(1,2)", 3]]]) {
    await reader.field("Columns: values").fill(text);
    assert.deepEqual((await reader.problem()).study.columns["cell.delta"], list);
  }
  for (const [text, list] of [["(0,1), (1,0)", [[0, 1], [1, 0]]], ["(0,5, 0,25)", [["0,5", "0,25"]]], ["0, 5", [[0, 5]]]]) {
    await reader.field("Centres").fill(text);
    assert.deepEqual((await reader.problem()).study.centers, list);
  }
});

test("a half-typed probe stops only the views that have that field", async () => {
  const reader = await open({ view: "macro", problem: { ...problem, epsilon: 0.5 } });
  await reader.field("Probes").fill("(0.5,");
  for (const view of ["Comparison", "Large scale"]) {
    await reader.press(view);
    await reader.phase("failed");
    assert.equal(await reader.field("Probes").getAttribute("aria-invalid"), "true");
  }
  for (const view of ["On a line", "Cell", "Limit", "Size effect"]) {
    await reader.press(view);
    await reader.solved();
  }
  assert.deepEqual((await reader.problem()).macro.probes, ["(0.5,"]);
});

test("a double click on Solve solves, and the footer keeps clear of the inputs", async () => {
  const endless = { material: { A: "2 + x1*x2 + sin(2*pi*y1)" }, epsilon: 0.001, macro: { H: "1/256" } };
  const reader = await open({ view: "macro", problem: endless });
  const { page } = reader;
  await reader.phase("waiting");
  await page.getByRole("button", { name: "Solve", exact: true }).dblclick();
  assert.equal(await reader.status(), "Solving…");
  await reader.press("Stop");
  await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
  const [footer, inputs] = await Promise.all(["footer", "aside"].map((selector) => page.locator(selector).boundingBox()));
  assert.ok(footer.x + footer.width <= inputs.x);
});
