// Installs the Python package outside the checkout, in each way that the docs give. The git URL serves what is committed.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { root, target, tools } from "../../scripts/places.mjs";
import { host, scratch, solved } from "../browser/host.mjs";

const { visit } = await host();
const repository = pathToFileURL(root).href.replace(/\/$/, "");
// Tools and compiled dependencies are shared only to save time.
const env = { ...process.env, TWOSCALE_TOOLS: tools, CARGO_TARGET_DIR: target };

/** A new folder with a new environment, into which pip has put these. */
function installed(...requirements) {
  const folder = scratch();
  const run = (program, ...args) => execFileSync(program, args, { cwd: folder, env, encoding: "utf8", stdio: "pipe" });
  run("python3", "-m", "venv", "environment");
  const python = (...args) => run(join(folder, "environment", "bin", "python"), ...args);
  python("-m", "pip", "install", ...requirements);
  return { folder, python };
}

const resultOf = (figure) => figure.evaluate((element) => element.result.effective);

/** With no network, so the exported page's own scripts from elsewhere fail. */
async function figuresOf(file) {
  const page = await visit(pathToFileURL(file).href, { offline: true, excused: /mermaid/ });
  const figures = await page.locator("twoscale-demo").all();
  for (const figure of figures) {
    await figure.scrollIntoViewIfNeeded();
    await solved(figure);
  }
  return figures;
}

test("from a checkout", async (context) => {
  const { folder, python } = installed(join(root, "python"), "mypy", "nbconvert", "ipykernel");

  await context.test("the package passes its tests", () => void python(join(root, "tests", "python", "test_package.py")));

  await context.test("the code of docs/python.md runs", () => {
    const blocks = readFileSync(join(root, "docs", "python.md"), "utf8").matchAll(/^```python\n([^]*?)^```$/gm);
    const [tortuosity] = python("-c", [...blocks].map(([, code]) => code).join("")).split("\n");
    assert.deepEqual(JSON.parse(tortuosity).map((factor) => factor > 1), [true, true, true]);
  });

  await context.test("its types accept right use and refuse wrong use", () => {
    const lines = [
      "import twoscale",
      'error: float = twoscale.limit({}, workers=2)["error"]',
      'twoscale.limit({})["effective"].diagonal()',
      'twoscale.cell({})["error"]  # type: ignore[typeddict-item]',
      "twoscale.cell({}, threads=2)  # type: ignore[call-arg]",
    ];
    writeFileSync(join(folder, "usage.py"), lines.join("\n"));
    python("-m", "mypy", "--strict", "usage.py");
  });

  await context.test("the example notebook runs, and its figures are live once exported", async () => {
    copyFileSync(join(root, "docs", "examples", "scan.ipynb"), join(folder, "scan.ipynb"));
    python("-m", "nbconvert", "--execute", "--to", "html", "scan.ipynb");
    const [layers, slice] = await figuresOf(join(folder, "scan.html"));
    assert.ok(Math.abs((await resultOf(layers))[1][1] - 5.5) < 1e-6);
    assert.ok((await resultOf(slice))[0][0] > 1);
    await layers.getByRole("slider").press("End");
    await layers.page().waitForFunction(() => Math.abs(document.querySelector("twoscale-demo").result.effective[1][1] - 10.5) < 1e-6);
  });
});

test("from a git URL", async () => {
  const { folder, python } = installed(`git+${repository}#subdirectory=python`);
  const problem = '{"material": {"A": "if(y1 < 0, 1, 10)"}}';
  const printed = python("-c", `import twoscale; twoscale.figure(${problem}).save("figure.html"); print(twoscale.cell(${problem})["effective"][0, 0])`);
  const [figure] = await figuresOf(join(folder, "figure.html"));
  assert.ok(Math.abs(Number(printed) - 20 / 11) < 1e-6);
  assert.ok(Math.abs((await resultOf(figure))[0][0] - 20 / 11) < 1e-6);
});
