// Figures that nobody is looking at yet start one by one, while nothing else is being solved.

import { isSolving } from "../solver/client.ts";

/** Long enough for a figure that was started to have begun its solve. */
const PAUSE_MS = 400;

const waiting: (() => void)[] = [];

function takeTurn(): void {
  if (!isSolving()) waiting.shift()?.();
  if (waiting.length) setTimeout(takeTurn, PAUSE_MS);
}

export function whenIdle(start: () => void): void {
  if (waiting.push(start) === 1) setTimeout(takeTurn, PAUSE_MS);
}
