// Entering elastic problems, voids and mirrored pictures, in the workbench and in a figure.
import assert from "node:assert/strict";
import { test } from "node:test";
import { demo, html, solved } from "./host.mjs";
import { png, strips } from "./pictures.mjs";
import { assertClose, preset, workbench } from "./workbench.mjs";

const open = await workbench();
const cell = { h: "epsilon/4" };
/** Lamé's λ = 2 and μ = 1, in plane strain. */
const SOLID = [4, 2, 0, 2, 4, 0, 0, 0, 1];

const choose = (reader, label, option) => reader.field(label).selectOption({ label: option });
const isMarked = (reader, label) => reader.field(label).and(reader.page.locator('[aria-invalid="true"]')).waitFor();

test("the physics is switched there and back, over a reload and the history, and nothing typed is lost", async () => {
  const macro = { H: 0.5, coefficient: "periodic", source: "1 + x1", boundary: { left: { value: "x2" }, right: { flux: 2 } } };
  const problem = { material: { background: 2, shapes: [{ shape: "rectangle", size: [0.5, 2], A: [[3, 0], [0, 5]], name: "ply" }] }, macro };
  const reader = await open({ view: "macro", problem });
  await reader.addressAfter(() => choose(reader, "Physics", "elasticity"));
  await reader.solvedAtAnyCost();
  const proposed = await reader.problem();
  assert.deepEqual([proposed.material.background, proposed.material.shapes[0].C], [{ A: 2, C: { E: 2, nu: 0.3 } }, { E: 4, nu: 0.3 }]);
  assert.deepEqual(await Promise.all(["left", "right", "rest"].map((side) => reader.field(`Side ${side}: condition`).inputValue())), ["clamped", "free", "clamped"]);

  await choose(reader, "Side rest: condition", "–");
  await choose(reader, "Side left: condition", "roller, u1");
  await reader.page.locator('[data-key="macro.boundary"] .error', { hasText: /free to|move/ }).waitFor();
  await choose(reader, "Side bottom: condition", "roller, u2");
  await choose(reader, "Side right: condition", "traction");
  await reader.field("Side right: t1").fill("x2");
  await reader.field("Body force, x1").fill("3");
  await reader.solvedAtAnyCost();
  const loaded = (await reader.problem()).macro;
  assert.deepEqual([loaded.source, loaded.boundary], [[3, -1], { left: { u1: 0 }, right: { traction: ["x2", 0] }, bottom: { u2: 0 } }]);

  await choose(reader, "Physics", "conduction");
  assert.deepEqual(await reader.problem(), problem);
  await reader.addressAfter(() => reader.field("Background").fill("7"));
  await reader.page.reload();
  await reader.addressAfter(() => choose(reader, "Physics", "elasticity"));
  assert.deepEqual((await reader.problem()).macro, loaded);
  await reader.page.goBack();
  assert.equal(await reader.field("Source").inputValue(), "1 + x1");
});

test("an example comes back whole, unless its stiffness was edited", async () => {
  const reader = await open({ view: "cell", problem: preset("laminate") });
  for (const physics of ["elasticity", "conduction"]) await choose(reader, "Physics", physics);
  assert.deepEqual(await reader.problem(), preset("laminate"));
  await choose(reader, "Physics", "elasticity");
  await reader.field("Stiffness, Poisson’s ratio").fill("0.1");
  await choose(reader, "Physics", "conduction");
  const { material, physics } = await reader.problem();
  assert.deepEqual([physics, material.C], ["scalar", { E: preset("laminate").material.A, nu: 0.1 }]);
});

test("every notation gives the same solid, and a refusal marks its field", async () => {
  const C = { lambda: "2*k", mu: "k" };
  const reader = await open({ view: "cell", problem: { parameters: { k: 1 }, material: { C }, cell } });
  for (const notation of ["E and ν", "K and G", "matrix", "λ and μ"]) {
    await choose(reader, "Stiffness: given by", notation);
    await reader.solved();
    assertClose(await reader.matrix(), SOLID, 1e-5);
  }
  assert.deepEqual((await reader.problem()).material.C, C);

  await reader.field("Stiffness, Lamé’s λ").fill("2");
  await reader.field("Stiffness, Lamé’s μ").fill("1");
  await choose(reader, "Plane", "stress");
  await choose(reader, "Stiffness: given by", "matrix");
  assert.deepEqual((await reader.problem()).material.C, [[3, 1, 0], [1, 3, 0], [0, 0, 1]]);
  await reader.field("Stiffness, entry 12").fill("9");
  await reader.page.locator('[data-key="material.C"] .error', { hasText: "definite" }).waitFor();
  await reader.field("Stiffness, entry 12").fill("0.75");
  await choose(reader, "Stiffness: given by", "E and ν");
  await reader.field("Stiffness, Poisson’s ratio").fill("0.5");
  await isMarked(reader, "Stiffness, Poisson’s ratio");
  await reader.field("Stiffness, Poisson’s ratio").fill("0");

  await choose(reader, "Plane", "strain");
  await choose(reader, "Mean strain", "custom");
  await reader.field("Mean strain, entry 12").fill("0.5");
  for (const strain of ["dilation", "custom"]) await choose(reader, "Mean strain", strain);
  await choose(reader, "Dimensions", "3");
  await reader.solved();
  assert.deepEqual((await reader.problem()).cell.strain, [1, 0, 0, 0, 0, 0.5]);
});

test("a shape in elasticity becomes a pore, which a free cell makes way for, and a missing C is marked", async () => {
  const reader = await open({ view: "cell", problem: { material: { C: { E: 2, nu: 0 } }, cell: { ...cell, boundary: "free" } } });
  await reader.press("Add rectangle");
  await reader.field("Width, height, x1").fill("2");
  await reader.field("Inside the shape: name").fill("slit");
  await reader.press("Make the shape a pore");
  await reader.notice("neither free nor weighted");
  await reader.solved();
  assertClose(await reader.matrix(), [0.75 * 2, 0, 0, 0, 0, 0, 0, 0, 0], 1e-5);
  await choose(reader, "Physics", "conduction");
  await reader.solved();
  assertClose(await reader.matrix(), [0.75 * 2, 0, 0, 0], 1e-5);
  await choose(reader, "Physics", "elasticity");
  await reader.press("Make the shape a pore");
  const [{ C, name }] = (await reader.problem()).material.shapes;
  assert.deepEqual([C, name], [{ E: 10, nu: 0.3 }, "slit"]);

  const lacking = await open({ view: "cell", problem: { physics: "elasticity", material: { background: 3, packing: { count: 1, fraction: 0.2, C: 0 } }, cell } });
  await isMarked(lacking, "Background, Young’s modulus");
  await lacking.field("Background, Young’s modulus").fill("5");
  await isMarked(lacking, "Background, Poisson’s ratio");
  assert.equal((await lacking.problem()).material.background.A, 3);
});

test("dropped files stay in elasticity, and a picture that is no period is mirrored in one click", async () => {
  const reader = await open({ view: "cell", problem: { plane: "stress", material: { C: { E: 2, nu: 0 } }, cell } }, { viewport: { width: 360, height: 700 } });
  await reader.drop("wedge.png", png(16, 16, (column, row) => (column < row ? 255 : 0)));
  await reader.press("Mirror it");
  await reader.page.locator(".specimen").getByText("with their three reflections").waitFor();
  await reader.field("Phase 2: name").fill("grain");
  await reader.field("Grey threshold, slider").fill("40");
  const { plane, material } = await reader.problem();
  assert.deepEqual([plane, material.tiling, material.phases.map(({ C, name }) => [C.E, name])], ["stress", "mirror", [[1, undefined], [10, "grain"]]]);
  assert.equal(await reader.page.evaluate(() => document.documentElement.scrollWidth - innerWidth), 0);
  await reader.press("Mirrored");
  await reader.page.getByRole("button", { name: "Mirror it" }).waitFor();
  assert.equal((await reader.problem()).material.tiling, undefined);

  await reader.drop("strips.msh", strips());
  await reader.shares([75, 25]);
  assert.deepEqual((await reader.problem()).material.phases.map(({ C }) => C.E), [1, 10]);

  // Without one triangle it no longer has a corner, and so looks like a part.
  await reader.drop("notched.msh", strips().replace("$Elements\n5\n", "$Elements\n4\n").replace("4 2 2 1 2 2 3 4\n", ""));
  await reader.press("Use as the period");
  await reader.page.locator(".specimen").getByText("leave of the box is a void").waitFor();
});

test("a figure offers the switch and the moduli, and the Embed dialog names them", async () => {
  const reader = await open({ view: "cell", problem: { material: { C: { lambda: 2, mu: 1 } }, cell } });
  await reader.press("Embed");
  const dialog = reader.page.getByRole("dialog");
  for (const name of ["Physics", "Stiffness"]) await dialog.getByRole("checkbox", { name, exact: true }).check();
  assert.match(await dialog.getByLabel("The snippet").inputValue(), /controls="physics material\.C"/);
  const figure = dialog.locator("twoscale-demo");
  const effective = async (tag) => {
    await solved(tag);
    return tag.evaluate(({ result }) => result.effective.flat());
  };
  await figure.scrollIntoViewIfNeeded();
  assertClose(await effective(figure), SOLID, 1e-9);
  await figure.getByLabel("Physics", { exact: true }).selectOption("conduction");
  await figure.getByLabel("Coefficient", { exact: true }).fill("3");
  assertClose(await effective(figure), [3, 0, 0, 3], 1e-9);

  // With ν = 0.3 in both layers, those of 1 and 10 have this shear modulus.
  await reader.page.evaluate((page) => (document.body.innerHTML = page), html(demo('preset="laminate" show="matrix"', { physics: "elasticity", cell }), ""));
  assertClose((await effective(reader.page.locator("twoscale-demo")))[8], 20 / 11 / 2.6, 1e-9);
});
