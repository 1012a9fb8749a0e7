import type { Description } from "../solver/description.ts";
import type { Command, Physics } from "../solver/results.ts";
import { isSpatial, letterOf, physicsOf } from "../state/laws.ts";
import type { ViewSettings } from "../state/link.ts";
import { sameWork, valueAt, type Problem } from "../state/problem.ts";
import { Cautions } from "./cautions.ts";
import { ChoiceKeeper } from "./choices.ts";
import { h, update } from "./parts/dom.ts";
import { explain } from "./parts/fault.ts";
import { duration, roughly } from "./parts/numbers.ts";
import { followPeriod } from "./parts/period.ts";
import { suits } from "./parts/physics.ts";
import { isComparable, Pin } from "./pin.ts";
import { Objection, Runner } from "./runner.ts";
import { neededBy } from "./unused.ts";
import type { Drawing, Exportable, Host, Outcome, View } from "./view.ts";

export interface StageOptions {
  /** The panels to show, in order; by default, all. */
  show?: string[];
  /** Whether a result can be pinned, to compare later ones with. */
  canPin?: boolean;
  /** Whether warnings stand by their numbers, which makes those panels grow, and not below them all. */
  cautionsInPanels?: boolean;
  /** Whether the reader has every input, and so can follow advice that names one. */
  hasAllInputs?: boolean;
  /** Whether a warning only repeats what the reader chose. */
  isNeedless?(warning: string): boolean;
  /** A button that mends what a warning is about. */
  remedyFor?(warning: string): HTMLElement | undefined;
  open?: Host["open"];
  revise?: Host["revise"];
  /** The reader asked for the solve of a problem that was held. */
  onReleased?(): void;
  onDescription?(description: Description): void;
  /** The panels hold something else, be it coarse or partial, or what they hold has gone stale. */
  onChange?(): void;
  /** For full results only. */
  onResult?(outcome: Outcome): void;
  onError?(error: Error): void;
  /** The reader chose something inside the view, or pinned a result. */
  onSettings?(settings: ViewSettings): void;
}

type Phase = "idle" | "waiting" | "solving" | "coarse" | "solved" | "stopped" | "failed";

const MIRRORED = {
  picture: "The picture is mirrored: one period is the picture with its three reflections.",
  volume: "The volume is mirrored: one period is the volume with its seven reflections.",
};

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
  /** What the panels should come to answer. */
  problem?: Problem;
  /** Whether they answer another problem. */
  isStale = false;
  private readonly removal = new AbortController();
  private readonly runner: Runner;
  private readonly pin: Pin;
  private readonly choices: ChoiceKeeper;
  private readonly message = h("p", { class: "message", role: "status" });
  private readonly progress = h("progress", { "aria-label": "Progress of the solve" });
  private readonly toggle = h("button", { type: "button", class: "toggle" });
  private readonly remarks = h("ul", { class: "remarks on-material" });
  private readonly cautions = new Cautions((warning) => this.options.remedyFor?.(warning));
  /** The full result, while no other solve has begun. Coming back to a view need not solve it again. */
  private answer?: Outcome;
  /** What a solve had found when the reader stopped it. */
  private unfinished?: Outcome;
  private want = () => {};

  constructor(
    readonly view: View,
    private readonly options: StageOptions = {},
  ) {
    const wanted = new Promise<void>((resolve) => (this.want = resolve));
    this.drawing = view.mount({
      signal: this.removal.signal,
      wanted,
      solveAgain: () => this.solveAgain(),
      offerAgain: () => this.offerAgain(),
      redrawn: () => options.onChange?.(),
      open: options.open,
      revise: options.revise,
    });
    const solver = { name: view.name, solve: this.drawing.solve, objection: view.objection, coarsen: view.coarsen, seconds: view.seconds };
    const report = () => options.onSettings?.({ choices: this.choices.read(), pinned: this.pin.problem });
    this.runner = new Runner({ ...solver, shortcut: options.hasAllInputs ? view.shortcut : undefined }, {
      described: (description) => options.onDescription?.(description),
      deferred: (seconds) => this.deferred(seconds),
      advised: (shortcut) => this.message.append(` ${shortcut}`),
      begun: () => this.progressed(0, true),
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
      this.remarks,
      h("div", { class: "panels" }, ...choosePanels(this.drawing.panels, options.show)),
    );
    // The second click of a double click would undo the first.
    this.toggle.addEventListener("click", ({ detail }) => detail < 2 && this.toggled());
    this.enter("idle", "Not solved yet.");
  }

  /** The last good outcome. */
  get outcome(): Outcome | undefined {
    return this.runner.lastGood;
  }

  /** Cancels the running solve and starts one for this problem. `dragging` asks for a coarse result first. */
  solve(problem: Problem, dragging = false): void {
    this.pose(problem, { isDragged: dragging });
    this.runner.run(problem, dragging);
  }

  /** Like `solve`, but a long solve waits for a click. For a problem that the reader did not write, such as a link's. */
  offer(problem: Problem): void {
    if (this.recall(problem)) return;
    this.pose(problem);
    this.runner.offer(problem);
  }

  /** Checks the problem, and waits for a click however short the solve. */
  hold(problem: Problem): void {
    this.pose(problem, { isHeld: true });
    this.runner.hold(problem);
  }

  /** Shows what is known of this problem already, its answer or a stopped solve's entries, and says whether there was any. */
  recall(problem: Problem): boolean {
    const known = [this.answer, this.unfinished].find((outcome) => outcome && this.answers(outcome, problem));
    if (!known) return false;
    this.runner.stop();
    this.pose(problem);
    this.options.onDescription?.(known.description);
    this.solved(known);
    if (known.quality === "partial") this.enter("stopped", "Stopped.");
    return true;
  }

  /** For a problem that differs from the last in its title at most. Whatever is being solved goes on. */
  retitle(problem: Problem): void {
    this.problem = problem;
  }

  /** Until there is a result, the problem's text says whether the panels are those of voxels. */
  expect(problem: Problem): void {
    if (this.shown || this.view.standsAlone) return;
    const onVoxels = isSpatial(problem);
    if (onVoxels || this.element.hasAttribute("data-voxels")) this.suitPanels(physicsOf(problem), onVoxels);
  }

  /** The results that the panels hold. */
  exportable(): Exportable[] {
    if (this.drawing.exportable) return this.drawing.exportable();
    if (!this.shown) return [];
    const { result } = this.shown;
    return this.view.exportable?.(result) ?? [{ label: "the result", command: this.view.name as Command, result }];
  }

  /** Makes the reader's choices and pin those of a link. */
  restore({ choices = {}, pinned }: ViewSettings = {}): void {
    this.choices.restore(choices);
    if (this.options.canPin) this.pin.restore(pinned);
  }

  /** Undoes the reader's zoom and picks, and says whether that calls for a solve. */
  resetFigures(): boolean {
    for (const showAll of this.element.querySelectorAll<HTMLElement>("[data-show-all]")) showAll.click();
    return this.drawing.reset?.() ?? false;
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

  private pose(problem: Problem, { isDragged = false, isHeld = false } = {}): void {
    this.problem = problem;
    this.isDragged = isDragged;
    this.isHeld = isHeld;
    this.expect(problem);
    this.want();
    // A held slider is followed by a result at once, which is judged then.
    if (!isDragged) this.judge();
  }

  /** An unfinished result is dear, so it outlasts a change to a key that this view does not use. */
  private answers({ problem: own, quality }: Outcome, problem: Problem): boolean {
    const { name } = this.view;
    return quality === "partial" ? sameWork(neededBy(name, own), neededBy(name, problem)) : sameWork(own, problem);
  }

  private judge(): void {
    const { shown, problem } = this;
    this.isStale = Boolean(shown && problem && !this.answers(shown, problem));
    this.element.toggleAttribute("data-stale", this.isStale);
    this.options.onChange?.();
  }

  private toggled(): void {
    if (this.phase !== "solving") return this.solveAgain();
    this.stop();
    if (this.shown?.quality === "partial") this.unfinished = this.shown;
  }

  private solveAgain(): void {
    if (!this.problem || this.choices.isRestoring) return this.offerAgain();
    this.unfinished = undefined;
    if (this.isHeld) this.options.onReleased?.();
    this.solve(this.problem);
  }

  private offerAgain(): void {
    this.answer = this.unfinished = undefined;
    if (this.problem && !this.isHeld) this.offer(this.problem);
  }

  private deferred(seconds: number): void {
    const wait = Number.isFinite(seconds) ? `This may take ${roughly(seconds)}, so it waits for you.` : "This is a long solve, so it waits for you.";
    const check = `Check the phases and set their ${letterOf(this.problem ?? {})}, then solve.`;
    this.enter("waiting", (this.isHeld ? check : wait) + (this.shown && !this.view.standsAlone ? " The figures show the last result." : ""));
  }

  private progressed(fraction: number, isNew = false): void {
    this.answer = undefined;
    // Between a held slider's previews the line would only flicker.
    if (this.isDragged && this.phase === "coarse") return;
    this.progress.value = fraction;
    if (this.phase === "solving" && !isNew) return;
    this.enter("solving", this.isHeld ? "Reading the material…" : this.shown?.quality === "coarse" ? "Coarse preview. Solving…" : "Solving…");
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
    // A table that an earlier solve left half filled is still of use, but neither a preview nor the failed solve's own is.
    const isOfUse = this.shown?.quality === "partial" && this.isStale;
    if (lastGood && lastGood !== this.shown && !isOfUse) this.show(lastGood);
    this.enter("failed", explain(error) + ((lastGood || isOfUse) && !(error instanceof Objection) ? " The figures show the last good result." : ""));
    this.element.toggleAttribute("data-meaningless", error instanceof Objection);
    // Solving again cannot mend a refused input.
    this.toggle.hidden = error.name === "ProblemError";
    this.options.onError?.(error);
  }

  private enter(phase: Phase, message: string): void {
    this.element.dataset.phase = this.phase = phase;
    this.element.removeAttribute("data-meaningless");
    this.message.textContent = message;
    this.toggle.textContent = phase === "solving" ? "Stop" : "Solve";
    this.toggle.hidden = phase === "solved" || phase === "coarse";
  }

  private show(outcome: Outcome): void {
    this.shown = outcome;
    this.element.dataset.quality = outcome.quality;
    this.follow(outcome.description);
    const pinned = this.pin.outcome;
    this.drawing.show(outcome, pinned && isComparable(pinned, outcome) ? pinned : undefined);
    this.pin.show(outcome);
    this.judge();
    // A preview's warnings are about its own coarseness.
    if (outcome.quality === "coarse") return;
    const warnings = outcome.result.warnings.filter((warning) => !this.options.isNeedless?.(warning));
    this.cautions.show(warnings, (warning) => this.placeOf(warning, outcome));
  }

  /** Makes the wording and the panels those of the result's material. */
  private follow({ physics, periodic, document, spatial }: Description): void {
    if (this.view.standsAlone) return;
    update(this.element.dataset, { physics });
    followPeriod(this.element, periodic);
    this.suitPanels(physics, Boolean(spatial));
    const isMirrored = valueAt(document as Problem, "material.tiling") === "mirror";
    const remark = isMirrored ? MIRRORED[spatial ? "volume" : "picture"] : "";
    if (remark !== this.remarks.textContent) this.remarks.replaceChildren(...(remark ? [h("li", {}, remark)] : []));
  }

  private suitPanels(physics: Physics, onVoxels: boolean): void {
    this.element.toggleAttribute("data-voxels", onVoxels);
    for (const panel of Object.values(this.drawing.panels)) if (panel.dataset.only || panel.dataset.on) update(panel, { hidden: !suits(panel, physics, onVoxels) });
  }

  private placeOf(warning: string, { result }: Outcome): HTMLElement {
    if (!this.options.cautionsInPanels) return this.element;
    const { panels } = this.drawing;
    const firstTable = this.element.querySelector<HTMLElement>(".panel.table:not([hidden])");
    return panels[this.view.panelOf?.(warning, result) ?? ""] ?? firstTable ?? Object.values(panels)[0];
  }
}

function choosePanels(panels: Drawing["panels"], names = Object.keys(panels)): HTMLElement[] {
  return names.map((name) => {
    if (!Object.hasOwn(panels, name)) throw new Error(`This view has no panel “${name}”. It has ${Object.keys(panels).join(", ")}.`);
    panels[name].dataset.panel = name;
    return panels[name];
  });
}
