// Runs a command: its coordinator says which jobs there are, the pool runs them, and this carries them between the two.
import { Coordinators, type Guest } from "./coordinators.ts";
import { errorFrom, SolverError } from "./errors.ts";
import type { Job } from "./messages.ts";
import { later, node } from "./node.ts";
import { type Customer, Pool } from "./pool.ts";
import { problemText } from "./problem-text.ts";
import type { Command, Options, Progress, Results } from "./results.ts";
import { workerCount } from "./spawn.ts";

/** Most solves can use this many workers. Any more are started when there are jobs for them. */
const EAGER_WORKERS = 2;
/** Long enough that someone who is changing a large problem keeps their workers. */
const IDLE_MILLISECONDS = 3000;

const coordinators = new Coordinators();
const unfinished = new Set<number>();
let solvesStarted = 0;
let pool: Pool | undefined;
let cancelRetirement: (() => void) | undefined;

/** Called whenever a solve starts or ends. Idle workers neither keep Node alive nor hold on to much memory. */
function noteActivity(): void {
  const busy = unfinished.size > 0;
  coordinators.keepAlive(busy);
  pool?.keepAlive(busy);
  cancelRetirement?.();
  if (busy) return;
  cancelRetirement = later(IDLE_MILLISECONDS, () => {
    pool?.retireLarge();
    coordinators.retireLarge();
  });
}

export function isSolving(): boolean {
  return unfinished.size > 0;
}

/** A solve does this itself. A page that is sure to solve can do it sooner. */
export function startWorkers(): void {
  coordinators.warm();
  (pool ??= new Pool(workerCount())).warm(EAGER_WORKERS);
}

/** Rejects with a ProblemError, a SolverError or the signal's reason. For `paper`, the problem is the table's number as text, or `{ table, mesh }`. */
export function solve<C extends Command>(
  command: C,
  problem: object | string,
  { signal, onProgress, fields = false, leading = false, memory }: Options<Results[C]> = {},
): Promise<Results[C]> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const text = problemText(problem);
    const id = solvesStarted++;
    // Node takes so long to start a worker that it waits to see whether there are jobs.
    if (!node) startWorkers();
    const workers = (pool ??= new Pool(workerCount()));
    const options = JSON.stringify({ fields: Boolean(fields), leading: Boolean(leading), workers: workers.size, memory: memory === undefined ? undefined : String(memory) });

    const finish = () => {
      if (!unfinished.delete(id)) return;
      signal?.removeEventListener("abort", abort);
      coordinators.close(id);
      workers.cancel(customer);
      noteActivity();
    };
    const fail = (reason: unknown) => {
      finish();
      reject(reason);
    };
    const abort = () => fail(signal?.reason);
    const report = (progress: Progress<object>) => {
      try {
        onProgress?.(progress as Progress<Results[C]>);
      } catch (thrown) {
        fail(thrown);
      }
    };
    const succeed = (result: object) => {
      report({ fraction: 1 });
      finish();
      resolve(result as Results[C]);
    };

    const customer: Customer = {
      done: (job, { payload, transfer }) => coordinators.post({ kind: "deliver", solve: id, job, payload }, transfer),
      failed: (job, message) => coordinators.post({ kind: "fail", solve: id, job, message }),
      stranded: (message) => fail(new SolverError(message)),
    };
    const submit = (jobs: Job[]) => {
      startWorkers();
      workers.submit(customer, jobs);
    };
    const guest: Guest = {
      opening: { kind: "open", solve: id, command, problem: text, options, watched: Boolean(onProgress) },
      receive(reply) {
        if (reply.kind === "jobs") submit(reply.jobs);
        else if (reply.kind === "progress") report(reply.progress);
        else if (reply.kind === "result") succeed(reply.result);
        else if (reply.kind === "fault") fail(errorFrom(reply.fault));
      },
      lost: (message) => fail(new SolverError(message)),
    };
    signal?.addEventListener("abort", abort);
    unfinished.add(id);
    coordinators.open(guest);
    noteActivity();
  });
}
