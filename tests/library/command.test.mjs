// The command line, as a user meets it. TWOSCALE names another build of it.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import * as library from "twoscale";
import { answerTypes } from "../../scripts/answer-types.mjs";
import { pythonTypes } from "../../scripts/python-types.mjs";
import { commandLine, dist, root } from "../../scripts/places.mjs";
import { asJson, assertNear, laminate, manyCells } from "./problems.mjs";

function twoscale(args, problem = "") {
  const input = typeof problem === "string" ? problem : JSON.stringify(problem);
  const ended = spawnSync(commandLine(), args, { cwd: root, input, encoding: "utf8", maxBuffer: 2 ** 28 });
  assert.ifError(ended.error);
  return ended;
}

test("it prints for a person, from a file or from standard input", () => {
  const { status, stdout, stderr } = twoscale(["cell", "-"], laminate);
  assert.deepEqual([status, stderr], [0, ""]);
  assert.match(stdout, /^A_H +1\.81818182 +0\.00000000\n +0\.00000000 +5\.50000000\n/);
  assert.equal(twoscale(["cell", "www/presets/laminate.json"]).stdout.split("\n")[0], stdout.split("\n")[0]);
});

test("a limit is printed to the digits that its error supports, and its bounds are rounded outwards", () => {
  const file = "docs/examples/grains.json";
  const { effective, error, bounds } = JSON.parse(twoscale(["limit", file, "--json"]).stdout);
  const { stdout } = twoscale(["limit", file]);
  const first = (label) => stdout.match(new RegExp(`^${label} +(\\S+)`, "m"))[1];
  const lastPlace = 10 ** -first("Ā").split(".")[1].length;
  assert.ok(Math.abs(first("Ā") - effective[0][0]) <= lastPlace / 2);
  // One digit more may be needed to stay between the bounds.
  assert.ok(lastPlace > (error * effective[0][0]) / 40 && lastPlace < 5 * error * effective[0][0], stdout);
  assert.ok(first("lower bound") <= bounds.lower[0][0] && bounds.upper[0][0] <= first("upper bound"), stdout);
});

test("a printed limit never lies outside its printed bounds", () => {
  // A checkerboard's bounds are far apart at a high contrast, and agree to many digits at a low one.
  for (const [soft, stiff] of [[1.4e-3, 16], [1, 1.0004]]) {
    const shapes = [0, 0.5].map((place) => ({ shape: "rectangle", center: [place, place], size: [0.5, 0.5], A: stiff }));
    const { stdout } = twoscale(["limit", "-"], { material: { background: soft, shapes } });
    const first = (label) => Number(stdout.match(new RegExp(`^${label} +(\\S+)`, "m"))[1]);
    const [, least, most] = stdout.match(/from (\S+) to (\S+) \(Hashin/).map(Number);
    const value = first("Ā");
    assert.ok(Math.max(first("lower bound"), first("Reuss"), least) <= value && value <= Math.min(first("upper bound"), first("Voigt"), most), stdout);
  }
});

test("the fluxes of a direct solve are printed by side", () => {
  const boundary = { left: { value: 0 }, right: { value: 1 }, rest: { flux: 0 } };
  const { stdout } = twoscale(["direct", "-"], { material: { A: 2 }, epsilon: 0.5, macro: { source: 0, boundary } });
  assert.match(stdout, /^flux, left +-2\.0+\nflux, right +2\.0+$/m);
});

test("a warning goes to standard error, or into the JSON", () => {
  const cornered = { material: { A: "if(y1 < 0.5, 1, 10)" } };
  assert.match(twoscale(["cell", "-"], cornered).stderr, /^warning: .*origin/);
  const { stdout, stderr } = twoscale(["cell", "-", "--json"], cornered);
  assert.match(JSON.parse(stdout).warnings.join(), /origin/);
  assert.equal(stderr, "");
});

test("a refusal has status 2, names the field, and prints no result", () => {
  const refusals = [
    [["cell", "-", "--json"], { ...laminate, cell: { boundary: "clamped" } }, /cell\.boundary.*essential/],
    [["macro", "-"], { ...laminate, macro: { probes: [[2, 2]] } }, /macro\.probes\[0\]/],
    [["cell", "-"], '{ "material": ', /line 1/],
    [["cell", "absent.json"], "", /absent\.json/],
    [["cel", "-"], "", /cell/],
  ];
  for (const [args, problem, message] of refusals) {
    const { status, stdout, stderr } = twoscale(args, problem);
    assert.deepEqual([status, stdout], [2, ""]);
    assert.match(stderr, message);
  }
});

/** Only rounding differs between the two builds, which a rate or an iteration can enlarge. */
function assertAlike(native, wasm, path) {
  if (typeof native === "number") return assertNear(wasm, native, 1e-7 * Math.max(1, Math.abs(native)));
  if (typeof native !== "object" || native === null) return assert.equal(wasm, native, path);
  assert.deepEqual(Object.keys(wasm), Object.keys(native), path);
  for (const key of Object.keys(native)) assertAlike(native[key], wasm[key], `${path}.${key}`);
}

const small = { ...manyCells, epsilon: 0.25, macro: { H: 0.5, probes: [[0.3, 0.6]] }, study: { columns: { "cell.h": ["epsilon/4", "epsilon/8"] } } };

for (const command of ["cell", "limit", "macro", "direct", "compare", "line", "study", "budget", "size-effect"]) {
  test(`${command} gives the library's numbers`, async () => {
    const native = JSON.parse(twoscale([command, "-", "--json", "--fields"], small).stdout);
    assertAlike(native, asJson(await library[command.replace("-e", "E")](small, { fields: true })), command);
  });
}

test("the published schema and the types of results are current (`npm run schema` writes them)", () => {
  const types = readFileSync(join(root, "www", "solver", "answers.ts"), "utf8");
  const answers = JSON.parse(twoscale(["answer-schema"]).stdout);
  assert.equal(types, answerTypes(answers));
  assert.equal(readFileSync(join(root, "python", "twoscale", "results.py"), "utf8"), pythonTypes(answers));
  const published = JSON.parse(readFileSync(join(dist, "twoscale.schema.json"), "utf8"));
  assert.deepEqual(published, JSON.parse(twoscale(["schema"]).stdout));
});
