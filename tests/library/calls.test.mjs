import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { test } from "node:test";
import { cell, compare, direct, line, macro, paper, ProblemError, SolverError } from "twoscale";
import { assertNear, endless, laminate, LAMINATE, manyCells } from "./problems.mjs";

test("a problem is an object or text, with comments and trailing commas", async () => {
  const fromObject = await cell(laminate);
  assertNear(fromObject.effective, LAMINATE);
  assert.deepEqual(fromObject.warnings, []);
  assert.deepEqual(await cell(`// layers\n${JSON.stringify(laminate).replace(/}$/, ",}")}`), fromObject);
});

test("a refusal is a ProblemError that names the field", async () => {
  const loop = {};
  loop.A = loop;
  const refusals = [
    [{ ...laminate, cell: { boundry: "free" } }, "cell.boundry", /boundary/],
    [{ material: { A: [[1, 0], [0, "2 + * y1"]] } }, "material.A[1][1]", /\*/],
    [{ material: { A: "sin(2*pi*y1)" } }, "material.A", /must be positive/],
    [{ ...laminate, cell: { h: "epsilon/50000" } }, "cell.h", /would fit/],
    [{ ...laminate, epsilon: NaN }, "epsilon", /NaN/],
    [{ material: { A: (y1) => y1 } }, "material.A", /as text/],
    [{ material: loop }, "material.A", /refers back/],
    [undefined, "", /no problem/],
  ];
  for (const [problem, path, message] of refusals) {
    await assert.rejects(cell(problem), { constructor: ProblemError, name: "ProblemError", path, message });
  }
  await assert.rejects(cell({ material: { A: "2 + * y1" } }), { position: 4 });
  assertNear((await cell(laminate)).effective, LAMINATE);
});

test("meshes and fields are flat typed arrays, and fields come only on request", async () => {
  assert.equal((await cell(laminate)).fields, undefined);
  const { vertices, triangles, samples } = (await cell(laminate, { fields: true })).fields;
  assert.ok(vertices instanceof Float64Array && triangles instanceof Uint32Array);
  assert.deepEqual([vertices.length, triangles.length], [2 * 81, 3 * 128]);
  assert.equal(samples.atVertices.chi1.length, samples.vertices.length / 2);
  // Across layers the flux is constant.
  assertNear([Math.min(...samples.onTriangles.flux11), Math.max(...samples.onTriangles.flux11)], [20 / 11, 20 / 11]);

  const ramp = { material: { A: 2 }, epsilon: 0.5, macro: { H: 0.5, source: 0, boundary: { rest: { value: "x1" } } } };
  const { u, vertices: points } = await macro(ramp);
  assert.ok(u instanceof Float64Array);
  assertNear([...u], [...points.filter((_, index) => index % 2 === 0)]);
  assert.ok((await direct(ramp, { fields: true })).fields.samples.atVertices.u instanceof Float64Array);
});

test("two names for one edge are warned of, if a condition is lost by that", async () => {
  const domain = { polygon: [[0, 0], [1, 0], [1, 1], [0, 1]] };
  const overlaps = async (boundary) => {
    const { warnings } = await macro({ material: { C: { E: 1, nu: 0.3 } }, epsilon: 0.5, macro: { H: 0.5, domain, boundary: { left: { displacement: [0, 0] }, ...boundary } } });
    return warnings.flatMap((warning) => /^macro.boundary.(\w+) shares an edge with macro.boundary.(\w+)/.exec(warning)?.slice(1) ?? []);
  };
  assert.deepEqual(await overlaps({ 2: { traction: [1, 1] }, right: { traction: [2, -1] } }), ["right", "2"]);
  assert.deepEqual(await overlaps({ 4: { traction: [1, 0] } }), ["4", "left"]);
  assert.deepEqual(await overlaps({ 2: { u1: 0 }, right: { u2: 0.1 } }), []);
  assert.deepEqual(await overlaps({ 3: { traction: [1, 0] }, right: { traction: [0, -1] }, 4: { u1: 0 } }), []);
});

test("line and compare give their curves as typed arrays", async () => {
  const layers = { ...laminate, epsilon: 0.25, macro: { H: 0.125, source: 1 } };
  const { x, homogenized, effective } = await line(layers);
  assert.ok(x instanceof Float64Array);
  assertNear(effective, 20 / 11);
  assertNear([...homogenized], [...x].map((place) => (place * (1 - place)) / 2 / effective), 1e-8);

  const { cut, differences } = await compare(layers);
  assert.ok(cut.reconstructed instanceof Float64Array);
  assert.ok(differences.reconstructed.h1 < differences.macro.h1);
});

test("progress rises from 0 to 1", async () => {
  const fractions = [];
  await macro(manyCells, { onProgress: ({ fraction }) => fractions.push(fraction) });
  assert.deepEqual(fractions, fractions.toSorted((a, b) => a - b));
  assert.deepEqual([fractions[0], fractions.at(-1)], [0, 1]);
});

test("a table comes in parts, from its published values on", async () => {
  const controller = new AbortController();
  const onProgress = ({ partial }) => partial && controller.abort(partial);
  const { table, entries } = await paper(6, { signal: controller.signal, onProgress }).catch((reason) => reason);
  assert.equal(table, 6);
  assert.ok(entries.every(({ published }) => published > 0) && entries.some(({ computed }) => computed === null));
  await assert.rejects(paper(8), ProblemError);
});

test("an abort rejects with the signal's reason, and spares the other solves", async () => {
  const controller = new AbortController();
  const onProgress = ({ fraction }) => fraction > 0 && controller.abort(new RangeError("enough"));
  const [long, short] = await Promise.allSettled([macro(endless, { signal: controller.signal, onProgress }), macro(manyCells)]);
  assert.equal(long.reason, controller.signal.reason);
  assert.deepEqual(short.value, await macro(manyCells));
  await assert.rejects(cell(laminate, { signal: AbortSignal.abort() }), { name: "AbortError" });
});

test("a finished solve lets go of its signal", async () => {
  const { signal } = new AbortController();
  await cell(laminate, { signal });
  assert.deepEqual(getEventListeners(signal, "abort"), []);
});

test("an error thrown by onProgress ends the solve", async () => {
  const onProgress = () => assert.fail("mine");
  await assert.rejects(macro(endless, { onProgress }), (error) => error.message === "mine" && !(error instanceof SolverError));
});
