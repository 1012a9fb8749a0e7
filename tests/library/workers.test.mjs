// Each test is a Node program of its own, which must also exit by itself.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { root } from "../../scripts/places.mjs";
import { assertNear, LAMINATE } from "./problems.mjs";

function inNode(workers, body) {
  const program = `
    import * as twoscale from "twoscale";
    import * as problems from "./tests/library/problems.mjs";
    console.log(JSON.stringify(problems.asJson(await (${body})(twoscale, problems))));`;
  const env = { ...process.env, TWOSCALE_WORKERS: workers };
  const options = { cwd: root, env, timeout: 120_000, maxBuffer: 2 ** 28 };
  return JSON.parse(execFileSync(process.execPath, ["--input-type=module", "--eval", program], options));
}

test("idle workers let Node exit, after an abort too", () => {
  const name = inNode(2, async ({ cell, macro }, { laminate, endless }) => {
    await cell(laminate);
    return macro(endless, { signal: AbortSignal.timeout(200) }).catch((error) => error.name);
  });
  assert.equal(name, "TimeoutError");
});

test("1, 2 and 5 workers give the same bits", () => {
  const [one, ...more] = [1, 2, 5].map((workers) =>
    inNode(workers, async ({ cell, macro }, { splitCell, manyCells }) => {
      let started = 0;
      process.on("worker", () => started++);
      return { results: await Promise.all([cell(splitCell), macro(manyCells)]), started };
    }),
  );
  for (const { results } of more) assert.deepEqual(results, one.results);
  // One more holds the sessions.
  assert.deepEqual([one, ...more].map(({ started }) => started), [2, 3, 6]);
});

test("a killed worker is reported, and the next solve works", () => {
  const outcomes = inNode(1, async ({ cell, macro }, { laminate, endless }) => {
    const workers = [];
    process.on("worker", (worker) => workers.push(worker));
    const outcomes = [];
    // First the worker that runs the jobs, then the one that holds the sessions.
    for (const victim of [1, 0]) {
      const onProgress = ({ fraction }) => fraction > 0 && workers[victim].terminate();
      const { name, message } = await macro(endless, { onProgress }).catch((error) => error);
      outcomes.push({ name, message, next: (await cell(laminate)).effective });
    }
    return outcomes;
  });
  for (const { name, message, next } of outcomes) {
    assert.equal(name, "SolverError");
    assert.match(message, /A worker stopped/);
    assertNear(next, LAMINATE);
  }
});
