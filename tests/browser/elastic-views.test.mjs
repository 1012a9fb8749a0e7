// The views in elasticity and with voids, against closed forms.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertClose, number, preset, workbench } from "./workbench.mjs";

const open = await workbench();
const PHONE = { viewport: { width: 360, height: 740 } };

/** Equal layers across x1, in which λ = μ is 1 and 4. */
const layers = {
  material: { background: { name: "<b>$soft$</b>", C: { lambda: 1, mu: 1 } }, shapes: [{ shape: "rectangle", size: [0.5, 1], C: { lambda: 4, mu: 4 } }] },
  epsilon: 1,
  cell: { h: 0.25, strain: [0.01, 0, 0] },
};
/** Backus's stiffness of them, and its constants in plane strain. */
const [C11, C12, C22, C33] = [4.8, 1.6, 7.2, 1.6];
const BACKUS = [C11, C12, 0, C12, C22, 0, 0, 0, C33];
const CONSTANTS = { E1: C11 - C12 ** 2 / C22, E2: C22 - C12 ** 2 / C11, G12: C33, nu12: C12 / C22, nu21: C12 / C11 };

/** A uniform sheet on rollers, pulled to the right by a stress of 2. */
const pulled = {
  material: { C: { E: 100, nu: 0.25 } },
  plane: "stress",
  epsilon: 0.25,
  cell: { h: "epsilon/4" },
  macro: { H: 0.5, source: [0, 0], boundary: { left: { u1: 0 }, bottom: { u2: 0 }, right: { traction: [2, 0] } }, probes: [[1, 1]] },
  direct: { h: 0.125 },
};

const constantsIn = (reader) => Promise.all(Object.keys(CONSTANTS).map((name) => reader.value(name)));
const shownPanels = (reader) => reader.page.locator("[data-panel]:visible").evaluateAll((panels) => panels.map(({ dataset }) => dataset.panel));
const cells = (reader, row) => reader.page.locator(`[data-row="${row}"] td`).allTextContents();

async function goTo(reader, title) {
  await reader.page.locator("nav").getByText(title).click();
  await reader.solvedAtAnyCost();
}

/** How opaque a field's picture is at a place of its square. */
function opacity(reader, panel, across, up) {
  const read = (canvas, [across, up]) => canvas.getContext("2d").getImageData(40 + across * (canvas.width - 48), 6 + (1 - up) * (canvas.width - 48), 1, 1).data[3];
  return reader.panel(panel).locator("canvas").evaluate(read, [across, up]);
}

test("an elastic cell has its stiffness, constants and stresses, and is drawn deformed", async () => {
  const reader = await open({ view: "cell", problem: layers });
  await reader.solved();
  assert.deepEqual(await shownPanels(reader), ["coefficient", "deformed", "constants", "matrix", "directions", "peaks", "setting"]);
  assertClose(await reader.matrix(), BACKUS, 1e-5);
  assertClose(await constantsIn(reader), Object.values(CONSTANTS), 5e-3);
  assert.match(await reader.panel("matrix").innerText(), /Voigt’s order 11, 22, 12/);
  assert.match(await reader.panel("directions").getByRole("img").getAttribute("aria-label"), /^Young’s modulus.* to 6\.667\.$/);
  // σ₁₁ is the same in both layers, and the other two normal stresses are a third of it.
  assertClose((await reader.rows("peak")).map(([stress]) => stress), [0.032, 0.032], 1e-5);
  assert.deepEqual((await reader.page.locator('[data-row="peak"] th').allTextContents()).toSorted(), ["<b>$soft$</b>", "Shape 1"]);

  // The cell's edge moves from 0.5 to 0.6, in a picture that reaches to 0.64.
  assert.equal(await reader.panel("deformed").locator(".load").textContent(), "e₁₁ = 0.01; displacements × 20");
  const at = (x) => 0.5 + x / 1.28;
  assert.deepEqual(await Promise.all([[0.58, 0], [0.62, 0], [0, 0.55]].map(([x1, x2]) => opacity(reader, "deformed", at(x1), at(x2)))), [255, 0, 0]);

  await reader.page.locator("nav").getByText("On a line").click();
  await reader.phase("failed");
  assert.match(await reader.status(), /no meaning in elasticity/);
  assert.deepEqual(await shownPanels(reader), []);
});

test("a change of physics changes the panels, the lists and what a pin can show", async () => {
  const reader = await open({ view: "cell", problem: { material: { A: "2 + sin(2*pi*y1)", C: { E: 5, nu: 0 } }, physics: "scalar", cell: { h: "epsilon/8" } } });
  await reader.solved();
  const list = reader.field("The coefficient: component");
  await list.selectOption("A22");
  await reader.press("Pin to compare");
  await reader.field("Physics").selectOption("elasticity");
  await reader.appears('.stage[data-physics="elasticity"]');
  await reader.solved();
  assert.deepEqual(await list.locator("option:enabled").allTextContents(), ["C₁₁", "C₁₂", "C₁₃", "C₂₂", "C₂₃", "C₃₃"]);
  assert.equal(await reader.panel("coefficient").locator(".readout").textContent(), "C₁₁ = 5 everywhere");
  assert.deepEqual(await reader.matrix("pinned"), []);
  assert.match(await reader.page.textContent(".pin-note"), /another physics/);

  await reader.field("Physics").selectOption("conduction");
  await reader.appears('[data-row="pinned"]');
  assert.equal(await list.inputValue(), "A22");
  assert.deepEqual(await shownPanels(reader), ["coefficient", "corrector", "matrix", "flux", "directions", "setting"]);
});

test("the elastic limit stands between its bounds, and its 6×6 matrix fits a phone", async () => {
  const reader = await open({ view: "limit", problem: layers }, PHONE);
  await reader.solvedAtAnyCost();
  assertClose(await reader.matrix("limit"), BACKUS, 1e-5);
  assertClose(await constantsIn(reader), Object.values(CONSTANTS), 1e-4);
  const moduli = await Promise.all(["reuss", "hs-lower", "mori-tanaka", "moduli", "hs-upper", "voigt"].map(async (name) => (await reader.rows(name))[0]));
  assertClose(moduli.map(([bulk]) => bulk), [3.2, 3.5, 3.5, (C11 + 2 * C12 + C22) / 4, 4, 5], 2e-4);
  assertClose(moduli[3][1], (C11 - 2 * C12 + C22 + 4 * C33) / 8, 2e-4);
  assert.match(await reader.panel("bounds").innerText(), /discs in <b>\$soft\$<\/b>\./);

  const whole = await open({ view: "cell", problem: { ...layers, dimension: 3, cell: { h: 0.25 } } }, PHONE);
  await whole.solved();
  assertClose((await whole.matrix()).filter((_, index) => index % 7 === 0), [C11, C22, C22, 2.5, C33, C33], 1e-4);
  assertClose(await whole.value("G23"), 2.5, 1e-9);
  const { x, width } = await whole.page.locator('[data-row="effective"] .matrix').boundingBox();
  assert.ok(x >= 0 && x + width <= 360, `the matrix runs from ${x} to ${x + width}`);
});

test("a modulus keeps only the digits that the error supports", async () => {
  const reader = await open({ view: "limit", problem: { material: { C: { E: "if(abs(y1) < 0.25, if(abs(y2) < 0.25, 1, 9), 9)", nu: 0.3 } }, cell: { h: "epsilon/4" } } });
  await reader.solvedAtAnyCost();
  const doubt = (await reader.value("error")) * Math.hypot(...(await reader.matrix("limit")));
  const [shear] = await cells(reader, "G12");
  const lastPlace = 10 ** -shear.split(".")[1].length;
  assert.ok(0.9 * doubt < lastPlace && lastPlace < 11 * doubt, `${shear} is in doubt by ${doubt}`);
});

test("voids are drawn empty, and the solid's reach, shares and tortuosity are given", async () => {
  const shapes = [{ shape: "rectangle", size: [1, 0.25], A: 2 }, { shape: "rectangle", center: [0, 0.375], size: [0.5, 0.125], A: 2 }];
  const reader = await open({ view: "limit", problem: { material: { background: 0, shapes }, cell: { h: "epsilon/8" } } });
  await reader.solvedAtAnyCost();
  assertClose(await reader.matrix("limit"), [0.5, 0, 0, 0], 1e-6);
  const facts = await Promise.all(["connects", "fraction", "isolated", "tortuosity"].map((row) => cells(reader, row)));
  assert.deepEqual([facts[0], facts[3][1]], [["only along x₁"], "no path"]);
  assertClose([facts[1][0], facts[2][0], facts[3][0]].map(number), [31.25, 6.25, 1.25], 0.051);
  assert.deepEqual([await opacity(reader, "coefficient", 0.5, 0.5), await opacity(reader, "coefficient", 0.5, 0.2)], [255, 0]);
  assert.doesNotMatch(await reader.page.innerText(".stage"), /NaN|Infinity/);
});

test("the body is drawn deformed with its forces, and the method and the comparison follow", async () => {
  const reader = await open({ view: "macro", problem: pulled });
  await reader.solved();
  const pairs = await Promise.all(["probe(1, 1)", "forceleft", "forceright", "forcebottom"].map((row) => cells(reader, row)));
  assert.deepEqual(pairs.flat(), ["(0.02, −0.005)", "(−2, 0)", "(2, 0)", "(0, 0)"]);
  assert.equal(await reader.panel("solution").locator(".load").textContent(), "displacements × 5");
  // The corner (1, 1) is drawn at (1.1, 0.975), and opens the cell of its place at rest.
  await reader.page.mouse.click(...(await reader.place("solution", 1.24 / 1.28, 1.115 / 1.28)));
  await reader.appears('.stage[data-view="cell"]');
  assert.deepEqual((await reader.problem()).cell.center, [1, 1]);

  await goTo(reader, "The method");
  assertClose(await reader.matrix(), [320 / 3, 80 / 3, 0, 80 / 3, 320 / 3, 0, 0, 0, 40], 1e-3);
  assert.equal(await reader.value("vertices"), 9);
  await goTo(reader, "Comparison");
  await reader.field("The direct solution: component").selectOption("direct2");
  await reader.panel("direct").getByText("u₂ from −0.005 to 0").waitFor();
  assertClose((await reader.rows("h1"))[0].slice(1), [0, 0], 1e-8);
});

test("the size effect of a stiffness has a curve for each of its entries", async () => {
  const reader = await open({ view: "size-effect", problem: { material: { C: { lambda: 0, mu: "2 + sin(2*pi*y1)" } } } });
  await reader.solved();
  assert.deepEqual((await reader.panel("matrix").locator("thead th").allTextContents()).slice(1), ["C₁₁", "C₂₂", "C₃₃"]);
  const curves = await reader.rows("ratio");
  assertClose([...curves[0], ...curves.at(-1)], [2 * Math.sqrt(3), 4, Math.sqrt(3), 4, 4, 2], 1e-3);
});

test("the published formulas stand beside their own honeycomb only", async () => {
  const reader = await open({ view: "cell", problem: preset("hexagons") });
  await reader.solved();
  for (const name of Object.keys(CONSTANTS)) {
    const [[computed, published]] = await reader.rows(name);
    assertClose(computed / published, 1, 0.04);
  }
  assert.match(await reader.panel("constants").innerText(), /Published: .*Gibson and Ashby/);
  await reader.field("Plane").selectOption("strain");
  await reader.panel("constants").getByText("In plane strain").waitFor();
  assert.equal((await cells(reader, "E1")).length, 1);
});
