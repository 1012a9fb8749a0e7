import assert from "node:assert/strict";

/** Equal layers of 1 and 10. Across them the effective coefficient is the harmonic mean, and along them the arithmetic. */
export const laminate = { material: { A: "if(y1 < 0, 1, 10)" }, cell: { h: "epsilon/8" } };
export const LAMINATE = [[20 / 11, 0], [0, 5.5]];

/** Nothing repeats in it and it is not symmetric, so no work can be shared. */
const graded = {
  material: { A: [["3 + sin(2*pi*y1)*cos(2*pi*y2) + x1", "0.5*cos(2*pi*y2)"], [0, "3 + x2 + sin(2*pi*y1)"]] },
  epsilon: "2^-5",
  gamma: 1,
  mu: 0.1,
};

/** Large enough to be split between workers. */
export const splitCell = { ...graded, cell: { delta: "4.3*epsilon", h: "epsilon/24", boundary: "essential" } };
export const manyCells = { ...graded, cell: { h: "epsilon/12" }, macro: { H: "1/8", probes: [[0.3, 0.6]] } };
/** Takes minutes. */
export const endless = { ...graded, cell: { h: "epsilon/64" }, macro: { H: "1/128" } };

/** Its discs are pushed for some seconds before they prove to be jammed. */
export const slowToRead = { material: { background: 1, packing: { count: 10_000, fraction: 0.85, gap: 0, A: 3 } } };

export function assertNear(actual, expected, tolerance = 1e-10) {
  const [got, wanted] = [[actual].flat(2), [expected].flat(2)];
  const near = got.length === wanted.length && got.every((value, index) => Math.abs(value - wanted[index]) <= tolerance);
  assert.ok(near, `${JSON.stringify(actual)} is not within ${tolerance} of ${JSON.stringify(expected)}`);
}

/** A result as the command line would print it. */
export function asJson(result) {
  return JSON.parse(JSON.stringify(result, (_, value) => (ArrayBuffer.isView(value) ? [...value] : value)));
}
