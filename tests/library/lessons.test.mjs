// Each example of the gallery makes a claim. Here its sliders are moved, and the claim is looked for in what its view shows.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { budget, cell, compare, limit, line, macro, sizeEffect, study, sweep } from "twoscale";
import { root } from "../../scripts/places.mjs";
import { assertNear } from "./problems.mjs";

const read = (name) => readFileSync(join(root, "www", "presets", name), "utf8");

/** The example, with the values at these dotted keys or of these parameters changed. */
function example(name, changes) {
  const problem = JSON.parse(read(`${name}.json`));
  for (const [key, value] of Object.entries(changes)) {
    const path = Object.hasOwn(problem.parameters ?? {}, key) ? ["parameters", key, "value"] : key.split(".");
    const last = path.pop();
    path.reduce((section, part) => (section[part] ??= {}), problem)[last] = value;
  }
  return problem;
}

const tested = [];
function lesson(name, claim, check) {
  tested.push(name);
  test(`${name}: ${claim}`, () => check((changes = {}) => example(name, changes)));
}

const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const size = (matrix) => Math.hypot(...matrix.flat());
const each = (values, solve) => Promise.all(values.map(solve));

function assertRising(...values) {
  assert.ok(values.every((value, index) => index === 0 || value > values[index - 1]), `these do not rise: ${values.join(", ")}`);
}

/** The index of the macro mesh's vertex at this place. */
function vertexAt({ u, vertices }, x1, x2) {
  const vertex = u.findIndex((_, index) => Math.hypot(vertices[2 * index] - x1, vertices[2 * index + 1] - x2) < 1e-9);
  assert.ok(vertex >= 0, `no vertex is at (${x1}, ${x2})`);
  return vertex;
}

lesson("bumps", "the matrix lies between the two means", async (problem) => {
  for (const changes of [{}, { height: 1, aspect: 1 }, { height: 100, aspect: 6 }]) {
    const { harmonic, effective, arithmetic } = await cell(problem(changes), { fields: true });
    for (const axis of [0, 1]) assertRising(harmonic[axis][axis], effective[axis][axis], arithmetic[axis][axis]);
  }
});

lesson("rod", "the zigzag fades at once, and the slope's oscillation only when ε nears ι", async (problem) => {
  const swings = await each([2, 3, 4, 9], async (power) => {
    const result = await line(problem({ epsilon: `2^-${power}` }));
    const period = (values) => values.filter((_, node) => Math.abs(result.x[node] - 0.25) <= 2 ** -power / 2);
    const swing = (part) => {
      const gaps = period(result[`fine${part}`].map((value, node) => value - result[`homogenized${part}`][node]));
      return (Math.max(...gaps) - Math.min(...gaps)) / largest(result[`homogenized${part}`]);
    };
    return { solution: swing(""), slope: swing("Slope") };
  });
  assertRising(...swings.map(({ solution }) => solution).reverse());
  assertRising(0, swings[2].solution, swings[0].solution / 4);
  assertRising(swings[3].slope, 0.01, 0.4, Math.min(...swings.slice(0, 3).map(({ slope }) => slope)));
});

lesson("laminate", "the harmonic mean is exact across, and the arithmetic along", async (problem) => {
  for (const [k, fraction] of [[10, 0.5], [0.01, 0.125], [100, 0.875]]) {
    const { effective } = await cell(problem({ k, fraction }));
    assertNear(effective, [[1 / (fraction / k + 1 - fraction), 0], [0, fraction * k + 1 - fraction]], 1e-8);
  }
});

lesson("oblique", "a scalar gives off-diagonal entries, with the sign of the slope", async (problem) => {
  const [falling, level, rising] = await each([-1, 0, 1], async (slope) => (await cell(problem({ slope }))).effective[0][1]);
  assertRising(falling, -0.4, -1e-9, level, 1e-9, 0.4, rising);
});

lesson("whirls", "stirring raises the symmetric part", async (problem) => {
  const matrices = await each([0, 5, 20], async (speed) => (await cell(problem({ speed }))).effective);
  assertNear(matrices[0], [[1, 0], [0, 1]]);
  for (const axis of [0, 1]) assertRising(...matrices.map((matrix) => matrix[axis][axis]));
});

lesson("fibres", "the flux crowds into the gaps as they close", async (problem) => {
  const crowding = await each([0.4, 0.47, 0.49], async (radius) => {
    const { effective, fields } = await cell(problem({ radius }), { fields: true });
    const { vertices, triangles, onTriangles } = fields.samples;
    const peak = onTriangles.flux11.indexOf(largest(onTriangles.flux11));
    const [y1, y2] = [0, 1].map((axis) => Math.abs(32 * vertices[2 * triangles[3 * peak] + axis]));
    if (radius > 0.45) assert.ok(y1 > 0.45 && y2 < 0.1, `the flux peaks at (${y1}, ${y2})`);
    return onTriangles.flux11[peak] / effective[0][0];
  });
  assertRising(...crowding);
});

lesson("honeycomb", "the pore's value hardly matters", async (problem) => {
  const [given, empty] = await each([1e-3, 1e-6], async (pore) => (await cell(problem({ pore }))).effective[0][0]);
  assertRising(1, given / empty, 1.02);
});

lesson("checkerboard", "the bounds hold the geometric mean, less tightly at a high contrast", async (problem) => {
  const gaps = await each([2, 100], async (k) => {
    const { lower, upper } = (await limit(problem({ k }))).bounds;
    assertRising(lower[0][0], Math.sqrt(k), upper[0][0]);
    return (upper[0][0] - lower[0][0]) / Math.sqrt(k);
  });
  assertRising(10 * gaps[0], gaps[1]);
});

lesson("inclusion", "a finer mesh gains less at a higher contrast", async (problem) => {
  const gains = await each([100, 10, 2], async (k) => {
    const exact = Math.sqrt((1 + 3 * k) / (3 + k));
    const [coarse, fine] = await each([8, 16], async (parts) => (await cell(problem({ k, "cell.h": `epsilon/${parts}` }))).effective[0][0] - exact);
    return coarse / fine;
  });
  assertRising(1, ...gains, 4);
});

lesson("budget", "each of the four causes has a part, and they add up", async (problem) => {
  const { mesh, slow, cell, regime, effective, limit } = await budget(problem());
  const parts = [mesh, slow, cell, regime];
  for (const part of parts) assertRising(1e-6 * size(limit), size(part));
  assertNear(limit.flat().map((entry, index) => parts.reduce((sum, part) => sum + part.flat()[index], entry)), effective);
});

lesson("fractions", "discs stay between the bounds, and near Maxwell Garnett's estimate until they crowd", async (problem) => {
  for (const k of [0.1, 10]) {
    const { shares, quantities, theory } = await sweep(problem({ k, "sweep.columns": { fraction: [0.15, 0.45, 0.75] } }));
    const [sparse, middling, crowded] = quantities.find(({ name }) => name === "mean").values[0].map((mean, column) => {
      const curve = (name) => theory[0].curves.find((own) => own.name === name).values[Math.round(100 * shares[0][column])];
      // Few discs all but attain a bound, and a cell's mesh has its error.
      assertRising(0.999 * curve("Hashin–Shtrikman, lower"), mean, 1.001 * curve("Hashin–Shtrikman, upper"));
      return Math.abs(mean / curve("Maxwell Garnett") - 1);
    });
    assertRising(sparse, middling, 0.01, 0.1, crowded);
  }
});

lesson("lattice", "the matrix climbs to the mean with μ, and for γ < 1 as ε shrinks", async (problem) => {
  const { classical, mean } = await sizeEffect(problem());
  const here = async (changes) => (await limit(problem(changes))).periodic[0][0];
  assertRising(classical[0][0], ...(await each([0.01, 0.1, 1], (mu) => here({ mu }))), 0.999 * mean[0][0], await here({ mu: 10 }), mean[0][0]);
  assertRising(...(await each([1, 5, 10], (power) => here({ gamma: 0.5, epsilon: `2^-${power}` }))), mean[0][0]);
});

lesson("graded", "each vertex has a cell of its own", async (problem) => {
  const result = await macro(problem({ "macro.H": "1/4" }));
  assert.equal(result.cells, result.u.length);
  const entry = (x1) => result.coefficients[4 * vertexAt(result, x1, 0.5) + 1];
  assertNear(entry(0.25) - entry(0.75), 2, 0.05);
});

lesson("lens", "the flow leaves the centre for the sides", async (problem) => {
  const shares = await each([0, 3], async (strength) => {
    const result = await macro(problem({ strength, "macro.H": "1/8" }));
    const flux = (x2) => {
      const [left, middle, right] = [0.375, 0.5, 0.625].map((x1) => vertexAt(result, x1, x2));
      return result.coefficients[4 * middle] * (result.u[left] - result.u[right]);
    };
    return flux(0.5) / flux(0);
  });
  assertNear(shares[0], 1);
  assertRising(0, shares[1], 0.7);
});

lesson("perforated", "the matrix falls towards the centre, where the pores are large", async (problem) => {
  const result = await macro(problem({ "macro.H": "1/4" }));
  assertRising(...[0.5, 0.25, 0].map((x1) => result.coefficients[4 * vertexAt(result, x1, 0.5)]));
});

lesson("bend", "what enters, leaves", async (problem) => {
  for (const strength of [0, 3]) {
    const { top, right, rest } = (await macro(problem({ strength }))).fluxes;
    assertRising(0.1, top);
    assertNear([top + right, rest], [0, 0], 1e-9);
  }
});

lesson("clamped", "the true solution leaves the edge with no slope, and u_H with one", async (problem) => {
  const { cut } = await compare(problem());
  const slope = (values) => (values[1] - values[0]) / (cut.distance[1] - cut.distance[0]);
  assertRising(Math.abs(slope(cut.direct)), 0.25 * slope(cut.macro));
});

lesson("composite", "the moduli stay near the lower bound and Mori and Tanaka's estimate, until the fibres crowd", async (problem) => {
  const [sparse, crowded] = await each([0.2, 0.75], async (fraction) => (await limit(problem({ fraction }))).moduli);
  for (const which of [0, 1]) {
    for (const { reuss, hashinShtrikman: [lower, upper], effective, voigt, moriTanaka } of [sparse, crowded]) {
      assertRising(...[reuss, lower, effective, upper, voigt].map((pair) => pair[which]));
      assertNear(moriTanaka[which], lower[which], 1e-10);
    }
    const excess = ({ effective, moriTanaka }) => effective[which] / moriTanaka[which] - 1;
    assertRising(excess(sparse), 0.02, 0.2, excess(crowded));
  }
});

lesson("hexagons", "thin walls have the moduli of Gibson and Ashby, and thick ones are softer", async (problem) => {
  // Their formulas (Cellular Solids, chapter 4) at θ = 30°, where this period has l = 1/(2√3) and h/l + sin θ = √3.
  const [sine, cosine, height] = [1 / 2, Math.sqrt(3) / 2, Math.sqrt(3)];
  const aspect = height - sine;
  const [thin, twice, thick] = await each([0.005, 0.01, 0.08], async (t) => {
    const { E1, E2, G12, nu12 } = (await cell(problem({ t }))).constants;
    const bending = 70000 * (2 * Math.sqrt(3) * t) ** 3;
    return [
      E1 / ((bending * cosine) / (height * sine ** 2)),
      E2 / ((bending * height) / cosine ** 3),
      nu12 / (cosine ** 2 / (height * sine)),
      G12 / ((bending * height) / (aspect ** 2 * (1 + 2 * aspect) * cosine)),
    ];
  });
  for (const quotients of [thin, twice]) assertNear(quotients, [1, 1, 1, 1], 0.025);
  for (const quotient of thick.slice(0, 2)) assertRising(0.5, quotient, 0.9);
});

lesson("reentrant", "Poisson's ratios turn negative as the walls lean inwards", async (problem) => {
  for (const theta of [-30, -10, 10, 30]) {
    const { nu12, nu21 } = (await cell(problem({ theta }))).constants;
    assert.equal(Math.sign(nu12), Math.sign(theta));
    // Walls that only turned about their joints would give tan θ.
    assertRising(0.85, nu21 / Math.tan((theta * Math.PI) / 180), 1);
  }
});

lesson("stiffening", "at a fixed ι a smaller period is stiffer, most of all in shear", async (problem) => {
  const constants = await each([2, 4, 6, 8], async (power) => (await cell(problem({ epsilon: `2^-${power}` }))).constants);
  for (const name of ["E1", "G12"]) assertRising(...constants.map((own) => own[name]));
  const gain = (name) => constants.at(-1)[name] / constants[0][name];
  assertRising(1.2, gain("E1"), gain("G12"));
});

lesson("cantilever", "holes in the middle let it bend less than holes at the faces", async (problem) => {
  const results = await each([0.6, 0, -0.6], (grading) => macro(problem({ grading, "macro.H": "1/2" })));
  assertRising(0, ...results.map(({ probes: [[, deflection]] }) => -deflection));
  for (const { forces } of results) assertNear([forces[2], forces[4]], [[0, -0.1], [0, 0.1]], 1e-8);
});

lesson("layered", "the error falls like ε/δ, unless γ < 1", async (problem) => {
  const { rates } = await study(problem({ "study.columns": { "cell.delta": ["2*epsilon", "4*epsilon"] } }));
  assertRising(rates[0][1], 0.5);
  assertNear([rates[1][1], rates[2][1]], [1, 1], 0.2);
});

lesson("resonance", "the weighted average has the smaller error", async (problem) => {
  const [plain, weighted] = (await study(problem())).values;
  plain.forEach((error, column) => assertRising(0, weighted[column], error));
});

lesson("elements", "all four have the theorem's rate, h²", async (problem) => {
  const { rates, slopes } = await study(problem());
  assert.deepEqual(slopes, [2, 2, 2, 2]);
  assertNear(rates.map((row) => row.at(-1)), slopes, 0.1);
});

lesson("packing", "with more fibres the spread falls, and the means draw together", async (problem) => {
  const { values, means } = await study(problem({ "study.columns": { count: [4, 16] } }));
  for (const [few, many] of values) assertRising(0, many, few);
  const [essential, , free] = means;
  assertRising(0, essential[1] - free[1], essential[0] - free[0]);
});

lesson("appendix", "as γ grows, the rate in energy falls to ½", async (problem) => {
  const { rates } = await study(problem({ "study.rows": { gamma: [1, 4] }, "study.columns": { "cell.h": ["epsilon/16", "epsilon/32"] } }));
  assertRising(0.9, rates[0].at(-1));
  assertNear(rates[1].at(-1), 0.5, 0.1);
});

lesson("quasi-periodic", "plain averaging errs like ε/δ, and weighted averaging less", async (problem) => {
  const { values: [plain, weighted], rates } = await study(problem({ "cell.h": "epsilon/8" }));
  assertNear(rates[0].slice(1), [1, 1], 0.1);
  plain.forEach((error, column) => assertRising(0, weighted[column], error));
  assertRising(5 * weighted[1], plain[1]);
});

lesson("random-checkerboard", "larger cells scatter less, about the geometric mean", async (problem) => {
  const { values: [[small, large]], means } = await study(problem({ "study.columns": { "cell.delta": ["4*epsilon", "16*epsilon"] } }));
  assertRising(0.01, large, small / 2);
  assertNear(means[0][1] / Math.sqrt(problem().parameters.k.value), 1, 0.04);
});

lesson("log-normal", "the two means part, and the samples scatter about 1", async (problem) => {
  const [narrow, wide] = await each([0.5, 1], (sigma) => cell(problem({ sigma }), { fields: true }));
  assertRising(wide.harmonic[0][0], narrow.harmonic[0][0], 1, narrow.arithmetic[0][0], wide.arithmetic[0][0]);
  const { values, means } = await study(problem({ sigma: 1, "cell.h": "epsilon/2", "study.columns": { "cell.delta": ["16*epsilon"] } }));
  assertRising(0.05, values[0][0]);
  assertNear(means[0][0], 1, 0.1);
});

lesson("no-separation", "u_H follows the direct solution, and more closely with larger cells", async (problem) => {
  const [small, own] = await each([{ "cell.delta": "epsilon/2" }, {}], async (changes) => (await compare(problem(changes))).differences.macro.l2);
  assertRising(0, own, 0.13, small);
});

lesson("gyroid", "the matrix is isotropic, and the tortuosity falls from near 3/2 as the sheet thickens", async (problem) => {
  const [thin, thick] = await each([0.25, 1.2], (level) => cell(problem({ level })));
  for (const { effective } of [thin, thick]) effective.flat().forEach((entry, index) => assertNear(entry / effective[0][0], index % 4 ? 0 : 1, 0.005));
  assertNear(thin.tortuosity[0], 1.5, 0.1);
  assertRising(1, thick.tortuosity[0], thin.tortuosity[0] - 0.1);
});

lesson("struts", "E goes with the struts' section, and G falls further below it as they get thinner", async (problem) => {
  const radii = [0.1, 0.2];
  const [thin, thick] = await each(radii, async (radius) => (await cell(problem({ radius }))).constants);
  [thin, thick].forEach(({ E1 }, which) => assertRising(1, E1 / (Math.PI * radii[which] ** 2), 1.25));
  assertRising(0, 2 * (thin.G12 / thin.E1), thick.G12 / thick.E1, 0.15);
});

lesson("spheres", "the matrix is just above Hashin and Shtrikman's lower bound, and far below the mean", async (problem) => {
  for (const [fraction, k] of [[0.25, 10], [0.1, 30]]) {
    const { effective } = await cell(problem({ fraction, k }));
    const lower = 1 + (3 * fraction) / ((k + 2) / (k - 1) - fraction);
    assertRising(lower, (effective[0][0] + effective[1][1] + effective[2][2]) / 3, 1.1 * lower, 0.6 * (1 + fraction * (k - 1)));
  }
});

lesson("waves", "the matrix climbs from the classical one to the mean", async (problem) => {
  const { classical, periodic, mean } = await sizeEffect(problem());
  for (const axis of [0, 2]) {
    const [first, last, ...curve] = [classical, mean, ...periodic].map((matrix) => matrix[axis][axis]);
    assertRising(first, ...curve, last);
    assertRising(curve[0], 1.01 * first, 0.99 * last, curve.at(-1));
  }
});

test("every example of the gallery has its lesson here", () => {
  const names = Array.from(read("index.ts").matchAll(/^ {2}"?([\w-]+)"?: \{\s+problem:/gm), ([, name]) => name);
  assert.deepEqual(tested, names);
});
