// Sweeps and batches, in the library and the command. Layers have closed forms, and are quick.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { paper, sweep } from "twoscale";
import { commandLine, root } from "../../scripts/places.mjs";
import { png } from "../browser/pictures.mjs";
import { assertNear } from "./problems.mjs";

const SWEPT = join(root, "tests", "fixtures", "corpus", "swept.json");
const layers = JSON.parse(readFileSync(SWEPT));
/** The entries of the matrix of layers of 1 and k, where k has the share f. */
const layered = (k, f) => [1 / (1 - f + f / k), 0, 0, 1 - f + f * k];
const LAYERS = [3, 7].flatMap((k) => [0.25, 0.5, 0.75].flatMap((f) => layered(k, f)));

const folder = mkdtempSync(join(tmpdir(), "twoscale-"));
after(() => rmSync(folder, { recursive: true }));
for (const width of [2, 4]) writeFileSync(join(folder, `${width}.png`), png(8, 8, (column) => (column < width ? 255 : 0)));
writeFileSync(join(folder, "bad.png"), "no picture");
const twoscale = (...args) => spawnSync(commandLine(), args, { cwd: folder, encoding: "utf8" });
const entriesOf = ({ effective }) => effective.flat(3);

test("a sweep gives its matrices by rows, and the command gives the same", async () => {
  const result = await sweep(layers);
  assertNear(entriesOf(result), LAYERS);
  assert.deepEqual(result.errors.flat(), Array(6).fill(null));
  const printed = JSON.parse(twoscale("sweep", SWEPT, "--json").stdout);
  assertNear(entriesOf(printed), LAYERS);
  assert.deepEqual(Object.keys(printed), Object.keys(result));
});

test("a stopped sweep goes on from its entries, and from no other sweep's", async () => {
  const resume = await sweep(layers);
  // A matrix that no solve would give shows that it was not found again.
  const marked = [[42, 0], [0, 42]];
  resume.effective = [[marked, null, null], [null, null, resume.effective[1][2]]];
  const counts = [];
  const result = await sweep(layers, { resume, onProgress: ({ partial }) => partial && counts.push(partial.effective.flat().filter(Boolean).length) });
  assertNear(entriesOf(result), [...marked.flat(), ...LAYERS.slice(4)]);
  assert.ok(counts.every((count) => count >= 2), `${counts}`);
  const refusal = { name: "ProblemError", path: "resume" };
  await assert.rejects(sweep({ ...layers, sweep: { columns: { f: [0.5] } } }, { resume }), refusal);
  await assert.rejects(sweep({ ...layers, material: { A: "1 + f*k" } }, { resume }), refusal);
  assert.equal((await sweep({ ...layers, title: "Renamed" }, { resume })).effective[0][0][0][0], 42);
  await assert.rejects(sweep(layers, { resume: "yes" }), refusal);
});

test("the paper's tables take the cells' mesh by name", async () => {
  await assert.rejects(paper(1, { mesh: "curved" }), { name: "ProblemError", message: /unstructured/ });
});

test("pictures make one table, in which a bad one fails its own row", () => {
  const { status, stdout, stderr } = twoscale("limit", "bad.png", "2.png", "4.png", "--set", "material.phases[1].A=4", "--json", "--export", "table.csv");
  const { rows, effective, fractions, failures } = JSON.parse(stdout);
  assert.deepEqual([status, rows.labels, effective[0]], [2, ["bad.png", "2.png", "4.png"], [null]]);
  assert.match(stderr, /1 of the 3 files failed/);
  assert.match(failures[0][0], /^material\.image: the file is not/);
  assertNear(entriesOf({ effective: effective.slice(1) }), [...layered(4, 0.25), ...layered(4, 0.5)]);
  assertNear(fractions.slice(1).flat(), [0.75, 0.25, 0.5, 0.5]);
  assert.match(readFileSync(join(folder, "table.csv"), "utf8"), /^2\.png,0\.75,0\.25,1\.2307/m);
});

test("a proposal is a problem file, which a batch or a sweep of files can take", () => {
  writeFileSync(join(folder, "proposed.json"), twoscale("propose", "2.png").stdout);
  assertNear(entriesOf(JSON.parse(twoscale("cell", "proposed.json", SWEPT, "--json").stdout)), [...layered(10, 0.25), ...layered(7, 0.5)]);
  const { status, stdout } = twoscale("sweep", "proposed.json", "--set", 'sweep.rows={"material.image": ["absent.png", "4.png"]}');
  assert.equal(status, 0);
  assert.match(stdout, /^absent\.png +failed\n4\.png +50% 50% +1\.81818 /m);
});

test("--set changes a parameter, and names a key that there is not", () => {
  assertNear(JSON.parse(twoscale("cell", SWEPT, "--set", "k=2", "--set", "f=1/4", "--json").stdout).effective, layered(2, 0.25));
  const { status, stderr } = twoscale("cell", SWEPT, "--set", "cell.hh=1");
  assert.equal(status, 2);
  assert.match(stderr, /cell\.hh: unknown key/);
});
