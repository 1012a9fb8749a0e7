// Runs other programs, with the project's own tools first on PATH.
import { spawn, spawnSync } from "node:child_process";
import { constants, setPriority } from "node:os";
import { delimiter } from "node:path";
import { root, toolFolders } from "./places.mjs";

process.env.PATH = [...toolFolders, process.env.PATH].join(delimiter);

const running = new Set();

/** A failure whose message says it all, so that no stack is printed. */
export class Stop extends Error {}

/**
 * Rejects unless the program succeeds. To run beside others, its output is `held` until it ends, or `quiet` unless it fails.
 * One that is `yielding` gets only the processor time that the others leave.
 */
export function run(program, args, { quiet = false, held = false, yielding = false, env = {}, timeout } = {}) {
  const line = [program, ...args].join(" ").replaceAll(root, "");
  const started = Date.now();
  console.error(`$ ${line}`);
  const child = spawn(program, args, {
    cwd: root,
    env: { ...process.env, ...env },
    stdio: quiet || held ? ["ignore", "pipe", "pipe"] : ["ignore", "inherit", "inherit"],
    shell: process.platform === "win32" && program === "npm",
    timeout,
  });
  running.add(child);
  if (yielding && child.pid) setPriority(child.pid, constants.priority.PRIORITY_LOW);
  const output = [];
  for (const stream of [child.stdout, child.stderr]) stream?.on("data", (chunk) => output.push(chunk));
  return new Promise((resolve, reject) => {
    child.on("error", (error) => reject(new Stop(`Could not run ${program}: ${error.message}`)));
    child.on("close", (status) => {
      running.delete(child);
      if (status !== 0) return reject(new Stop(`${Buffer.concat(output)}Failed: ${line}`));
      if (held) process.stdout.write(Buffer.concat(output));
      const seconds = Math.round((Date.now() - started) / 1000);
      if (seconds >= 10) console.error(`${seconds} s: ${line}`);
      resolve();
    });
  });
}

/** What a quick command prints, or undefined if it is missing or fails. */
export function ask(program, ...args) {
  const { status, stdout } = spawnSync(program, args, { cwd: root, encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}

/** Makes a step that several others need start once, and gives them all its promise. */
export function once(step) {
  let started;
  return () => (started ??= step());
}

/** Runs a script's body. At the first failure, it ends the programs that are still running, and the script. */
export function main(body) {
  process.on("unhandledRejection", (error) => {
    for (const child of running) child.kill();
    const plain = error instanceof Stop || error.code?.startsWith?.("ERR_PARSE_ARGS");
    process.stderr.write(`${plain ? error.message : error.stack}\n`, () => process.exit(1));
  });
  body();
}
