import { loadCore } from "../solver/core.ts";
import type { Description } from "../solver/description.ts";
import { ProblemError } from "../solver/errors.ts";
import { describe } from "../solver/inspector.ts";
import type { Progress, Result } from "../solver/results.ts";
import type { Problem } from "../state/problem.ts";
import { nextTask } from "./parts/dom.ts";
import { neededBy } from "./unused.ts";
import type { Drawing, Outcome, View } from "./view.ts";

/** How long a held slider rests before its full result is computed. */
const REST_MS = 400;
/** A solve that was only offered waits if it would take longer than this. */
const LONG_SECONDS = 4;

export type Solver = Pick<Drawing, "solve"> & Pick<View, "name" | "objection" | "coarsen" | "seconds" | "shortcut">;
type Manner = "asked" | "dragged" | "offered" | "held";

/** The problem is sound, but the view has no meaning for it. */
export class Objection extends ProblemError {}

export interface RunnerEvents {
  begun?(): void;
  /** The problem was read and found sound. */
  described?(description: Description): void;
  /** An offered problem was not started, as it would take about this long. */
  deferred?(seconds: number): void;
  /** The solve that has begun, or that waits, could be shorter. */
  advised?(shortcut: string): void;
  progressed?(fraction: number): void;
  solved(outcome: Outcome): void;
  failed(error: Error): void;
}

/** Keeps one solve going, for the latest problem. A solve that was overtaken reports nothing. */
export class Runner {
  /** The last outcome that was not partial. No error ever clears it. */
  lastGood?: Outcome;
  private running?: { controller: AbortController; manner: Manner };
  private waiting?: Problem;
  private rest?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly solver: Solver,
    private readonly events: RunnerEvents,
  ) {}

  run(problem: Problem, dragging = false): void {
    // A slider moves faster than solves end. If each move cancelled the last, nothing would ever be shown.
    if (dragging && this.running?.manner === "dragged") this.waiting = problem;
    else void this.start(problem, dragging ? "dragged" : "asked");
  }

  offer(problem: Problem): void {
    void this.start(problem, "offered");
  }

  hold(problem: Problem): void {
    void this.start(problem, "held");
  }

  stop(): void {
    clearTimeout(this.rest);
    this.running?.controller.abort();
    this.running = this.waiting = undefined;
  }

  private async start(problem: Problem, manner: Manner): Promise<void> {
    this.stop();
    const controller = new AbortController();
    const { signal } = controller;
    this.running = { controller, manner };
    this.events.begun?.();
    try {
      await this.solve(problem, manner, signal);
    } catch (error) {
      if (!signal.aborted) this.events.failed(error instanceof Error ? error : new Error(String(error)));
    }
    if (signal.aborted) return;
    this.running = undefined;
    if (this.waiting) this.run(this.waiting, true);
  }

  private async solve(problem: Problem, manner: Manner, signal: AbortSignal): Promise<void> {
    const core = await loadCore();
    // An offer comes with a new view or a new problem, which is much to lay out, so the check gets a task of its own.
    if (manner === "offered") await nextTask();
    signal.throwIfAborted();
    let asked = problem;
    const description = await describe(asked, signal).catch(() => describe((asked = neededBy(this.solver.name, problem)), signal));
    signal.throwIfAborted();
    this.events.described?.(description);
    const objection = this.solver.objection?.(description);
    if (objection) throw new Objection("", objection);
    const describeVariant = (variant: Problem) => core.describe(JSON.stringify(variant));
    const seconds = manner === "offered" ? (this.solver.seconds?.(description, describeVariant) ?? 0) : 0;
    const waits = seconds > LONG_SECONDS || manner === "held";
    if (waits) this.events.deferred?.(seconds);
    const shortcut = manner !== "dragged" && this.solver.shortcut?.(description, describeVariant);
    if (shortcut) this.events.advised?.(shortcut);
    if (waits) return;
    const coarse = manner === "dragged" ? this.solver.coarsen?.(asked, description) : undefined;

    const began = performance.now();
    const outcome = (result: Result, quality: Outcome["quality"], solved = description): Outcome => {
      return { problem, description: solved, result, quality, seconds: (performance.now() - began) / 1000 };
    };
    const onProgress = ({ fraction, partial }: Progress<Result>) => {
      if (signal.aborted) return;
      if (partial && manner !== "dragged") this.events.solved(outcome(partial, "partial"));
      this.events.progressed?.(fraction);
    };
    // The workers start on a coarse problem while it is described.
    const [result, solved] = await Promise.all([this.solver.solve(coarse ?? asked, { signal, onProgress }, description), coarse && describe(coarse, signal)]);
    signal.throwIfAborted();
    const done = outcome(result, coarse ? "coarse" : "full", solved);
    this.lastGood = done;
    if (coarse) this.rest = setTimeout(() => this.run(problem), REST_MS);
    this.events.solved(done);
  }
}
