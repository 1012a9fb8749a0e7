import { differences, same, valueAt, type Problem } from "../state/problem.ts";
import { button, h } from "./parts/dom.ts";
import { explain } from "./parts/fault.ts";
import { Runner, type Solver } from "./runner.ts";
import type { Outcome } from "./view.ts";

/** A result that is held for comparison. A link keeps its problem, which is then solved again. */
export class Pin {
  readonly button = button("Pin to compare", () => this.toggle());
  readonly note = h("p", { class: "pin-note" });
  problem?: Problem;
  outcome?: Outcome;
  private readonly runner: Runner;
  private shown?: Outcome;
  private wasStopped = false;

  constructor(
    solver: Solver,
    private readonly events: { changed(): void; toggled(): void },
  ) {
    this.runner = new Runner(solver, {
      deferred: () => this.note.replaceChildren("The pinned problem is long to solve. ", button("Solve it", () => this.resume())),
      solved: (outcome) => outcome.quality === "full" && this.hold(outcome.problem, outcome),
      failed: (error) => (this.note.textContent = `The pinned problem was not solved. ${explain(error)}`),
    });
    this.button.disabled = true;
  }

  restore(problem: Problem | undefined): void {
    if (same(problem, this.problem) && !this.wasStopped) return;
    this.wasStopped = false;
    this.hold(problem, undefined);
    if (problem) this.runner.offer(problem);
  }

  stop(): void {
    this.runner.stop();
    this.wasStopped = !this.outcome;
  }

  show(outcome: Outcome): void {
    this.shown = outcome;
    this.button.disabled = !this.problem && outcome.quality !== "full";
    if (!this.outcome) return;
    const isAlike = isComparable(this.outcome, outcome);
    this.note.textContent = isAlike ? describeDifference(this.outcome.problem, outcome.problem) : "The pinned result is of another physics or dimension, so it is not shown.";
  }

  private resume(): void {
    this.note.textContent = "Solving the pinned problem…";
    if (this.problem) this.runner.run(this.problem);
  }

  private toggle(): void {
    const outcome = this.problem ? undefined : this.shown;
    this.hold(outcome?.problem, outcome);
    this.events.toggled();
  }

  private hold(problem: Problem | undefined, outcome: Outcome | undefined): void {
    if (problem !== this.problem) this.runner.stop();
    Object.assign(this, { problem, outcome });
    this.button.textContent = problem ? "Unpin" : "Pin to compare";
    this.button.disabled = !problem && this.shown?.quality !== "full";
    this.note.textContent = "";
    this.events.changed();
  }
}

/** Whether two results have matrices of one kind. */
export function isComparable({ description: one }: Outcome, { description: other }: Outcome): boolean {
  return one.physics === other.physics && one.dimension === other.dimension;
}

function describeDifference(pinned: Problem, current: Problem): string {
  const keys = differences(pinned, current).filter((key) => key !== "title");
  if (keys.length === 0) return "Pinned. Change an input to compare.";
  const values = keys.map((key) => `${key.replace(/^parameters\.|\.value$/g, "")} = ${JSON.stringify(valueAt(pinned, key)) ?? "its default"}`).join(", ");
  return values.length > 200 ? `The pinned result is of another problem, which differs in ${keys.length > 4 ? `${keys.length} keys` : keys.join(", ")}.` : `The pinned result has ${values}.`;
}
