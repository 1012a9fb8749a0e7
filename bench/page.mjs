// How quickly the workbench answers. Each run opens it in a new browser, with nothing cached or compiled.
import { launch } from "../tests/browser/launch.mjs";
import { browserSettled, inTurn } from "./measure.mjs";

const MOVES = 20;

/** Runs in the page before its own scripts. A result counts once its figures are drawn. */
function watch() {
  const log = (window.log = { tasks: [0], answers: [] });
  new PerformanceObserver((list) => log.tasks.push(...list.getEntries().map(({ duration }) => duration))).observe({ type: "longtask" });
  let asked = 0;
  addEventListener("input", ({ timeStamp }) => (asked ??= timeStamp), true);
  const noteAnswer = (changes) => {
    const isDrawn = changes.some(({ target }) => target.matches(".field")) && !document.querySelector('[aria-busy="true"]');
    if (!isDrawn || asked === undefined || document.querySelector('.stage[data-phase="solving"]')) return;
    log.answers.push(performance.now() - asked);
    asked = undefined;
  };
  new MutationObserver(noteAnswer).observe(document, { subtree: true, attributeFilter: ["aria-busy"] });
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

function answered(page, count) {
  return page.evaluate(async (count) => {
    while (window.log.answers.length < count) await new Promise((resume) => setTimeout(resume, 50));
  }, count);
}

async function drawn(page) {
  await page.waitForSelector('.stage[data-phase="solved"]');
  await page.waitForFunction(() => !document.querySelector('[aria-busy="true"]'));
}

/** In one task, so that the gallery draws one picture at most. */
function openExample(page, name) {
  return page.evaluate((name) => {
    [...document.querySelectorAll(".toolbar button")].find(({ textContent }) => textContent === "Examples").click();
    document.querySelector(`[data-example="${name}"]`).click();
  }, name);
}

/** Drags a parameter's slider along its length, and gives the median time from a move to its answer. */
async function drag(page, parameter) {
  const slider = page.getByLabel(`${parameter}, slider`);
  await slider.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await slider.boundingBox();
  const earlier = await page.evaluate(() => window.log.answers.length);
  for (let move = 0; move < MOVES; move++) {
    await page.mouse.move(x + width * (0.1 + (0.8 * move) / MOVES), y + height / 2);
    if (move === 0) await page.mouse.down();
    await answered(page, earlier + move + 1);
  }
  await page.mouse.up();
  return median(await page.evaluate((earlier) => window.log.answers.slice(earlier), earlier));
}

async function measure() {
  const { browser, url, close } = await launch();
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
    await page.addInitScript(watch);
    await browserSettled();
    await page.goto(url);
    await answered(page, 1);

    const slider = await drag(page, "height");

    for (const view of ["Cell", "Limit", "Size effect", "Large scale", "Convergence"]) {
      await page.getByRole("button", { name: view, exact: true }).click();
      await drawn(page);
    }
    const { answers, tasks } = await page.evaluate(() => window.log);

    await openExample(page, "reentrant");
    await drawn(page);
    return { first: answers[0], slider, honeycomb: await drag(page, "theta"), task: Math.max(...tasks) };
  } finally {
    await close();
  }
}

export async function pageTable(runs) {
  const all = await inTurn(runs, measure);
  const line = (what, key, target) => {
    const time = median(all.map((run) => run[key]));
    // The browser reports no task below 50 ms.
    return `| ${what} | ${time ? Math.round(time) : "under 50"} ms | ${target} ms${time > target ? ", missed" : ""} |`;
  };
  return [
    "| the workbench in Chromium | time | target |",
    "| --- | --- | --- |",
    line("from opening the page to its first result, drawn", "first", 1000),
    line(`from a slider's move to its result, drawn (median of ${MOVES})`, "slider", 50),
    line("the same for the re-entrant honeycomb's angle", "honeycomb", 100),
    line("the longest task of the main thread, over five views", "task", 100),
  ].join("\n");
}
