// The elastic rows: periodic cells in plane strain, which scikit-fem solves with the same elements on the same mesh.
import { discsAsUrl } from "./images.mjs";

const SQUARES = 128;
const SIDE = 512;

const smooth = { C: { E: "3+2*cos(2*pi*y1)*sin(2*pi*y2)", nu: "0.25+0.1*cos(2*pi*y2)" } };
const picture = () => ({
  image: discsAsUrl(SIDE),
  phases: [
    { color: "#000000", C: { E: 1, nu: 0.35 } },
    { color: "#ffffff", C: { E: 20, nu: 0.2 } },
  ],
});

/** `same` picks the matrix that the peer computes too. `limit` also gives a lower bound, and solves the picture's quadrants. */
export const ELASTIC = [
  {
    name: `${SQUARES}² cell, P2`,
    peer: { element: "p2", side: SQUARES },
    task: () => ({ command: "cell", problem: { material: smooth, cell: { h: `epsilon/${SQUARES}` } } }),
    same: (result) => result.effective,
  },
  {
    name: `${SIDE}² image, cell, P1`,
    peer: { element: "p1", side: SIDE },
    task: () => ({ command: "cell", problem: { material: picture(), cell: { h: `epsilon/${SIDE}`, element: "p1" } } }),
    same: (result) => result.effective,
  },
  {
    name: `${SIDE}² image, limit, Q1`,
    peer: { element: "q1", side: SIDE },
    task: () => ({ command: "limit", label: "an elastic image", problem: { material: picture() } }),
    same: (result) => result.bounds.upper,
  },
];

/** How many times faster than the peer each row is to be. */
export const ELASTIC_SPEEDUP = 5;
