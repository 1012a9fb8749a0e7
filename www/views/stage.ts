import type { Description } from "../solver/description.ts";
import { differences, valueAt, type Problem } from "../state/problem.ts";
import { button, h } from "./parts/dom.ts";
import { explain } from "./parts/fault.ts";
import { duration } from "./parts/numbers.ts";
import { Runner } from "./runner.ts";
import type { Drawing, Host, Outcome, View } from "./view.ts";

export interface StageOptions {
  /** The panels to show, in order; by default, all. */
  show?: string[];
  /** Whether a result can be pinned, to compare later ones with. */
  canPin?: boolean;
  open?: Host["open"];
  onDescription?(description: Description): void;
  /** For full results only. */
  onResult?(outcome: Outcome): void;
  onError?(error: Error): void;
}

type Phase = "solving" | "coarse" | "solved" | "stopped" | "failed";

/** A view made live: its panels, a runner that feeds them, and a line that says how the solve is going. */
export class Stage {
  readonly element = h("div", { class: "stage" });
  /** Whether the last solve was asked for by a slider that is still held. */
  isDragged = false;
  private readonly removal = new AbortController();
  private readonly drawing: Drawing;
  private readonly runner: Runner;
  private readonly message = h("p", { class: "message", role: "status" });
  private readonly progress = h("progress", { "aria-label": "Progress of the solve" });
  private readonly toggle = button("Stop", () => (this.phase === "solving" ? this.stop() : this.solveAgain()));
  private readonly pin = button("Pin to compare", () => this.togglePin());
  private readonly pinNote = h("p", { class: "pin-note" });
  private readonly warnings = h("ul", { class: "warnings", "aria-label": "Warnings" });
  private phase: Phase = "solving";
  private problem?: Problem;
  private shown?: Outcome;
  private pinned?: Outcome;

  constructor(
    readonly view: View,
    private readonly options: StageOptions = {},
  ) {
    this.drawing = view.mount({ signal: this.removal.signal, solveAgain: () => this.solveAgain(), open: options.open });
    this.runner = new Runner(
      { solve: this.drawing.solve, coarsen: view.coarsen },
      {
        described: (description) => options.onDescription?.(description),
        progressed: (fraction) => this.progressed(fraction),
        solved: (outcome) => this.solved(outcome),
        failed: (error) => this.failed(error),
      },
    );
    this.pin.hidden = !options.canPin;
    this.element.dataset.view = view.name;
    this.element.append(
      h("div", { class: "status" }, this.message, this.toggle, this.pin, this.progress),
      this.pinNote,
      h("div", { class: "panels" }, ...choosePanels(this.drawing.panels, options.show)),
      this.warnings,
    );
    this.enter("stopped", "Not solved yet.");
  }

  /** The last good outcome. */
  get outcome(): Outcome | undefined {
    return this.runner.lastGood;
  }

  /** Cancels the running solve and starts one for this problem. `dragging` asks for a coarse result first. */
  solve(problem: Problem, dragging = false): void {
    this.problem = problem;
    this.isDragged = dragging;
    this.runner.run(problem, dragging);
  }

  stop(): void {
    this.runner.stop();
    this.enter("stopped", this.shown && this.shown.quality !== "partial" ? "Stopped. The figures show the last result." : "Stopped.");
  }

  remove(): void {
    this.runner.stop();
    this.removal.abort();
    this.element.remove();
  }

  private solveAgain(): void {
    if (this.problem) this.solve(this.problem);
  }

  private progressed(fraction: number): void {
    this.progress.value = fraction;
    if (this.phase !== "solving") this.enter("solving", this.shown?.quality === "coarse" ? "Coarse preview. Solving…" : "Solving…");
  }

  private solved(outcome: Outcome): void {
    this.show(outcome);
    if (outcome.quality === "coarse") this.enter("coarse", "Coarse preview.");
    if (outcome.quality !== "full") return;
    this.enter("solved", `Solved in ${duration(outcome.seconds)}.`);
    this.options.onResult?.(outcome);
  }

  private failed(error: Error): void {
    const { lastGood } = this.runner;
    if (lastGood && lastGood !== this.shown) this.show(lastGood);
    this.enter("failed", explain(error) + (lastGood ? " The figures show the last good result." : ""));
    // Solving again cannot mend a refused input.
    this.toggle.hidden = error.name === "ProblemError";
    this.options.onError?.(error);
  }

  private enter(phase: Phase, message: string): void {
    this.element.dataset.phase = this.phase = phase;
    this.message.textContent = message;
    this.toggle.textContent = phase === "solving" ? "Stop" : "Solve";
    this.toggle.hidden = phase === "solved" || phase === "coarse";
    this.pin.disabled = !this.pinned && this.shown?.quality !== "full";
  }

  private show(outcome: Outcome): void {
    this.shown = outcome;
    this.element.dataset.quality = outcome.quality;
    this.drawing.show(outcome, this.pinned);
    this.warnings.replaceChildren(...outcome.result.warnings.map((warning) => h("li", {}, warning)));
    this.pinNote.textContent = this.pinned ? describePin(this.pinned.problem, outcome.problem) : "";
  }

  private togglePin(): void {
    this.pinned = this.pinned ? undefined : this.shown;
    this.pin.textContent = this.pinned ? "Unpin" : "Pin to compare";
    if (this.shown) this.show(this.shown);
  }
}

function choosePanels(panels: Drawing["panels"], names = Object.keys(panels)): HTMLElement[] {
  return names.map((name) => {
    if (!Object.hasOwn(panels, name)) throw new Error(`This view has no panel “${name}”. It has ${Object.keys(panels).join(", ")}.`);
    panels[name].dataset.panel = name;
    return panels[name];
  });
}

function describePin(pinned: Problem, current: Problem): string {
  const keys = differences(pinned, current);
  if (keys.length === 0) return "Pinned. Change an input to compare.";
  if (keys.length > 4) return `The pinned result is of another problem, which differs in ${keys.length} keys.`;
  return `The pinned result has ${keys.map((key) => `${key} = ${JSON.stringify(valueAt(pinned, key)) ?? "its default"}`).join(", ")}.`;
}
