import { withoutStaleLimit } from "../presets/stale-limit.ts";
import type { Result } from "../solver/results.ts";
import { isOfFormulas } from "../state/laws.ts";
import { encodeLink, type Choices } from "../state/link.ts";
import { followingPeriod } from "../state/period.ts";
import { followingPhysics, type Dormant } from "../state/physics.ts";
import { same, valueAt, type Problem } from "../state/problem.ts";
import type { Edit } from "../views/inputs/controls.ts";
import { button, h } from "../views/parts/dom.ts";
import { followOrder } from "../views/parts/order.ts";
import { Stage } from "../views/stage.ts";
import { Cover } from "./cover.ts";
import { Fold } from "./fold.ts";
import { ReaderInputs } from "./inputs.ts";
import { oneOf, type FigureRequest } from "./request.ts";

export interface FigureHost {
  /** Empty for no link. */
  workbench: string;
  /** The problem as its author gave it, before the reader's edits. */
  original(): Problem;
  onResult(result: Result): void;
  onError(error: Error): void;
}

/** A view with the inputs that a reader gets, and a link to the workbench. It has its size before it is started. */
export class Figure {
  readonly element = h("div", { class: "live" });
  problem: Problem;
  private readonly stage: Stage;
  private readonly controls: ReaderInputs;
  private readonly link = h("a", { target: "_blank", rel: "noopener" }, "Open in twoscale");
  private readonly fold: Fold;
  private readonly cover: Cover;
  private readonly resetButton = button("Reset", () => this.reset());
  private readonly nothing = h("p", { class: "nothing", hidden: "" });
  private readonly originalChoices: Choices;
  private choices: Choices;
  private dormant?: Dormant;
  private isStarted = false;
  private links = 0;

  constructor(
    { view, problem, controls, show, conceal, choices, linkChoices }: FigureRequest,
    private readonly host: FigureHost,
  ) {
    this.problem = problem;
    this.choices = this.originalChoices = { ...linkChoices, ...choices };
    this.controls = new ReaderInputs(controls, view, (edit) => this.edit(edit));
    this.stage = new Stage(view, {
      show,
      onDescription: (description) => this.controls.accept(description),
      onResult: ({ result }) => {
        this.fold.refresh();
        this.explainIfEmpty();
        host.onResult(result);
      },
      onError: (error) => {
        this.controls.refuse(error);
        host.onError(error);
      },
      onSettings: (settings) => {
        this.choices = settings.choices ?? {};
        void this.updateLink();
      },
    });
    checkChoices(choices, this.stage.drawing.panels);
    this.stage.restore({ choices: this.choices });
    if (!show) for (const panel of this.stage.element.querySelectorAll(".on-request")) panel.remove();
    this.element.append(this.nothing, this.stage.element, this.controls.element);
    this.cover = new Cover(this.panels, conceal);
    this.resetButton.hidden = controls.length === 0 && !conceal;
    this.fold = new Fold(this.element);
    this.stage.element.querySelector(".status")?.append(this.fold.button, this.resetButton, ...(host.workbench ? [this.link] : []));
    this.show(problem);
  }

  private get panels(): HTMLElement[] {
    return [...this.stage.element.querySelectorAll<HTMLElement>("[data-panel]")];
  }

  /** Unless `isEager`, a long solve waits for a click. */
  start(isEager: boolean): void {
    if (this.isStarted) return;
    this.isStarted = true;
    if (isEager) this.stage.solve(this.problem);
    else this.stage.offer(this.problem);
  }

  setProblem(problem: Problem): void {
    this.dormant = undefined;
    this.show(problem);
    if (this.isStarted) this.stage.solve(problem);
  }

  remove(): void {
    this.stage.remove();
    this.fold.remove();
    this.element.remove();
  }

  private reset(): void {
    this.cover.close();
    this.dormant = undefined;
    this.choices = this.originalChoices;
    this.stage.restore({ choices: this.choices });
    const original = this.host.original();
    const isChanged = this.stage.resetFigures() || !same(original, this.problem);
    this.show(original);
    if (isChanged) this.stage.solve(original);
  }

  /** A view hides a panel that has nothing to say of this problem. */
  private explainIfEmpty(): void {
    const { panels } = this;
    this.nothing.hidden = panels.some((panel) => !panel.hidden);
    this.nothing.textContent = this.nothing.hidden ? "" : `This problem has no ${panels.map(({ dataset }) => dataset.panel).join(" or ")} to show.`;
  }

  private edit({ problem: typed, key, dragging }: Edit): void {
    const { problem, dormant } = followingPhysics(this.problem, followingPeriod(typed, key), key, this.dormant);
    this.dormant = dormant;
    this.isStarted = true;
    this.show(key === "material.effective" ? problem : withoutStaleLimit(problem), dragging);
    this.stage.solve(this.problem, dragging);
  }

  private show(problem: Problem, dragging = false): void {
    this.problem = problem;
    this.controls.show(problem);
    this.stage.expect(problem);
    followOrder(this.element, problem);
    const [rows] = Object.values(valueAt(problem, "study.rows") ?? {});
    this.element.style.setProperty("--rows", String(Array.isArray(rows) ? rows.length : 1));
    const isClassical = !valueAt(problem, "iota") && !valueAt(problem, "gamma");
    this.element.classList.toggle("bounded", isClassical && !isOfFormulas(problem));
    if (!dragging) void this.updateLink();
  }

  private async updateLink(): Promise<void> {
    const turn = ++this.links;
    const { name } = this.stage.view;
    const settings = Object.keys(this.choices).length ? { [name]: { choices: this.choices } } : undefined;
    const state = await encodeLink({ view: name, problem: this.problem, dormant: this.dormant, settings }).catch((error: Error) => error);
    if (turn !== this.links) return;
    this.link.title = state instanceof Error ? state.message : "";
    if (state instanceof Error) this.link.removeAttribute("href");
    else this.link.href = `${this.host.workbench.replace(/#.*/, "")}#${state}`;
  }
}

function checkChoices(choices: Choices, panels: Record<string, HTMLElement>): void {
  const offered = Object.entries(panels).flatMap(([panel, element]) =>
    Array.from(element.querySelectorAll<HTMLElement>("[data-choice]"), (control) => [`${panel}.${control.dataset.choice}`, control] as const),
  );
  const controls = new Map<string, HTMLElement>(offered);
  for (const [name, value = ""] of Object.entries(choices)) {
    const control = controls.get(oneOf("choices", name, [...controls.keys()]));
    oneOf("choices", value, control instanceof HTMLSelectElement ? Array.from(control.options, (option) => option.value) : ["true", "false"]);
  }
}
