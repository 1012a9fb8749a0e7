// Compiles every LaTeX export of the page with pdfLaTeX. The command line writes the same bytes.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { scratch } from "../browser/host.mjs";
import { workbench } from "../browser/workbench.mjs";

const open = await workbench();
const title = 'σ of Al₂O₃ at 10⁻³ µm ± 5°, Na⁺, χ′ ≤ ⟨Ā⟩ × 2^-5: 50% of $k_1 & #2 {"~<|>"} \\input{x} [é]';
const study = { rows: { "cell.boundary": ["essential", "free"] }, columns: { "cell.h": ["epsilon/4", "epsilon/8"] } };
const formula = { title, material: { A: "2 + sin(2*pi*y1)" }, epsilon: "1/2", gamma: 1, cell: { h: "epsilon/4" }, macro: { H: "1/2", probes: [[0.5, 0.5]] }, study };
const shapes = { title, material: { background: 1, shapes: [{ shape: "disc", radius: 0.3, A: 9 }] }, cell: { h: "epsilon/4" } };

/** In a document with only the packages that the text says it needs. `files` are put beside it. */
function assertCompiles(latex, files = []) {
  const folder = scratch();
  const [, packages] = /^% Needs (\\usepackage\{.*?\})/.exec(latex);
  writeFileSync(join(folder, "main.tex"), `\\documentclass{article}\n${packages}\n\\begin{document}\n${latex}\n\\end{document}\n`);
  for (const { name, bytes } of files) writeFileSync(join(folder, name), bytes);
  const { status, stdout } = spawnSync("pdflatex", ["-interaction=nonstopmode", "-halt-on-error", "main.tex"], { cwd: folder, encoding: "utf8" });
  assert.equal(status, 0, `${stdout.slice(-800)}\n${latex}`);
  assert.match(stdout, /Output written/);
}

async function assertExportsCompile(reader) {
  const buttons = reader.page.getByRole("button", { name: /^Export .* as LaTeX$/ });
  await buttons.first().waitFor();
  for (const button of await buttons.all()) assertCompiles(String((await reader.download(() => button.click())).bytes));
}

const cases = [...["line", "cell", "limit", "sweep", "size-effect", "macro", "compare", "study"].map((view) => [view, formula]), ["limit", shapes]];
for (const [view, problem] of cases) {
  test(`${view}, of ${Object.keys(problem.material)}`, async () => {
    const reader = await open({ view, problem });
    await reader.solvedAtAnyCost();
    await assertExportsCompile(reader);
  });
}

for (const table of "1234567") {
  test(`table ${table} of the paper, as far as it has come`, async () => {
    const reader = await open({ view: "paper", problem: formula, settings: { paper: { choices: { "tables.table": table } } } });
    await reader.phase("waiting");
    await reader.press("Solve");
    await assertExportsCompile(reader);
  });
}

test("the Embed dialog's figure, with its image", async () => {
  const reader = await open({ view: "cell", problem: formula });
  await reader.solved();
  await reader.press("Embed");
  const image = await reader.download(() => reader.press("Save image"));
  assertCompiles(await reader.field("The LaTeX").inputValue(), [image]);
});
