// Each view, against a closed form.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertClose, number, preset, workbench } from "./workbench.mjs";

const open = await workbench();
/** Its harmonic mean is √3, and its arithmetic mean 2. */
const wave = { material: { A: "2 + sin(2*pi*y1)" }, epsilon: "1/8", cell: { h: "epsilon/8" } };

test("the macro view takes sides, probes, a polygon, a degree and a chosen solution", async () => {
  const problem = { material: { A: "if(y1 < 0, 1, 4)" }, cell: { h: "epsilon/4" }, macro: { H: "1/4", source: 0 } };
  const reader = await open({ view: "macro", problem });
  for (const [side, kind] of Object.entries({ left: "value", right: "value", rest: "flux" })) await reader.field(`Side ${side}: condition`).selectOption(kind);
  await reader.field("Side right: formula").fill("1 +");
  await reader.phase("failed");
  assert.equal(await reader.field("Side right: formula").getAttribute("aria-invalid"), "true");
  await reader.field("Side right: formula").fill("3");
  await reader.field("Probes").fill("(0.1, 0.7), (1/2, 0.2)");
  await reader.solved();
  const shown = await Promise.all(["fluxleft", "fluxright", "probe(0.1, 0.7)", "probe(1/2, 0.2)"].map((name) => reader.value(name)));
  assertClose(shown, [-4.8, 4.8, 0.3, 1.5], 1e-5);

  for (const side of ["left", "right", "rest"]) await reader.field(`Side ${side}: condition`).selectOption("–");
  await reader.field("Domain").selectOption("polygon");
  await reader.field("Corners").fill("(0, 0), (2, 0), (0, 2)");
  await reader.field("Degree").selectOption("2");
  await reader.field("Matrix from").selectOption("periodic");
  await reader.field("Chosen solution").fill("x1^2 + x2");
  await reader.solved();
  assertClose([await reader.value("most"), await reader.value("probe(0.1, 0.7)"), await reader.value("h1")], [4, 0.71, 0], 1e-6);
});

test("the limit comes with its error, and the budget names the largest part", async () => {
  const reader = await open({ view: "limit", problem: { ...wave, cell: { h: "epsilon/8", boundary: "essential" } } });
  await reader.solved();
  assertClose(await reader.matrix("limit"), [Math.sqrt(3), 0, 0, 2], 1e-6);
  assert.ok((await reader.value("error")) < 1e-7);
  const [mesh, slow, cell, regime, total] = await Promise.all(["mesh", "slow", "cell", "regime", "total"].map(async (part) => (await reader.rows(part))[0][1]));
  assert.ok(cell > 0.01 && mesh < cell / 10 && slow < 1e-9 && regime < 1e-9);
  assertClose(total, cell, cell / 10);
  assert.equal(await reader.page.getAttribute(".budget .main", "data-row"), "cell");
  assert.match(await reader.page.textContent(".advice"), /cell\.(delta|boundary)/);
  assert.ok((await reader.colors("corrector")) > 200);

  await reader.field("Cell mesh width").fill("1e-7");
  await reader.solved();
  assert.match(await reader.page.textContent(".advice"), /no budget.*cell\.h/);
  assertClose(await reader.matrix("limit"), [Math.sqrt(3), 0, 0, 2], 1e-6);
});

test("the size effect runs from the harmonic mean to the arithmetic one", async () => {
  const reader = await open({ view: "size-effect", problem: { ...wave, iota: "epsilon/4" } });
  await reader.solved();
  assertClose([...(await reader.matrix("classical")), ...(await reader.matrix("mean"))], [Math.sqrt(3), 0, 0, 2, 2, 0, 0, 2], 1e-4);
  // To second order in the wave's height, A11 = 2 − ½ / (2 + (2πι/ε)²).
  assertClose((await reader.matrix("current"))[0], 2 - 0.5 / (2 + (Math.PI / 2) ** 2), 1e-3);
  const curve = (await reader.rows("ratio")).map(([a11]) => a11);
  assert.deepEqual(curve, curve.toSorted());
  assertClose([curve[0], curve.at(-1)], [Math.sqrt(3), 2], 1e-3);
  assert.ok((await reader.colors("chart")) > 20);
});

test("the comparison shows what the reconstruction gains", async () => {
  const reader = await open({ view: "compare", problem: { ...wave, macro: { H: "1/16", degree: 2 }, direct: { h: "epsilon/4" } } });
  await reader.solved();
  const [[, macro, reconstructed]] = await reader.rows("h1");
  assert.ok(macro > 0.2 && reconstructed < macro / 2, `${macro}, ${reconstructed}`);
  assertClose((await reader.rows("unknowns"))[0].slice(0, 2), [63 ** 2, 31 ** 2], 0);
  for (const panel of ["direct", "macro", "reconstructed", "macro-error", "reconstructed-error", "cut", "layer"]) assert.ok((await reader.colors(panel)) > 50, panel);
});

test("a study is edited in the page, shows its rates, and keeps the rest when an entry fails", async () => {
  const reader = await open({ view: "study", problem: { ...wave, material: { ...wave.material, effective: [["sqrt(3)", 0], [0, 2]] } } });
  await reader.field("Rows: what varies").selectOption("cell.element");
  await reader.field("Rows: values").fill("p1, p2");
  await reader.field("Columns: what varies").selectOption("cell.h");
  await reader.field("Columns: values").fill("epsilon/16, epsilon/32, 0");
  await reader.solved();
  const [errors, rates] = [await reader.rows("error"), await reader.rows("rate")];
  assertClose(rates.map((row) => row[1]), [2, 4], 0.1);
  assertClose(errors.map(([coarse, fine]) => Math.log2(coarse / fine)), [2, 4], 0.1);
  assert.deepEqual(await reader.page.locator('[data-row="error"] td:last-child').allTextContents(), ["failed", "failed"]);
  assert.match(await reader.page.locator(".remarks .failure").first().textContent(), /cell\.h/);
  for (const panel of ["table", "chart"]) assert.ok((await reader.colors(panel)) > 20, panel);

  await reader.press("Find what leads each error");
  await reader.solved();
  assert.equal(await reader.page.locator('[data-row="leading"] td').first().textContent(), "mesh");
});

test("a study fills as its results arrive, and keeps them when it is stopped and started again", async () => {
  const study = { measure: "h1", columns: { "macro.H": ["1/2", "1/512"] } };
  const problem = { material: { A: "2 + x1*x2", effective: "2 + x1*x2" }, epsilon: 0.001, macro: { solution: "sin(pi*x1)*sin(pi*x2)" }, study };
  const reader = await open({ view: "study", problem });
  await reader.phase("waiting");
  await reader.press("Solve");
  await reader.page.locator('[data-row="error"] td', { hasText: "e-" }).waitFor({ state: "attached" });
  await reader.press("Stop");
  const [first, second] = await reader.page.locator('[data-row="error"] td').allTextContents();
  assert.ok(number(first) > 0.5 && number(first) < 1);
  assert.equal(second, "…");

  await reader.page.locator("table:has([data-row=error])").evaluate((table) => {
    const note = () => (window.seen ??= new Set()).add(table.querySelector('[data-row="error"] td').textContent);
    new MutationObserver(note).observe(table.closest(".stage"), { attributes: true, childList: true, subtree: true });
  });
  await reader.press("Solve");
  await reader.page.waitForFunction(() => document.querySelector("progress").value > 0);
  await reader.press("Stop");
  assert.deepEqual(await reader.page.evaluate(() => [...window.seen]), [first]);
});

test("the appendix's rate in energy falls to a half as γ grows", async () => {
  const problem = preset("appendix");
  const study = { ...problem.study, rows: { gamma: [1, 4] }, columns: { "cell.h": ["epsilon/8", "epsilon/16"] } };
  const reader = await open({ view: "study", problem: { ...problem, study } });
  await reader.solvedAtAnyCost();
  const [[, smooth], [, layered]] = await reader.rows("rate");
  assert.ok(smooth > 0.9 && layered > 0.4 && layered < 0.8, `${smooth}, ${layered}`);
});

test("the paper's tables show as published, are recomputed on a click, stop, and open as studies", async () => {
  const reader = await open({ view: "paper", problem: { material: { A: "(" } } });
  await reader.phase("waiting");
  await reader.field("Table").selectOption("all");
  await reader.page.waitForSelector('[data-table="7"]');
  assert.equal((await reader.rows("published")).flat().length, 320);
  assert.equal(await reader.value("published"), 9.8755e-5);

  await reader.field("Table").selectOption("1");
  await reader.press("Solve");
  await reader.page.locator('[data-row="quotient"] td', { hasText: /\d/ }).first().waitFor();
  await reader.press("Stop");
  // An independent solver's value on this setting.
  assertClose([await reader.value("error"), 1e-4 * (await reader.value("quotient"))], [1.093e-4, 1.107e-4], 3e-6);
  assert.match(await reader.page.textContent(".agreement"), /^[1-9]\d? of 60 entries/);

  await reader.page.getByText("Open as a study").first().click();
  assert.equal(await reader.field("Columns: what varies").inputValue(), "cell.delta");
  assert.equal(await reader.field("Boundary").inputValue(), "essential");
});

test("a long solve on cells of shapes waits, and names the periodic matrix as the quicker way", async () => {
  const material = { background: 1, shapes: [{ shape: "disc", radius: 0.3, A: 10 }] };
  const reader = await open({ view: "macro", problem: { material, epsilon: 0.0313 } });
  await reader.phase("waiting");
  assert.match(await reader.status(), /waits for you.*“Matrix from” set to periodic/);
  await reader.press("Solve");
  await reader.page.locator(".status .message", { hasText: /^Solving….*set to periodic/ }).waitFor();
  await reader.field("Matrix from").selectOption("periodic");
  await reader.solved();
  assert.doesNotMatch(await reader.status(), /Matrix from/);
});
