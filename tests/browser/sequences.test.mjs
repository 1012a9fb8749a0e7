// Seeded random sequences of a reader's actions. After each, the form, the address and every result that is not marked stale belong to one problem.
import assert from "node:assert/strict";
import { test } from "node:test";
import { noise } from "./pictures.mjs";
import { assertClose, stateIn, workbench } from "./workbench.mjs";

const open = await workbench();
const STEPS = 25;

/** Its matrix is k times the identity, so that a result tells which problem it answers. */
const uniform = (k, most = 100) => ({
  title: `Made with ${k}`,
  parameters: { k: { value: k, min: 1, max: most, step: 1 } },
  material: { A: "k" },
  epsilon: 0.5,
  cell: { h: "epsilon/4" },
  macro: { H: "1/2", degree: 1 },
});

/** By view: its tab, and the k that its result stands for. With one inner vertex, u_H there is 1/(16 k). */
const VIEWS = {
  cell: ["Cell", async (reader) => (await reader.matrix())[0]],
  limit: ["Limit", async (reader) => (await reader.matrix("limit"))[0]],
  macro: ["Large scale", async (reader) => 1 / (16 * (await reader.value("most")))],
};

function actionsOf(reader, random) {
  const { page } = reader;
  const pick = (items) => items[random() % items.length];
  const k = () => 1 + (random() % 50);
  const dispatch = (name) => page.locator("button", { hasText: name }).first().dispatchEvent("click");
  const editor = reader.field("The problem file");
  const type = async (text) => {
    await page.locator(".editor").evaluate((details) => (details.open = true));
    await editor.fill(text);
  };
  return {
    type: () => reader.field("k").fill(String(k())),
    mistype: () => reader.field("k").fill("1 +"),
    slide: async () => (await reader.field("k, slider").isVisible()) && reader.field("k, slider").press(pick(["ArrowLeft", "ArrowRight"])),
    retitle: () => reader.field("Title").fill(`Title ${k()}`),
    view: () => dispatch(pick(Object.values(VIEWS))[0]),
    pin: () => dispatch(/^(Pin to compare|Unpin)$/),
    "edit and stop": () =>
      reader.field("k").evaluate((field, k) => {
        Object.assign(field, { value: k }).dispatchEvent(new Event("input"));
        document.querySelector('[data-phase="solving"] .toggle')?.click();
      }, k()),
    drop: async () => {
      const problem = { ...uniform(k(), 100 + k()), title: `Dropped ${random()}` };
      await reader.drop("dropped.json", JSON.stringify(problem));
      await page.getByRole("heading", { name: problem.title }).waitFor();
    },
    "break the file": async () => type(`${(await editor.inputValue()).replace(/!$/, "")}!`),
    "mend the file": async () => type((await editor.inputValue()).replace(/!$/, "")),
    back: () => page.evaluate(() => navigation.canGoBack && navigation.back().finished),
    forward: () => page.evaluate(() => navigation.canGoForward && navigation.forward().finished),
    reload: () => page.reload(),
  };
}

async function assertOneProblem(reader) {
  const { page } = reader;
  const { view, problem, draft } = stateIn(await page.evaluate(() => location.href));
  const { value, max } = problem.parameters.k;
  const [tab, answered] = VIEWS[view];
  const phase = await page.getAttribute(".stage", "data-phase");
  assert.match(phase, typeof value === "number" ? /solved|stopped/ : /failed|stopped/);
  assert.equal(await page.textContent('nav [aria-current="true"]'), tab);
  assert.deepEqual([await page.textContent("h1"), await reader.field("Title").inputValue(), await reader.field("k").inputValue()], [problem.title, problem.title, String(value)]);
  if (draft === undefined) assert.deepEqual(await reader.problem(), problem);
  else assert.equal(await reader.field("The problem file").inputValue(), draft);
  if (phase === "solved") assert.deepEqual(await reader.field("k, slider").evaluate(({ value, max }) => [value, max]), [String(value), String(max)]);

  const isStale = (await page.locator(".stage[data-stale]").count()) > 0;
  if (isStale) assert.deepEqual([phase === "solved", await page.locator(".export:enabled").count()], [false, 0]);
  else if (await page.locator(".stage[data-quality]").count()) assertClose((await answered(reader)) / value, 1, 1e-4);
}

/** The address and the result follow an action in their own time. What is mixed up stays so. */
async function eventually(check) {
  for (let tries = 1; ; tries++) {
    try {
      return await check();
    } catch (error) {
      if (tries === 300) throw error;
      await new Promise((resume) => setTimeout(resume, 50));
    }
  }
}

for (const seed of [1, 2, 3]) {
  test(`the form, the address and the results keep to one problem, with seed ${seed}`, async () => {
    const reader = await open({ view: "cell", problem: uniform(2) }, { isFresh: true });
    await reader.solved();
    const random = noise(9999, seed);
    const actions = Object.entries(actionsOf(reader, random));
    const done = [];
    for (let step = 0; step < STEPS; step++) {
      const [name, act] = actions[random() % actions.length];
      done.push(name);
      await act();
      await eventually(() => assertOneProblem(reader)).catch((error) => assert.fail(`After ${done.join(", ")}: ${error.message}`));
    }
  });
}
