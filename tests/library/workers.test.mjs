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
  // Each of the two solves has one more, for its session.
  assert.deepEqual([one, ...more].map(({ started }) => started), [3, 4, 7]);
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

test("a problem that is slow to read holds up no other, and aborting it ends its worker", () => {
  const { quick, name, next } = inNode(1, async ({ cell }, { laminate, slowToRead }) => {
    const ended = new Promise((resolve) => process.once("worker", (worker) => worker.on("exit", resolve)));
    const controller = new AbortController();
    const slow = cell(slowToRead, { signal: controller.signal }).catch((error) => error.name);
    const quick = (await cell(laminate)).effective;
    controller.abort();
    // Idle workers do not keep Node alive.
    const alive = setInterval(() => {}, 1000);
    await ended;
    clearInterval(alive);
    return { quick, name: await slow, next: (await cell(laminate)).effective };
  });
  assert.equal(name, "AbortError");
  for (const effective of [quick, next]) assertNear(effective, LAMINATE);
});

test("solves that wait behind aborted ones move on, however many there are", () => {
  const { matrices, started } = inNode(1, async ({ cell }, { laminate, slowToRead }) => {
    let started = 0;
    process.on("worker", () => started++);
    const controller = new AbortController();
    (await import("node:events")).setMaxListeners(20, controller.signal);
    const many = (problem, options) => Array.from({ length: 20 }, () => cell(problem, options));
    const slow = Promise.allSettled(many(slowToRead, { signal: controller.signal }));
    const quick = Promise.all(many(laminate));
    controller.abort();
    await slow;
    return { matrices: (await quick).map(({ effective }) => effective), started };
  });
  assertNear(matrices.flat(), Array(20).fill(LAMINATE).flat());
  // Eight coordinators, at most one replacement for each, and one worker for jobs.
  assert.ok(started > 9 && started <= 17, `${started} workers`);
});
