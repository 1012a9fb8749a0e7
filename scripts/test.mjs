// npm test [-- [--quick] SUITE…]
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { FOR_WASM } from "./core.mjs";
import { findChromedriver, findFirefox, findGeckodriver, root, target } from "./places.mjs";
import { buildDist } from "./products.mjs";
import { main, once, run, Stop } from "./run.mjs";
import * as setup from "./setup.mjs";

async function lint() {
  await run("cargo", ["fmt", "--check"]);
  await run("cargo", ["fmt", "--check", "--manifest-path", join("scripts", "binder", "Cargo.toml")]);
  await run("cargo", ["clippy", "--workspace", "--all-targets", "--", "-D", "warnings"]);
  await run("cargo", ["clippy", "--lib", "--tests", ...FOR_WASM, "--", "-D", "warnings"]);
  await run("npm", ["run", "--silent", "lint"]);
  const { ruff, mypy } = await setup.setUpPythonLinters();
  await run(ruff, ["-m", "ruff", "check"]);
  await run(mypy, ["-m", "mypy"]);
}

/** The drivers would look for a browser by its usual name, which may not be the one that was found. */
function webdriverSettings() {
  const settings = JSON.parse(readFileSync(join(root, "crate", "webdriver.json"), "utf8"));
  settings["goog:chromeOptions"].binary = process.env.TWOSCALE_CHROMIUM;
  settings["moz:firefoxOptions"] = { binary: findFirefox() };
  mkdirSync(target, { recursive: true });
  writeFileSync(join(target, "webdriver.json"), JSON.stringify(settings));
  return join(target, "webdriver.json");
}

function wasmTests(...browser) {
  return run("wasm-pack", ["test", "--mode", "no-install", "--headless", ...browser, "crate", "--no-default-features"], {
    env: {
      WASM_BINDGEN_TEST_TIMEOUT: "1200",
      WASM_BINDGEN_TEST_WEBDRIVER_JSON: webdriverSettings(),
    },
  });
}

// One file at a time: each already uses every core.
function nodeTests(folder, options) {
  const files = readdirSync(join(root, "tests", folder)).filter((name) => name.endsWith(".test.mjs"));
  if (!files.length) throw new Stop(`tests/${folder} has no tests.`);
  const paths = files.map((name) => join("tests", folder, name));
  return run(process.execPath, ["--test", "--test-concurrency=1", "--test-reporter=spec", ...paths], options);
}

/** The native tests' build has the command too, which saves minutes over a release build. It yields to the build of dist/, since the browser suite takes longest. */
async function commandLine() {
  if (process.env.TWOSCALE) return;
  await run("cargo", ["test", "--no-run"], { quiet: true, yielding: true });
  process.env.TWOSCALE = join(target, "debug", "twoscale");
}

/** Its quick and its thorough half run side by side. */
const campaign = () => run("cargo", ["test", "--release", "--test", "numerics", "--", "--ignored", "--nocapture", "campaign::whole"]);

async function inFirefox() {
  await nodeTests("firefox");
  await wasmTests("--firefox", "--geckodriver", findGeckodriver());
}

/** Each suite, with what must be installed or built before it. A slow one runs only when it is named. Each that is `aside` runs beside the rest. */
const SUITES = {
  lint: { needs: ["packages", "linters", "pythonLinters"], test: lint },
  native: { needs: [], test: () => run("cargo", ["test"]) },
  wasm: { needs: ["wasmBindgen", "wasmPack", "chromedriver"], test: () => wasmTests("--chrome", "--chromedriver", findChromedriver()), isSlow: true },
  library: { needs: ["dist", "commandLine", "chromium"], test: (options) => nodeTests("library", options), isAside: true },
  browser: { needs: ["dist", "chromium"], test: (options) => nodeTests("browser", options), isAside: true },
  firefox: { needs: ["dist", "wasmBindgen", "wasmPack", "firefox"], test: inFirefox, isSlow: true },
  campaign: { needs: [], test: campaign, isSlow: true },
  recipes: { needs: ["dist", "chromium", "publishers"], test: () => nodeTests("recipes"), isSlow: true },
  webkit: { needs: ["dist", "webkit"], test: () => nodeTests("webkit"), isSlow: true },
  latex: { needs: ["dist", "chromium", "latex"], test: () => nodeTests("latex"), isSlow: true },
  python: { needs: ["dist", "chromium"], test: () => nodeTests("python"), isSlow: true },
  delivery: { needs: ["packages", "chromium"], test: () => nodeTests("delivery"), isSlow: true },
};

main(async () => {
  const { values, positionals } = parseArgs({ options: { quick: { type: "boolean" } }, allowPositionals: true });
  const unknown = positionals.find((name) => !Object.hasOwn(SUITES, name));
  if (unknown) throw new Stop(`There is no suite "${unknown}". There are: ${Object.keys(SUITES).join(", ")}.`);
  const suites = positionals.length ? positionals.map((name) => SUITES[name]) : Object.values(SUITES).filter(({ isSlow }) => !isSlow);

  await setup.setUpRust();
  const withTestRunner = suites.some(({ needs }) => needs.includes("wasmBindgen"));
  const steps = {
    packages: setup.setUpPackages,
    linters: setup.setUpRustLinters,
    pythonLinters: setup.setUpPythonLinters,
    wasmBindgen: setup.setUpWasmBindgen,
    wasmPack: setup.setUpWasmPack,
    chromium: setup.setUpChromium,
    chromedriver: setup.setUpChromedriver,
    firefox: setup.setUpFirefox,
    webkit: setup.setUpWebKit,
    latex: setup.setUpLatex,
    publishers: setup.setUpPublishers,
    dist: once(() => buildDist({ quick: values.quick, quiet: true, withTestRunner })),
    commandLine: once(commandLine),
  };
  // All of these start now, so that installs and release builds overlap the first suites.
  const started = suites.map((suite) => ({ ...suite, prepared: Promise.all(suite.needs.map((name) => steps[name]())) }));
  const inTurn = async (lane, options) => {
    for (const { prepared, test } of lane) await prepared.then(() => test(options));
  };
  const [aside, rest] = [started.filter(({ isAside }) => isAside), started.filter(({ isAside }) => !isAside)];
  await Promise.all([inTurn(rest), ...aside.map((suite) => inTurn([suite], { held: started.length > 1 }))]);
  console.error("Every suite passed.");
});
