// A measurement is { seconds, bytes, result }.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { root } from "../scripts/places.mjs";
import { Stop } from "../scripts/run.mjs";

/** One whole process, which prints its result as JSON. */
export function measureProcess(command, { input, env } = {}) {
  const options = { input, env: { ...process.env, ...env }, encoding: "utf8", maxBuffer: 2 ** 28 };
  const { status, stdout, stderr, error } = spawnSync("python3", [join(root, "bench", "process.py"), ...command], options);
  if (status !== 0) throw new Stop(`${command.join(" ")} failed: ${error?.message ?? stderr}`);
  const { output, seconds, bytes } = JSON.parse(stdout);
  return { seconds, bytes, result: JSON.parse(output) };
}

/** A browser that has just started keeps the cores busy with its own work for a while. */
export const browserSettled = () => new Promise((resume) => setTimeout(resume, 3000));

export async function inTurn(runs, measure) {
  const all = [];
  for (let run = 0; run < runs; run++) all.push(await measure());
  return all;
}

/** A measurement is not repeated once so much has been spent on it: in a long one, other loads even out. */
const ENOUGH_SECONDS = 15;

/** The quickest measurement, since other loads only ever add time, with the largest memory of all. */
export async function bestOf(runs, measure) {
  const [all, started] = [[], performance.now()];
  while (all.length < runs && performance.now() - started < 1000 * ENOUGH_SECONDS) all.push(await measure());
  all.sort((a, b) => a.seconds - b.seconds);
  return { ...all[0], bytes: Math.max(...all.map(({ bytes }) => bytes)) };
}

/** For a result that times itself, without start-up. */
export function warm({ result }) {
  return { seconds: result.seconds, bytes: NaN, result };
}
