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

const graded = (boundary) => ({
  name: `graded-${boundary}`,
  task: cellTask({ ...GRADED, boundary }),
  peer: { cell: GRADED },
  speedup: { wasm: 12, native: 30 },
});

function small(squares) {
  const cell = { material: "graded", squares, periods: 2 };
  return { name: `small-${squares}`, task: { ...cellTask(cell), samples: SAMPLES }, peer: { cell, samples: SAMPLES } };
}

/** `peer` is scikit-fem's share: a whole process, or the median of `samples` warm solves, `times` over. */
export const SPEED = [
  { name: "layered", task: cellTask(LAYERED), peer: { cell: LAYERED }, speedup: { wasm: 20, native: 50 } },
  ...["essential", "natural", "free", "periodic"].map(graded),
  {
    name: "macro",
    task: tableSevenTask(TABLE_SEVEN),
    peer: { cell: TABLE_SEVEN, samples: SAMPLES, times: 33 ** 2 },
    speedup: { wasm: 10, native: 20 },
  },
  ...[8, 16, 32, 64].map(small),
];

/** The most memory for A_H alone, as a share of the peer's. */
export const MEMORY_SHARE = 1 / 3;
/** The most growth from 256² to 512² squares. */
export const GROWTH = { seconds: 4.6, bytes: 5 };
/** The most time of the paper's seven tables, in the peer's graded cells. */
export const PAPER_CELLS = { native: 13, wasm: 30 };

/** Its time is that of starting, which in Node is to be at most this `share` of the peer's graded cell. */
export const TRIVIAL = { task: { command: "cell", label: "a trivial cell", problem: { material: { A: 1 }, cell: { h: "epsilon/2" } } }, share: 0.135 / 12 };

/** The graded cell's counterpart in strain-gradient elasticity, which is to take at most so many `times` as long. */
export const SOLID = {
  task: {
    command: "cell",
    label: "a strain-gradient solid",
    problem: {
      ...cellTask(GRADED).problem,
      material: { C: { E: `${MATERIALS.graded[0][0]}+sin(2*pi*x1)+cos(2*pi*y2)`, nu: "0.25+0.1*cos(2*pi*x2)*sin(2*pi*y2)" } },
    },
  },
  times: 5,
};

/** The layered cell's A_H from an independent implementation of the Specht triangle, on the same mesh. */
export const SPECHT = {
  effective: [
    [7.995331480037525, 3.3039265297230586e-7],
    [2.4368535683719452e-15, 6.203097420189165],
  ],
  tolerance: 2e-6,
};
