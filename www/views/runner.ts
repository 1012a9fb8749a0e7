import { loadCore } from "../solver/core.ts";
import type { Description } from "../solver/description.ts";
import type { Progress, Result } from "../solver/results.ts";
import type { Problem } from "../state/problem.ts";
import type { Drawing, Outcome, View } from "./view.ts";

/** How long a held slider rests before its full result is computed. */
const REST_MS = 400;

export interface RunnerEvents {
  /** The problem was read and found sound. */
  described(description: Description): void;
  progressed(fraction: number): void;
  solved(outcome: Outcome): void;
  failed(error: Error): void;
}

/** Keeps one solve going, for the latest problem. A solve that was overtaken reports nothing. */
export class Runner {
  /** The last outcome that was not partial. No error ever clears it. */
  lastGood?: Outcome;
  private running?: { controller: AbortController; dragging: boolean };
  private waiting?: Problem;
  private rest?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly solver: Pick<Drawing, "solve"> & Pick<View, "coarsen">,
    private readonly events: RunnerEvents,
  ) {}

  run(problem: Problem, dragging = false): void {
    if (dragging && this.solver.coarsen) this.drag(problem);
    else {
      this.stop();
      void this.start(problem, false);
    }
  }

  stop(): void {
    clearTimeout(this.rest);
    this.running?.controller.abort();
    this.running = this.waiting = undefined;
  }

  /** A slider moves faster than solves end. If each move cancelled the last, nothing would ever be shown. */
  private drag(problem: Problem): void {
    if (this.running?.dragging) this.waiting = problem;
    else {
      this.stop();
      void this.start(problem, true);
    }
  }

  private async start(problem: Problem, dragging: boolean): Promise<void> {
    const controller = new AbortController();
    const { signal } = controller;
    this.running = { controller, dragging };
    this.events.progressed(0);
    try {
      const outcome = await this.solve(problem, dragging, signal);
      signal.throwIfAborted();
      this.lastGood = outcome;
      if (outcome.quality === "coarse") this.rest = setTimeout(() => this.run(problem), REST_MS);
      this.events.solved(outcome);
    } catch (error) {
      if (!signal.aborted) this.events.failed(error instanceof Error ? error : new Error(String(error)));
    }
    if (signal.aborted) return;
    this.running = undefined;
    if (this.waiting) this.drag(this.waiting);
  }

  private async solve(problem: Problem, dragging: boolean, signal: AbortSignal): Promise<Outcome> {
    const { describe } = await loadCore();
    signal.throwIfAborted();
    let description = describe(JSON.stringify(problem));
    this.events.described(description);
    const coarse = dragging ? this.solver.coarsen?.(problem, description) : undefined;
    if (coarse) description = describe(JSON.stringify(coarse));

    const began = performance.now();
    const outcome = (result: Result, quality: Outcome["quality"]): Outcome => {
      return { problem, description, result, quality, seconds: (performance.now() - began) / 1000 };
    };
    const onProgress = ({ fraction, partial }: Progress<Result>) => {
      if (signal.aborted) return;
      if (partial) this.events.solved(outcome(partial, "partial"));
      this.events.progressed(fraction);
    };
    return outcome(await this.solver.solve(coarse ?? problem, { signal, onProgress }), coarse ? "coarse" : "full");
  }
}
