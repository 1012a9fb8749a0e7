// Pages that hold figures, as a lecturer writes them.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach } from "node:test";
import { launch } from "./launch.mjs";
import { tabsOf } from "./tabs.mjs";

export const SCRIPT = '<script src="twoscale-embed.js" defer></script>';
export const html = (body, head = SCRIPT) => `<!doctype html><html lang="en"><title>Notes</title><link rel="icon" href="data:,">${head}<main>${body}</main>`;
export const demo = (attributes, problem, fallback = "") =>
  `<twoscale-demo ${attributes}>${problem ? `<script type="application/json">${problem.trim ? problem : JSON.stringify(problem)}</script>` : ""}${fallback}</twoscale-demo>`;

/** Equal layers of 1 and 10, whose harmonic mean is 20/11. */
export const LAYERS = demo('show="matrix"', { material: { A: "if(y1 < 0, 1, 10)" }, cell: { h: "epsilon/4" } });

/** Until a figure has its result and has drawn it. */
export async function solved(figure) {
  const statusAtRest = async (tag) => {
    const find = (selector) => tag.shadowRoot?.querySelector(selector);
    const message = () => find('.fault, .stage:not([data-phase="idle"], [data-phase="solving"], [data-phase="coarse"]) .message');
    const deadline = performance.now() + 90_000;
    for (let frames = 0; frames < 3 || find('[aria-busy="true"]'); frames = message() ? frames + 1 : 0) {
      if (performance.now() > deadline) return "It did not come to rest.";
      // The Embed dialog replaces its figure at each choice.
      if (!tag.isConnected) return undefined;
      await new Promise(requestAnimationFrame);
    }
    return message().textContent;
  };
  let status;
  do status = await figure.evaluate(statusAtRest);
  while (status === undefined);
  assert.match(status, /^Solved in/);
}

export async function assertLayers(place) {
  const figure = place.locator("twoscale-demo").first();
  await solved(figure);
  assert.deepEqual(await figure.locator('[data-row="effective"] mtd').allTextContents(), ["1.81818", "0.00000", "0.00000", "5.50000"]);
}

/** A folder that goes when the test file ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "twoscale-"));
  after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** One browser and one site for a test file. A test fails if a page of its own throws. */
export async function host({ args } = {}) {
  const pages = {};
  const { browser, url, close } = await launch({ pages, args });
  const tabs = await tabsOf(browser, { width: 900, height: 800 });
  const faults = [];
  after(close);
  afterEach(async () => {
    await tabs.release();
    assert.deepEqual(faults.splice(0), []);
  });

  /** The page's `requests` are all that it asked a network or a disk for. `excused` matches an error of another program's script. */
  async function visit(address, { excused, ...options } = {}) {
    const page = await tabs.take(options);
    page.requests = [];
    page.on("request", (request) => /^(blob|data):/.test(request.url()) || page.requests.push(request.url().replace(url, "")));
    page.on("pageerror", (error) => excused?.test(error.message) || faults.push(error.stack || error.message));
    await page.goto(new URL(address, url).href);
    return page;
  }

  function open(text, options) {
    pages["page.html"] = text;
    return visit("page.html", options);
  }
  return { url, pages, visit, open };
}
