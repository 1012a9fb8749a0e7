import { loadCore } from "../solver/core.ts";
import { EXPORT_FORMATS } from "../solver/exports.ts";
import type { Command, Results } from "../solver/results.ts";
import { button, h } from "../views/parts/dom.ts";
import { figureIn, stillOf } from "../views/parts/still.ts";
import type { Stage } from "../views/stage.ts";
import type { Exportable, Outcome } from "../views/view.ts";
import { download, fileName } from "./files.ts";

/** A stage's buttons for files: one in each figure's caption, and a line of formats for each result. */
export class Exports {
  readonly element = h("div", { class: "exports" });
  private readonly stills: HTMLButtonElement[] = [];
  private offered = "";

  constructor(
    private readonly stage: Stage,
    private readonly onError: (error: Error) => void,
  ) {
    for (const [name, panel] of Object.entries(stage.drawing.panels)) {
      const figure = figureIn(panel);
      if (!figure) continue;
      const still = this.button("PNG", `${name} as PNG`, async ({ problem }) => {
        download(fileName(problem, `${name}.png`), await stillOf(figure, getComputedStyle(document.body).backgroundColor));
      });
      still.disabled = true;
      this.stills.push(still);
      panel.querySelector("figcaption")?.append(" ", still);
    }
  }

  /** A coarse preview is not for keeping. What a stopped study has found is. */
  async show(outcome: Outcome): Promise<void> {
    const { exportFormats, exportResult } = await loadCore();
    const labels = this.resultsOf(outcome).map(({ label }) => label);
    // Buttons that stay are not replaced, for that would take the focus from them.
    if (labels.join() !== this.offered) {
      const lines = this.resultsOf(outcome).map(({ label, command }, index) => {
        const buttons = exportFormats(command).map((format) => {
          const { name, type } = EXPORT_FORMATS[format];
          return this.button(name, `${label} as ${name}`, (current) => {
            const problem = this.stage.view.standsAlone ? { title: label } : current.problem;
            const text = exportResult(command, this.resultsOf(current)[index].result as Results[Command], format, String(problem.title ?? ""));
            download(fileName(problem, `${command}.${format}`), new Blob([text], { type }));
          });
        });
        return h("p", {}, h("span", {}, `Export ${label}:`), ...buttons);
      });
      this.element.replaceChildren(...lines);
      this.offered = labels.join();
    }
    for (const each of [...this.stills, ...this.element.querySelectorAll("button")]) each.disabled = outcome.quality === "coarse";
  }

  private resultsOf({ result }: Outcome): Exportable[] {
    const { view } = this.stage;
    return view.exportable?.(result) ?? [{ label: "the result", command: view.name as Command, result }];
  }

  private button(text: string, what: string, save: (outcome: Outcome) => void | Promise<void>): HTMLButtonElement {
    const saveShown = async () => this.stage.shown && save(this.stage.shown);
    return button(text, () => void saveShown().catch(this.onError), { class: "export", "aria-label": `Export ${what}` });
  }
}
