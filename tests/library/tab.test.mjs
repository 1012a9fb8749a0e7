import assert from "node:assert/strict";
import { after, test } from "node:test";
import { macro } from "twoscale";
import { launch } from "../browser/launch.mjs";
import { asJson, assertNear, endless, laminate, LAMINATE, manyCells } from "./problems.mjs";

const { browser, url, close } = await launch({
  pages: {
    "blank.html": "<!doctype html><title>Blank</title>",
    "strict.html": `<!doctype html><title>Strict</title><meta http-equiv="content-security-policy" content="worker-src 'none'">`,
  },
  // 32 MiB a worker.
  args: ["--js-flags=--wasm-max-mem-pages=512"],
});
after(close);

async function open(name = "blank.html") {
  const page = await browser.newPage();
  await page.goto(url + name);
  await page.evaluate(async () => (window.twoscale = await import("./twoscale.js")));
  return page;
}

const cellIn = (page, problem) =>
  page.evaluate((problem) => window.twoscale.cell(problem).catch(({ name, path, message }) => ({ name, path, message })), problem);

test("a tab gives the same bits as Node, refuses alike, and can abort", async () => {
  const page = await open();
  const { u, name } = await page.evaluate(async ([endless, manyCells]) => {
    const { name } = await window.twoscale.macro(endless, { signal: AbortSignal.timeout(200) }).catch((error) => error);
    return { name, u: [...(await window.twoscale.macro(manyCells)).u] };
  }, [endless, manyCells]);
  assert.equal(name, "TimeoutError");
  assert.deepEqual(u, asJson(await macro(manyCells)).u);
  assert.equal((await cellIn(page, { ...laminate, cell: { h: -1 } })).path, "cell.h");
});

test("running out of memory gives a message, and the next solve works", async () => {
  const page = await open();
  const { name, message } = await cellIn(page, { ...endless, cell: { h: "epsilon/400" } });
  assert.equal(name, "SolverError");
  assert.match(message, /ran out of memory/);
  assertNear((await cellIn(page, laminate)).effective, LAMINATE);
});

test("a core that failed to load is fetched again", async () => {
  const page = await open();
  await page.route("**/twoscale.wasm", (route) => route.fulfill({ status: 503 }), { times: 1 });
  assert.match((await cellIn(page, laminate)).message, /could not be loaded.*503/);
  assertNear((await cellIn(page, laminate)).effective, LAMINATE);
});

test("a page that forbids workers is told so", async () => {
  assert.match((await cellIn(await open("strict.html"), laminate)).message, /could not start/);
});
