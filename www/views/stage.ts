import type { Description } from "../solver/description.ts";
import type { ViewSettings } from "../state/link.ts";
import { same, type Problem } from "../state/problem.ts";
import { ChoiceKeeper } from "./choices.ts";
import { button, h } from "./parts/dom.ts";
import { explain } from "./parts/fault.ts";
import { sentence } from "./parts/math.ts";
import { duration, roughly } from "./parts/numbers.ts";
import { Pin } from "./pin.ts";
import { Runner } from "./runner.ts";
import type { Drawing, Host, Outcome, View } from "./view.ts";

export interface StageOptions {
  /** The panels to show, in order; by default, all. */
  show?: string[];
  /** Whether a result can be pinned, to compare later ones with. */
  canPin?: boolean;
  open?: Host["open"];
  onDescription?(description: Description): void;
  /** For whatever the panels come to hold, coarse and partial results too. */
  onShown?(outcome: Outcome): void;
  /** For full results only. */
  onResult?(outcome: Outcome): void;
  onError?(error: Error): void;
  /** The reader chose something inside the view, or pinned a result. */
  onSettings?(settings: ViewSettings): void;
}

type Phase = "idle" | "waiting" | "solving" | "coarse" | "solved" | "stopped" | "failed";

/** A view made live: its panels, a runner that feeds them, and a line that says how the solve is going. */
export class Stage {
  readonly element = h("div", { class: "stage" });
  readonly drawing: Drawing;
  /** Whether the last solve was asked for by a slider that is still held. */
  isDragged = false;
  /** Whether nothing is solved until the reader asks. */
  isHeld = false;
  phase: Phase = "idle";
  /** What the panels hold. */
  shown?: Outcome;
  private readonly removal = new AbortController();
  private readonly runner: Runner;
  private readonly pin: Pin;
  private readonly choices: ChoiceKeeper;
  private readonly message = h("p", { class: "message", role: "status" });
  private readonly progress = h("progress", { "aria-label": "Progress of the solve" });
  private readonly toggle = button("Stop", () => (this.phase === "solving" ? this.stop() : this.solveAgain()), { class: "toggle" });
  private readonly warnings = h("ul", { class: "warnings", "aria-label": "Warnings" });
  private problem?: Problem;
  /** The full result, while no other solve has begun. Coming back to a view need not solve it again. */
  private answer?: Outcome;
  private want = () => {};

  constructor(
    readonly view: View,
    private readonly options: StageOptions = {},
  ) {
    const wanted = new Promise<void>((resolve) => (this.want = resolve));
    this.drawing = view.mount({ signal: this.removal.signal, wanted, solveAgain: () => this.solveAgain(), offerAgain: () => this.offerAgain(), open: options.open });
    const solver = { solve: this.drawing.solve, coarsen: view.coarsen, seconds: view.seconds };
    const report = () => options.onSettings?.({ choices: this.choices.read(), pinned: this.pin.problem });
    this.runner = new Runner(solver, {
      described: (description) => options.onDescription?.(description),
      deferred: (seconds) => this.deferred(seconds),
      progressed: (fraction) => this.progressed(fraction),
      solved: (outcome) => this.solved(outcome),
      failed: (error) => this.failed(error),
    });
    this.choices = new ChoiceKeeper(this.drawing.panels, report);
    this.pin = new Pin(solver, { changed: () => this.shown && this.show(this.shown), toggled: report });
    this.pin.button.hidden = !options.canPin || Boolean(view.standsAlone);
    this.element.dataset.view = view.name;
    this.element.append(
      h("div", { class: "status" }, this.message, this.toggle, this.pin.button, this.progress),
      this.pin.note,
      h("div", { class: "panels" }, ...choosePanels(this.drawing.panels, options.show)),
      this.warnings,
    );
    this.enter("idle", "Not solved yet.");
  }

  /** The last good outcome. */
  get outcome(): Outcome | undefined {
    return this.runner.lastGood;
  }

  /** Cancels the running solve and starts one for this problem. `dragging` asks for a coarse result first. */
  solve(problem: Problem, dragging = false): void {
    this.problem = problem;
    this.want();
    [this.isDragged, this.isHeld] = [dragging, false];
    this.runner.run(problem, dragging);
  }

  /** Like `solve`, but a long solve waits for a click. For a problem that the reader did not write, such as a link's. */
  offer(problem: Problem): void {
    this.problem = problem;
    this.want();
    this.isDragged = this.isHeld = false;
    if (this.answer && same(problem, this.answer.problem)) this.solved(this.answer);
    else this.runner.offer(problem);
  }

  /** Checks the problem, and waits for a click however short the solve. */
  hold(problem: Problem): void {
    this.problem = problem;
    this.want();
    [this.isDragged, this.isHeld] = [false, true];
    this.runner.hold(problem);
  }

  /** Makes the reader's choices and pin those of a link. */
  restore({ choices = {}, pinned }: ViewSettings = {}): void {
    this.choices.restore(choices);
    if (this.options.canPin) this.pin.restore(pinned);
  }

  stop(): void {
    this.runner.stop();
    this.pin.stop();
    this.enter("stopped", this.shown && this.shown.quality !== "partial" ? "Stopped. The figures show the last result." : "Stopped.");
  }

  remove(): void {
    this.stop();
    this.removal.abort();
    this.element.remove();
  }

  private solveAgain(): void {
    if (!this.problem || this.choices.isRestoring) return this.offerAgain();
    this.solve(this.problem);
  }

  private offerAgain(): void {
    this.answer = undefined;
    if (this.problem) this.offer(this.problem);
  }

  private deferred(seconds: number): void {
    const wait = Number.isFinite(seconds) ? `This may take ${roughly(seconds)}, so it waits for you.` : "This is a long solve, so it waits for you.";
    this.enter("waiting", (this.isHeld ? "Check the phases and set their A, then solve." : wait) + (this.shown && !this.view.standsAlone ? " The figures show the last result." : ""));
  }

  private progressed(fraction: number): void {
    this.answer = undefined;
    // Between a held slider's previews the line would only flicker.
    if (this.isDragged && this.phase === "coarse") return;
    this.progress.value = fraction;
    if (this.phase !== "solving") this.enter("solving", this.shown?.quality === "coarse" ? "Coarse preview. Solving…" : "Solving…");
  }

  private solved(outcome: Outcome): void {
    this.show(outcome);
    if (outcome.quality === "coarse") this.enter("coarse", "Coarse preview.");
    if (outcome.quality !== "full") return;
    this.answer = outcome;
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
  }

  private show(outcome: Outcome): void {
    this.shown = outcome;
    this.element.dataset.quality = outcome.quality;
    this.drawing.show(outcome, this.pin.outcome);
    this.pin.show(outcome);
    this.options.onShown?.(outcome);
    // A preview's warnings are about its own coarseness.
    if (outcome.quality !== "coarse") this.warnings.replaceChildren(...outcome.result.warnings.map((warning) => h("li", {}, ...sentence(warning))));
  }
}

function choosePanels(panels: Drawing["panels"], names = Object.keys(panels)): HTMLElement[] {
  return names.map((name) => {
    if (!Object.hasOwn(panels, name)) throw new Error(`This view has no panel “${name}”. It has ${Object.keys(panels).join(", ")}.`);
    panels[name].dataset.panel = name;
    return panels[name];
  });
}
