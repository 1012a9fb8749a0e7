// Builds each recipe of docs/embedding.md from the page's own text, and opens the result from disk.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { dist, publishers, root, which } from "../../scripts/places.mjs";
import { pythonWith } from "../../scripts/setup.mjs";
import { host, scratch, solved } from "../browser/host.mjs";

const { visit } = await host();
const manual = readFileSync(join(root, "docs", "embedding.md"), "utf8");

/** Writes the files of the recipe under this heading, with the project's two files in `assets`. */
function project(heading, assets = ".") {
  const folder = scratch();
  const section = manual.split(`### ${heading}\n`)[1].split(/^#{2,3} /m)[0];
  for (const [, name, , text] of section.matchAll(/^`(\S+)`:\n\n(`{3,})\w*\n([^]*?)^\2$/gm)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  mkdirSync(join(folder, assets), { recursive: true });
  for (const name of ["twoscale-embed.js", "twoscale.html"]) copyFileSync(join(dist, name), join(folder, assets, name));
  return folder;
}

function run(folder, ...command) {
  const [program, ...args] = which(command[0]) ? command : ["micromamba", "run", "-p", publishers, ...command];
  execFileSync(program, args, { cwd: folder, stdio: "pipe" });
}

const openFile = (...path) => visit(pathToFileURL(join(...path)).href, { offline: true });

async function assertLive(page) {
  const figure = page.locator("twoscale-demo");
  await figure.scrollIntoViewIfNeeded();
  await solved(figure);
  const [workbench] = await Promise.all([page.context().waitForEvent("page"), figure.getByRole("link").click()]);
  await workbench.locator('[data-phase="solved"]').waitFor();
  await workbench.close();
}

test("Quarto, on a page in a sub-folder", async () => {
  const folder = project("Quarto");
  run(folder, "quarto", "render");
  await assertLive(await openFile(folder, "_site", "notes", "cell.html"));
});

test("Sphinx, with MyST and with reStructuredText", async () => {
  const folder = project("Sphinx and MyST", "_static");
  run(folder, "sphinx-build", "--fail-on-warning", ".", "_build");
  await assertLive(await openFile(folder, "_build", "index.html"));
  await assertLive(await openFile(folder, "_build", "rod.html"));
});

test("Jupyter Book 1", async () => {
  const folder = project("Jupyter Book", "_static");
  const python = await pythonWith("jupyter_book.cli.main", "jupyter-book<2");
  execFileSync(python, ["-c", "from jupyter_book.cli.main import main; main()", "build", "--warningiserror", "."], { cwd: folder, stdio: "pipe" });
  // Jupyter Book declares this constant twice on its own pages.
  const excused = /THEBE_JS_URL/;
  await assertLive(await visit(pathToFileURL(join(folder, "_build", "html", "cell.html")).href, { offline: true, excused }));
});

test("reveal.js, where a slider keeps its arrow keys", async () => {
  const folder = project("reveal.js");
  symlinkSync(join(root, "node_modules"), join(folder, "node_modules"));
  const page = await openFile(folder, "slides.html");
  await page.locator(".reveal.ready").waitFor();
  await page.keyboard.press("ArrowRight");
  await assertLive(page);
  const slider = page.getByLabel("Period, slider");
  await slider.press("ArrowLeft");
  assert.deepEqual([await slider.inputValue(), await page.evaluate(() => window.Reveal.getIndices().h)], ["-4", 1]);
  assert.equal(await page.locator(".twoscale.dark").count(), 1);
  const { y, height } = await page.locator("twoscale-demo").boundingBox();
  assert.ok(y > 0 && y + height < page.viewportSize().height);
});
