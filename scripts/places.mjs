// Where the project, its tools and other programs are.
import { accessSync, constants, statSync } from "node:fs";
import paths, { delimiter, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const dist = join(root, "dist");
export const target = resolve(root, process.env.CARGO_TARGET_DIR ?? "target");
/** The compiled core and its JavaScript bindings. */
export const generated = join(root, "www", "wasm");
export const tools = resolve(root, process.env.TWOSCALE_TOOLS || ".tools");
export const toolFolders = [join(tools, "bin"), join(tools, "conda", "bin")];
/** A conda environment with Quarto and Sphinx, apart from the others because it brings its own Python. */
export const publishers = join(tools, "publishers");

/** The native program. TWOSCALE names another build of it. */
export const commandLine = () => resolve(root, process.env.TWOSCALE || join(target, "release", "twoscale"));

/** Whether `path` is `folder` or lies below it, by the rules of `system`. */
export function isWithin(folder, path, system = paths) {
  const way = system.relative(folder, path);
  // From one drive of Windows to another, the only way is an absolute path.
  return !system.isAbsolute(way) && way.split(system.sep)[0] !== "..";
}

function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The path of the first of these programs that is among the tools or on PATH. */
export function which(...names) {
  const folders = [...toolFolders, ...(process.env.PATH ?? "").split(delimiter).filter(Boolean)];
  const suffix = process.platform === "win32" ? ".exe" : "";
  return names.flatMap((name) => folders.map((folder) => join(folder, name + suffix))).find(isProgram);
}

export function findChromium() {
  return (
    process.env.TWOSCALE_CHROMIUM ||
    which("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome") ||
    ["/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"].find(isProgram)
  );
}

export function findChromedriver() {
  return process.env.TWOSCALE_CHROMEDRIVER || which("chromedriver");
}

export function findFirefox() {
  return process.env.TWOSCALE_FIREFOX || which("firefox-esr", "firefox") || ["/Applications/Firefox.app/Contents/MacOS/firefox"].find(isProgram);
}

export function findGeckodriver() {
  return process.env.TWOSCALE_GECKODRIVER || which("geckodriver");
}
