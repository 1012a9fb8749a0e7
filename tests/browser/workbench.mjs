// Drives the workbench as a reader does, and reads the numbers that it shows.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, afterEach } from "node:test";
import { deflateSync, inflateSync } from "node:zlib";
import { launch } from "./launch.mjs";
import { tabsOf } from "./tabs.mjs";

export const preset = (name) => JSON.parse(readFileSync(new URL(`../../www/presets/${name}.json`, import.meta.url)));

/** Written apart from the page's own encoder, so that the format is pinned. */
export function link(state) {
  const base64 = deflateSync(JSON.stringify(state)).toString("base64").replaceAll("=", "");
  return `#v1.${base64.replace(/[Z+/]/g, (sign) => `Z${"Z+/".indexOf(sign)}`)}`;
}

/** The state in an address. */
export function stateIn(address) {
  const base64 = address.split("#v1.")[1].replace(/Z([012])/g, (_, index) => "Z+/"[index]);
  return JSON.parse(inflateSync(Buffer.from(base64, "base64")));
}

export const number = (text) => parseFloat(text.replaceAll("−", "-").replaceAll(",", ""));

export function assertClose(actual, expected, tolerance) {
  const [got, wanted] = [[actual].flat(), [expected].flat()];
  assert.equal(got.length, wanted.length);
  assert.ok(got.every((value, index) => Math.abs(value - wanted[index]) <= tolerance), `${got} is not within ${tolerance} of ${wanted}`);
}

class Reader {
  constructor(page) {
    this.page = page;
  }

  /** This looks at every frame, where Playwright's selectors soon look only twice a second. */
  appears(selector) {
    return this.page.waitForFunction((selector) => document.querySelector(selector) !== null, selector);
  }

  phase(name) {
    return this.appears(`.stage[data-phase="${name}"]`);
  }

  /** Until the solve has ended well and every canvas is drawn. */
  async solved() {
    const statusAtRest = (frames) => {
      const message = document.querySelector('.stage:is([data-phase="solved"], [data-phase="failed"], [data-phase="waiting"]) .message');
      // Drawing begins a frame after the result.
      frames.count = message ? frames.count + 1 : 0;
      return frames.count > 2 && !document.querySelector('[aria-busy="true"]') && message.textContent;
    };
    assert.match(await (await this.page.waitForFunction(statusAtRest, { count: 0 })).jsonValue(), /^Solved in/);
  }

  /** Whether a solve waits for a click depends on an estimate, which most tests do not care about. */
  async solvedAtAnyCost() {
    await this.appears('.stage:not([data-phase="solving"], [data-phase="idle"])');
    if (await this.page.locator('.stage[data-phase="waiting"]').count()) await this.press("Solve");
    await this.solved();
  }

  status() {
    return this.page.textContent(".status .message");
  }

  field(label) {
    return this.page.getByLabel(label, { exact: true });
  }

  press(name) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  panel(name) {
    return this.page.locator(`[data-panel="${name}"]`);
  }

  /** The problem as the file editor has it. */
  async problem() {
    return JSON.parse(await this.field("The problem file").inputValue());
  }

  notice(words) {
    return this.page.locator(".notice p", { hasText: words }).waitFor();
  }

  async openExample(name) {
    // In one task, so that the gallery draws one picture at most.
    await this.page.evaluate((name) => {
      [...document.querySelectorAll(".toolbar button")].find(({ textContent }) => textContent === "Examples").click();
      document.querySelector(`[data-example="${name}"]`).click();
    }, name);
  }

  /** Until the phases of an image or a mesh have these shares, in per cent. */
  shares(wanted) {
    const areShown = (wanted) => [...document.querySelectorAll(".phases .fraction")].map((share) => parseFloat(share.textContent)).join() === wanted.join();
    return this.page.waitForFunction(areShown, wanted);
  }

  /** A row's entries, by rows. */
  async matrix(row = "effective") {
    return (await this.page.locator(`[data-row="${row}"] mtd`).allTextContents()).map(number);
  }

  /** The numbers of each row that has this name. */
  async rows(name) {
    const texts = await this.page.locator(`[data-row="${name}"]`).evaluateAll((rows) => rows.map((row) => [...row.querySelectorAll("td")].map((cell) => cell.textContent)));
    return texts.map((cells) => cells.map(number));
  }

  async value(name) {
    return (await this.rows(name))[0][0];
  }

  /** Where a place of a field's square lies on the screen, from (0, 0) at its lower left to (1, 1). */
  async place(panel, across, up) {
    const canvas = this.panel(panel).locator("canvas");
    await canvas.scrollIntoViewIfNeeded();
    const { x, y, width } = await canvas.boundingBox();
    return [x + 40 + across * (width - 48), y + 6 + (1 - up) * (width - 48)];
  }

  /** How many colours a panel's canvas holds. */
  colors(panel) {
    return this.panel(panel).locator("canvas").evaluate((canvas) => {
      return new Set(new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer)).size;
    });
  }

  /** Does `action`, and waits for the address to follow. */
  async addressAfter(action) {
    const before = await this.page.evaluate(() => location.href);
    await action();
    return (await this.page.waitForFunction((before) => location.href !== before && location.href, before)).jsonValue();
  }

  async download(action) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  /** Takes each file's name and then its contents. */
  async drop(...files) {
    const dataTransfer = await this.page.evaluateHandle((files) => {
      const transfer = new DataTransfer();
      for (let at = 0; at < files.length; at += 2) transfer.items.add(new File([Uint8Array.from(atob(files[at + 1]), (c) => c.charCodeAt(0))], files[at]));
      return transfer;
    }, files.map((item, at) => (at % 2 ? Buffer.from(item).toString("base64") : item)));
    await this.page.dispatchEvent("main", "drop", { dataTransfer });
  }
}

/**
 * One browser for a test file. The function that it gives opens a state, with the options of a tab.
 * A test fails if its page throws, or asks for anything but the site's own files.
 */
export async function workbench() {
  const { browser, url, close } = await launch();
  const tabs = await tabsOf(browser, { width: 1280, height: 900 });
  const faults = [];
  after(close);
  afterEach(async () => {
    await tabs.release();
    assert.deepEqual(faults.splice(0), []);
  });
  return async (state, options) => {
    const page = await tabs.take(options);
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("request", (request) => request.url().startsWith(url) || /^(blob|data):/.test(request.url()) || faults.push(request.url()));
    await page.goto(url + (state ? link(state) : ""));
    return new Reader(page);
  };
}
