// The work that is measured, and its targets. Everything is at ε = ι = 2⁻⁵.

const MATERIALS = {
  layered: [
    ["(50+4*pi^2*cos(2*pi*y1))/(2*pi-cos(2*pi*y1))", "(4*pi^2+25/pi)*sin(2*pi*y1)/(2*pi-cos(2*pi*y1))"],
    [0, "(4*pi^2-1+sin(2*pi*y1))/(2*pi-cos(2*pi*y1))"],
  ],
  graded: [
    ["(20*pi+4*pi^2*cos(2*pi*y1))/(2*pi-cos(2*pi*y1))", "2+sin(2*pi*x1)+cos(2*pi*y2)"],
    ["3+cos(2*pi*x2)+sin(2*pi*y1)", "(22*pi+4*pi^2*sin(2*pi*y2))/(2*pi-sin(2*pi*y2))"],
  ],
};

export function cellTask({ material, squares, periods, boundary = "essential" }) {
  const cell = { delta: `${periods}*epsilon`, h: `${periods}*epsilon/${squares}`, boundary };
  return { command: "cell", problem: { material: { A: MATERIALS[material] }, epsilon: "2^-5", gamma: 1, cell } };
}

function tableSevenTask(cell) {
  const { problem } = cellTask(cell);
  problem.material.effective = [
    [10, "2+sin(2*pi*x1)"],
    ["3+cos(2*pi*x2)", 11],
  ];
  return { command: "macro", problem: { ...problem, macro: { H: "2^-5", solution: "sin(pi*x1)*sin(pi*x2)" } } };
}

export const LAYERED = { material: "layered", squares: 256, periods: 16 };
// No whole number of squares makes a period here, so nothing repeats.
export const GRADED = { material: "graded", squares: 256, periods: 16.3 };
const TABLE_SEVEN = { material: "graded", squares: 64, periods: 8 };
const SAMPLES = 9;

const graded = (boundary, wasm) => ({
  name: `graded-${boundary}`,
  task: cellTask({ ...GRADED, boundary }),
  peer: { cell: GRADED },
  speedup: { wasm, native: 2 * wasm },
});

function small(squares) {
  const cell = { material: "graded", squares, periods: 2 };
  return { name: `small-${squares}`, task: { ...cellTask(cell), samples: SAMPLES }, peer: { cell, samples: SAMPLES } };
}

/**
 * `peer` is scikit-fem's share: a whole process, or the median of `samples` warm solves, `times` over.
 * Operations are counted for `each` of those times, and not where the solver skips `repeats`.
 */
export const SPEED = [
  { name: "layered", task: cellTask(LAYERED), peer: { cell: LAYERED }, speedup: { wasm: 10, native: 20 }, repeats: true },
  graded("essential", 5),
  graded("natural", 5),
  graded("free", 5),
  graded("periodic", 2.5),
  {
    name: "macro",
    task: tableSevenTask(TABLE_SEVEN),
    each: cellTask(TABLE_SEVEN),
    peer: { cell: TABLE_SEVEN, samples: SAMPLES, times: 33 ** 2 },
    speedup: { wasm: 10, native: 20 },
  },
  ...[8, 16, 32, 64].map(small),
];

/** The most memory for A_H alone, as a share of the peer's. */
export const MEMORY_SHARE = 1 / 3;
/** The most growth from 256² to 512² squares. */
export const GROWTH = { seconds: 8, bytes: 5 };

/** The layered cell's A_H from an independent implementation of the Specht triangle, on the same mesh. */
export const SPECHT = {
  effective: [
    [7.995331480037525, 3.3039265297230586e-7],
    [2.4368535683719452e-15, 6.203097420189165],
  ],
  tolerance: 2e-6,
};
