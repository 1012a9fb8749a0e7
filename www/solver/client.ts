// Runs a command: the coordinator worker says which jobs there are, the pool runs them, and this carries them between the two.
import { errorFrom, SolverError } from "./errors.ts";
import type { Reply } from "./messages.ts";
import { later } from "./node.ts";
import { type Customer, Pool } from "./pool.ts";
import { problemText } from "./problem-text.ts";
import type { Command, Options, Progress, Results } from "./results.ts";
import { workerCount } from "./spawn.ts";
import { Thread } from "./thread.ts";

/** Most solves can use this many workers. Any more are started when there are jobs for them. */
const EAGER_WORKERS = 2;
/** Long enough that someone who is changing a large problem keeps their workers. */
const IDLE_MILLISECONDS = 3000;

interface Solve extends Customer {
  progress(progress: Progress<object>): void;
  resolve(result: object): void;
  reject(reason: unknown): void;
}

const solves = new Map<number, Solve>();
let solvesStarted = 0;
let pool: Pool | undefined;
let coordinator: Thread | undefined;
let cancelRetirement: (() => void) | undefined;

function receive(reply: Reply): void {
  const solve = "solve" in reply ? solves.get(reply.solve) : undefined;
  if (!solve) return;
  if (reply.kind === "jobs") pool?.submit(solve, reply.jobs);
  else if (reply.kind === "progress") solve.progress(reply.progress);
  else if (reply.kind === "result") solve.resolve(reply.result);
  else if (reply.kind === "fault") solve.reject(errorFrom(reply.fault));
}

function coordinatorDied(message: string): void {
  coordinator = undefined;
  for (const solve of [...solves.values()]) solve.reject(new SolverError(message));
}

/** Called whenever a solve starts or ends. Idle workers neither keep Node alive nor hold on to much memory. */
function noteActivity(): void {
  const busy = solves.size > 0;
  coordinator?.keepAlive(busy);
  pool?.keepAlive(busy);
  cancelRetirement?.();
  if (busy) return;
  cancelRetirement = later(IDLE_MILLISECONDS, () => {
    pool?.retireLarge();
    if (!coordinator?.large) return;
    coordinator.end();
    coordinator = undefined;
  });
}

/** A solve does this itself. A page that is sure to solve can do it sooner. */
export function startWorkers(): { sessions: Thread; workers: Pool } {
  coordinator ??= new Thread({ reply: receive, died: coordinatorDied });
  pool ??= new Pool(workerCount());
  pool.warm(EAGER_WORKERS);
  return { sessions: coordinator, workers: pool };
}

/** Rejects with a ProblemError, a SolverError or the signal's reason. For `paper`, the problem is the table's number as text. */
export function solve<C extends Command>(
  command: C,
  problem: object | string,
  { signal, onProgress, fields = false, leading = false }: Options<Results[C]> = {},
): Promise<Results[C]> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const text = problemText(problem);
    const id = solvesStarted++;
    const abort = () => current.reject(signal?.reason);
    signal?.addEventListener("abort", abort);

    const { sessions, workers } = startWorkers();

    const finish = () => {
      if (!solves.delete(id)) return;
      signal?.removeEventListener("abort", abort);
      sessions.post({ kind: "close", solve: id });
      workers.cancel(current);
      noteActivity();
    };
    const current: Solve = {
      done: (job, { payload, transfer }) => sessions.post({ kind: "deliver", solve: id, job, payload }, transfer),
      failed: (job, message) => sessions.post({ kind: "fail", solve: id, job, message }),
      stranded: (message) => current.reject(new SolverError(message)),
      progress(progress) {
        try {
          onProgress?.(progress as Progress<Results[C]>);
        } catch (thrown) {
          current.reject(thrown);
        }
      },
      resolve(result) {
        current.progress({ fraction: 1 });
        finish();
        resolve(result as Results[C]);
      },
      reject(reason) {
        finish();
        reject(reason);
      },
    };
    solves.set(id, current);
    noteActivity();
    const options = JSON.stringify({ fields: Boolean(fields), leading: Boolean(leading), workers: workers.size });
    sessions.post({ kind: "open", solve: id, command, problem: text, options, watched: Boolean(onProgress) });
  });
}
