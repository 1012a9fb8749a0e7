// A coordinator's side: it holds the state machines of its solves, and runs no job but that of a very small problem.
import * as bindings from "twoscale:bindings";
import { isFault } from "./errors.ts";
import type { Job, SessionReply, SessionRequest } from "./messages.ts";

const PROGRESS_MILLISECONDS = 50;
/** A solve that opens with one job as short as this is done before another worker could start. */
const SHORT_SECONDS = 0.025;

interface Entry {
  session: bindings.Session;
  watched: boolean;
  /** Set from one report of progress until the next may be sent. */
  pause?: ReturnType<typeof setTimeout>;
  unreported: boolean;
}

type Send = (reply: SessionReply, transfer?: ArrayBuffer[]) => void;
type Guard = (action: () => void) => void;

export class Sessions {
  private readonly entries = new Map<number, Entry>();
  private readonly send: Send;
  private readonly guarded: Guard;

  /** `guarded` runs what a timer starts, and reports a crash in it. */
  constructor(send: Send, guarded: Guard) {
    this.send = send;
    this.guarded = guarded;
  }

  answer(request: SessionRequest): void {
    const { solve } = request;
    if (request.kind === "close") {
      this.close(solve);
      return this.send({ kind: "closed", solve });
    }
    try {
      if (request.kind === "open") {
        const session = new bindings.Session(request.command, request.problem, request.options);
        this.entries.set(solve, { session, watched: request.watched, unreported: false });
      }
      const entry = this.entries.get(solve);
      if (!entry) return;
      if (request.kind === "deliver") entry.session.deliver(request.job, request.payload);
      if (request.kind === "fail") entry.session.fail(request.job, request.message);
      this.advance(solve, entry, request.kind === "open" ? firstJobs(entry.session) : nextJobs(entry.session));
    } catch (thrown) {
      if (!isFault(thrown)) throw thrown;
      const { name, message, path, position } = thrown;
      this.close(solve);
      this.send({ kind: "fault", solve, fault: { name, message, path, position } });
    }
  }

  private advance(solve: number, entry: Entry, jobs: Job[]): void {
    const result = entry.session.result();
    if (result) {
      this.close(solve);
      return this.send({ kind: "result", solve, result }, [...buffersIn(result)]);
    }
    if (jobs.length) this.send({ kind: "jobs", solve, jobs }, jobs.flatMap((job) => job.transfer));
    entry.unreported = entry.watched;
    if (entry.pause === undefined) this.report(solve, entry);
  }

  private report(solve: number, entry: Entry): void {
    entry.pause = undefined;
    if (!entry.unreported) return;
    entry.unreported = false;
    this.send({ kind: "progress", solve, progress: entry.session.progress() });
    entry.pause = setTimeout(() => this.guarded(() => this.report(solve, entry)), PROGRESS_MILLISECONDS);
  }

  private close(solve: number): void {
    const entry = this.entries.get(solve);
    this.entries.delete(solve);
    clearTimeout(entry?.pause);
    entry?.session.free();
  }
}

function nextJobs(session: bindings.Session): Job[] {
  const jobs: Job[] = [];
  for (let job; (job = session.nextJob()); ) jobs.push(job);
  return jobs;
}

/** Those that are left for the pool, once a lone short one has been run here. */
function firstJobs(session: bindings.Session): Job[] {
  const jobs = nextJobs(session);
  const [first] = jobs;
  if (!first || jobs.length > 1 || first.seconds > SHORT_SECONDS) return jobs;
  session.deliver(first.id, bindings.runJob(first.payload).payload);
  return nextJobs(session);
}

function buffersIn(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) found.add(value.buffer as ArrayBuffer);
  else if (value && typeof value === "object") for (const member of Object.values(value)) buffersIn(member, found);
  return found;
}
