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

async function measure() {
  const { browser, url, close } = await launch();
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
    const answered = (count) => page.evaluate(async (count) => {
      while (window.log.answers.length < count) await new Promise((resume) => setTimeout(resume, 50));
    }, count);
    await page.addInitScript(watch);
    await browserSettled();
    await page.goto(url);
    await answered(1);

    const { x, y, width, height } = await page.getByLabel("height, slider").boundingBox();
    for (let move = 0; move < MOVES; move++) {
      await page.mouse.move(x + width * (0.1 + (0.8 * move) / MOVES), y + height / 2);
      if (move === 0) await page.mouse.down();
      await answered(2 + move);
    }
    await page.mouse.up();

    for (const view of ["Cell", "Limit", "Size effect", "Large scale", "Convergence"]) {
      await page.getByRole("button", { name: view, exact: true }).click();
      await page.waitForSelector('.stage[data-phase="solved"]');
      await page.waitForFunction(() => !document.querySelector('[aria-busy="true"]'));
    }
    const { answers, tasks } = await page.evaluate(() => window.log);
    return { first: answers[0], slider: median(answers.slice(1, 1 + MOVES)), task: Math.max(...tasks) };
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
    line("the longest task of the main thread, over five views", "task", 100),
  ].join("\n");
}
