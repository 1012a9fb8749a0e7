// npm test [-- [--quick] SUITE…]
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { findChromedriver, root, target } from "./places.mjs";
import { buildCommandLine, buildDist, FOR_WASM } from "./products.mjs";
import { main, once, run, Stop } from "./run.mjs";
import * as setup from "./setup.mjs";

async function lint() {
  await run("cargo", ["fmt", "--check"]);
  await run("cargo", ["clippy", "--all-targets", "--", "-D", "warnings"]);
  await run("cargo", ["clippy", "--lib", "--tests", ...FOR_WASM, "--", "-D", "warnings"]);
  await run("npm", ["run", "--silent", "lint"]);
}

/** ChromeDriver finds the browser by itself, unless the user has named one. */
function webdriverSettings() {
  const standard = join(root, "crate", "webdriver.json");
  if (!process.env.TWOSCALE_CHROMIUM) return standard;
  const settings = JSON.parse(readFileSync(standard, "utf8"));
  settings["goog:chromeOptions"].binary = process.env.TWOSCALE_CHROMIUM;
  mkdirSync(target, { recursive: true });
  writeFileSync(join(target, "webdriver.json"), JSON.stringify(settings));
  return join(target, "webdriver.json");
}

function wasmTests() {
  const browser = ["--headless", "--chrome", "--chromedriver", findChromedriver()];
  return run("wasm-pack", ["test", "--mode", "no-install", ...browser, "crate", "--no-default-features"], {
    env: {
      WASM_BINDGEN_USE_BROWSER: "1",
      WASM_BINDGEN_TEST_TIMEOUT: "600",
      WASM_BINDGEN_TEST_WEBDRIVER_JSON: webdriverSettings(),
    },
  });
}

// One file at a time: each already uses every core.
function nodeTests(folder) {
  const files = readdirSync(join(root, "tests", folder)).filter((name) => name.endsWith(".test.mjs"));
  if (!files.length) throw new Stop(`tests/${folder} has no tests.`);
  const paths = files.map((name) => join("tests", folder, name));
  return run(process.execPath, ["--test", "--test-concurrency=1", "--test-reporter=spec", ...paths]);
}

/** Each suite, with what must be installed or built before it. */
const SUITES = {
  lint: { needs: ["packages", "linters"], test: lint },
  native: { needs: [], test: () => run("cargo", ["test"]) },
  wasm: { needs: ["wasmBindgen", "wasmPack", "chromedriver"], test: wasmTests },
  library: { needs: ["dist", "commandLine", "chromium"], test: () => nodeTests("library") },
  browser: { needs: ["dist", "chromium"], test: () => nodeTests("browser") },
};

main(async () => {
  const { values, positionals } = parseArgs({ options: { quick: { type: "boolean" } }, allowPositionals: true });
  const unknown = positionals.find((name) => !Object.hasOwn(SUITES, name));
  if (unknown) throw new Stop(`There is no suite "${unknown}". There are: ${Object.keys(SUITES).join(", ")}.`);
  const suites = (positionals.length ? positionals : Object.keys(SUITES)).map((name) => SUITES[name]);

  await setup.setUpRust();
  const steps = {
    packages: setup.setUpPackages,
    linters: setup.setUpRustLinters,
    wasmBindgen: setup.setUpWasmBindgen,
    wasmPack: setup.setUpWasmPack,
    chromium: setup.setUpChromium,
    chromedriver: setup.setUpChromedriver,
    dist: once(() => buildDist({ quick: values.quick, quiet: true })),
    commandLine: once(async () => process.env.TWOSCALE || (process.env.TWOSCALE = await buildCommandLine({ quick: values.quick, quiet: true }))),
  };
  // All of these start now, so that installs and release builds overlap the first suites.
  const prepared = suites.map(({ needs }) => Promise.all(needs.map((name) => steps[name]())));
  for (const [index, { test }] of suites.entries()) {
    await prepared[index];
    await test();
  }
});
