// The three places where twoscale runs. Each measures a task { command, problem, samples? }, and its kernel's peak.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { commandLine, generated, root } from "../scripts/places.mjs";
import { browserSettled, measureProcess, warm } from "./measure.mjs";
import { kernelPeak } from "./wasm-tasks.mjs";

const native = {
  name: "native",
  // A command has no warm state, so it is timed whole even where the others are sampled.
  solve: ({ command, problem }) =>
    command === "paper"
      ? measureProcess([commandLine(), command, "--table", problem, "--json"])
      : measureProcess([commandLine(), command, "-", "--json"], { input: JSON.stringify(problem) }),
  peak: () => measureProcess([commandLine(), "kernel"]).result.gflops,
};

const node = {
  name: "Node",
  solve(task) {
    // Node reads any extra certificates as it starts, which takes longer than the rest of its start, and none is needed.
    const env = { NODE_EXTRA_CA_CERTS: undefined };
    const measurement = measureProcess([process.execPath, join(root, "bench", "in-node.mjs")], { input: JSON.stringify(task), env });
    return task.samples ? warm(measurement) : measurement;
  },
  async peak() {
    const bindings = await import(pathToFileURL(join(generated, "twoscale.js")));
    bindings.initSync({ module: readFileSync(join(generated, "twoscale_bg.wasm")) });
    return kernelPeak(bindings);
  },
};

/** Runs `action` on a blank page of a new browser, so that nothing is cached or compiled yet. */
async function inNewBrowser(action) {
  const { launch } = await import("../tests/browser/launch.mjs");
  const pages = {
    "blank.html": "<!doctype html><title>Benchmark</title>",
    "tasks.js": readFileSync(join(root, "bench", "wasm-tasks.mjs")),
    "bindings.js": readFileSync(join(generated, "twoscale.js")),
  };
  const { browser, url, close } = await launch({ pages });
  try {
    const page = await browser.newPage();
    await page.goto(`${url}blank.html`);
    await browserSettled();
    return await action(page, browser);
  } finally {
    await close();
  }
}

/** The tab's process holds its workers too. Only Linux tells its peak. */
async function tabPeakBytes(browser) {
  if (process.platform !== "linux") return NaN;
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const peak = ({ id }) => 1024 * readFileSync(`/proc/${id}/status`, "utf8").match(/VmHWM:\s*(\d+)/)[1];
  return Math.max(...processInfo.filter(({ type }) => type === "renderer").map(peak));
}

const chromium = {
  name: "Chromium",
  solve: (task) =>
    inNewBrowser(async (page, browser) => {
      const measurement = await page.evaluate(async (task) => {
        const started = performance.now();
        const [library, { solve }] = await Promise.all([import("./twoscale.js"), import("./tasks.js")]);
        const result = await solve(library, task);
        return { result, seconds: (performance.now() - started) / 1000 };
      }, task);
      return task.samples ? warm(measurement) : { ...measurement, bytes: await tabPeakBytes(browser) };
    }),
  peak: () =>
    inNewBrowser((page) =>
      page.evaluate(async () => {
        const [bindings, { kernelPeak }] = await Promise.all([import("./bindings.js"), import("./tasks.js")]);
        await bindings.default({ module_or_path: "twoscale.wasm" });
        return kernelPeak(bindings);
      }),
    ),
};

export const PLATFORMS = { native, node, chromium };
