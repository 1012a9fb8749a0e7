// The limits of two random media. Both are known exactly, by Dykhne's duality.

const task = (label, A) => ({ command: "limit", label, problem: { material: { A, periodic: false } } });

/** `exact` multiplies the identity. */
export const RANDOM = [
  { task: task("a random checkerboard of 1 and 4", "if(random(y1, y2) < 0.5, 1, 4)"), exact: 2 },
  { task: task("a log-normal field of variance 1", "exp(noise(y1, y2))"), exact: 1 },
];

/** The most that the reported error and the time may be. */
export const RANDOM_TARGET = { error: 0.01, seconds: 20 };
