// Each function makes sure of one tool: it uses what is present, and installs what is missing into the tools folder.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { findChromedriver, findChromium, findFirefox, findGeckodriver, publishers, root, tools, which } from "./places.mjs";
import { ask, once, run, Stop } from "./run.mjs";
import { unlessUnchanged } from "./stamp.mjs";

export const WASM_TARGET = "wasm32-unknown-unknown";
// conda-forge has the wasm32 library for only some releases of Rust.
const CONDA_RUST = "1.96.0";

/** A package manager takes one call at a time. */
function oneAtATime(install) {
  let last = Promise.resolve();
  return (...packages) => (last = last.catch(() => {}).then(() => install(packages)));
}

export const intoConda = oneAtATime(async ([prefix, ...packages]) => {
  if (!which("micromamba")) return;
  const verb = existsSync(join(prefix, "conda-meta")) ? "install" : "create";
  await run("micromamba", [verb, "-y", "-p", prefix, "-c", "conda-forge", ...packages], { quiet: true });
});

const fromConda = (...packages) => intoConda(join(tools, "conda"), ...packages);

/** Does nothing unless run as root on a Debian-like system: a user's own system is theirs to change. */
export const fromDebian = oneAtATime(async (packages) => {
  if (process.getuid?.() !== 0 || !which("apt-get")) return;
  const options = { quiet: true, env: { DEBIAN_FRONTEND: "noninteractive" } };
  await run("apt-get", ["update"], options);
  await run("apt-get", ["install", "-y", "--no-install-recommends", ...packages], options);
});

/**
 * An unoptimised build of a tool takes a third of the time, and is fast enough. It yields to the core's build,
 * which cannot keep every processor busy throughout.
 */
function fromCargo(...args) {
  const env = { CARGO_PROFILE_DEV_DEBUG: "false", CARGO_INCREMENTAL: "0" };
  return run("cargo", ["install", "--debug", "--force", "--root", tools, ...args], { quiet: true, yielding: true, env });
}

async function fromRustup(...args) {
  if (which("rustup")) await run("rustup", args, { quiet: true, timeout: 180_000 });
}

/** Tries each of the `ways` until `present()`, and says whether it now is. */
export async function obtain(present, ...ways) {
  for (const way of ways) {
    if (present()) return true;
    await way().catch((error) => console.error(error.message));
  }
  return Boolean(present());
}

export const setUpPackages = once(() => {
  const lock = readFileSync(join(root, "package-lock.json"));
  const install = () => run("npm", ["ci", "--include=dev", "--ignore-scripts"], { quiet: true });
  return unlessUnchanged(join(root, "node_modules", ".installed"), [lock], install);
});

export const setUpRust = once(async () => {
  const found = await obtain(
    () => existsSync(ask("rustc", "--print", "target-libdir", "--target", WASM_TARGET) ?? ""),
    () => fromRustup("target", "add", WASM_TARGET),
    () => fromConda(`rust=${CONDA_RUST}`, `rust-std-${WASM_TARGET}=${CONDA_RUST}`),
  );
  if (!found) throw new Stop(`Rust with the ${WASM_TARGET} target is needed. Install rustup or micromamba, and try again.`);
});

export const setUpRustLinters = once(async () => {
  const present = () => ask("cargo", "clippy", "--version") && ask("cargo", "fmt", "--version");
  const found = await obtain(present, () => fromRustup("component", "add", "clippy", "rustfmt"));
  if (!found) throw new Stop("clippy and rustfmt are needed. Add them to your Rust toolchain.");
});

const wasmBindgenVersion = () => readFileSync(join(root, "Cargo.lock"), "utf8").match(/name = "wasm-bindgen"\s+version = "(.+)"/)[1];

/** The command must be of exactly the crate's version. */
export const hasWasmBindgen = () => ask("wasm-bindgen", "--version")?.split(" ")[1] === wasmBindgenVersion();

/** With its runner of tests. */
export const setUpWasmBindgen = once(async () => {
  const version = wasmBindgenVersion();
  if (!hasWasmBindgen()) console.error("Building wasm-bindgen. This takes a few minutes, once.");
  // Its one default feature is TLS, for remote browsers.
  const parts = ["--no-default-features", "--bin=wasm-bindgen", "--bin=wasm-bindgen-test-runner"];
  const found = await obtain(hasWasmBindgen, () => fromCargo("wasm-bindgen-cli", "--version", version, ...parts));
  if (!found) throw new Stop(`wasm-bindgen-cli ${version} is needed, and could not be installed.`);
});

/** Builds scripts/binder, which is all of wasm-bindgen that a build needs, and gives its path. */
export const setUpBinder = once(async () => {
  const folder = join(tools, "binder");
  const manifest = join(root, "scripts", "binder", "Cargo.toml");
  await run("cargo", ["build", "--locked", "--manifest-path", manifest, "--target-dir", folder], { quiet: true, yielding: true });
  return join(folder, "debug", "twoscale-binder");
});

/** The folders to put first on PATH, for this major version of npm and a Node that runs it. */
export async function npmOfVersion(major) {
  const prefix = join(tools, `npm-${major}`);
  const folders = [join(prefix, "node_modules", ".bin"), join(prefix, "node", "bin")];
  const install = async () => {
    await intoConda(join(prefix, "node"), "nodejs");
    await run("npm", ["install", "--prefix", prefix, `npm@${major}`], { quiet: true });
  };
  if (!(await obtain(() => existsSync(join(folders[0], "npm")), install))) throw new Stop(`npm ${major} is needed, and could not be installed.`);
  return folders;
}

export const setUpWasmPack = once(async () => {
  const found = await obtain(() => which("wasm-pack"), () => fromConda("wasm-pack"), () => fromCargo("wasm-pack"));
  if (!found) throw new Stop("wasm-pack is needed, and could not be installed.");
});

export const setUpChromium = once(async () => {
  const found = await obtain(findChromium, () => fromDebian("chromium", "chromium-driver"));
  if (!found) throw new Stop("Chromium or Chrome is needed. Put it on PATH, or set TWOSCALE_CHROMIUM to its path.");
});

export const setUpChromedriver = once(async () => {
  await setUpChromium();
  const found = await obtain(findChromedriver, () => fromDebian("chromium-driver"));
  if (!found) throw new Stop("ChromeDriver is needed. Put it on PATH, or set TWOSCALE_CHROMEDRIVER to its path.");
});

export const setUpFirefox = once(async () => {
  const [browser, driver] = await Promise.all([
    obtain(findFirefox, () => fromDebian("firefox-esr")),
    obtain(findGeckodriver, () => fromConda("geckodriver"), () => fromCargo("geckodriver")),
  ]);
  if (!browser) throw new Stop("Firefox is needed. Put it on PATH, or set TWOSCALE_FIREFOX to its path.");
  if (!driver) throw new Stop("geckodriver is needed. Put it on PATH, or set TWOSCALE_GECKODRIVER to its path.");
});

export const setUpWebKit = once(async () => {
  const found = await obtain(() => which("WebKitWebDriver") && which("Xvfb"), () => fromDebian("webkit2gtk-driver", "xvfb"));
  if (!found) throw new Stop("WebKitWebDriver and Xvfb are needed. On Debian, install webkit2gtk-driver and xvfb.");
});

export const setUpLatex = once(async () => {
  const present = () => which("pdflatex") && ask("kpsewhich", "booktabs.sty");
  const found = await obtain(present, () => fromDebian("texlive-latex-base", "texlive-latex-recommended"));
  if (!found) throw new Stop("pdfLaTeX, with the package booktabs, is needed. Put it on PATH.");
});

export const setUpPublishers = once(async () => {
  const present = () => ["quarto", "sphinx-build"].every((name) => which(name) || existsSync(join(publishers, "bin", name)));
  const found = await obtain(present, () => intoConda(publishers, "quarto", "sphinx", "myst-parser"));
  if (!found) throw new Stop("Quarto, and Sphinx with myst-parser, are needed. Put them on PATH, or install micromamba.");
});

/** A Python that can import `module`. If the user's cannot, the package is installed in an environment of the project's own. Each may be a list: "a, b" and "a b". */
export async function pythonWith(module, packageName) {
  if (!which("python3")) throw new Stop(`python3 is needed, for ${packageName}.`);
  const environment = join(tools, "venv");
  const own = join(environment, "bin", "python");
  const find = () => [own, "python3"].find((python) => ask(python, "-c", `import ${module}`) !== undefined);
  const install = async () => {
    await run("python3", ["-m", "venv", environment], { quiet: true });
    await run(own, ["-m", "pip", "install", ...packageName.split(" ")], { quiet: true });
  };
  if (!(await obtain(find, install, () => fromDebian("python3-venv").then(install)))) {
    throw new Stop(`${packageName} is needed, and could not be installed.`);
  }
  return find();
}

/** The Python that has each linter. They share an environment, so one is installed after the other. mypy reads NumPy's types. */
export const setUpPythonLinters = once(async () => ({ ruff: await pythonWith("ruff", "ruff"), mypy: await pythonWith("mypy, numpy", "mypy numpy") }));
