import { loadCore } from "../solver/core.ts";
import { EXPORT_FORMATS } from "../solver/exports.ts";
import type { CellResult, Command, Results } from "../solver/results.ts";
import type { Problem } from "../state/problem.ts";
import { button, h, update } from "../views/parts/dom.ts";
import { figureIn, stillOf } from "../views/parts/still.ts";
import { isUnfinished } from "../views/space/solve.ts";
import type { Stage } from "../views/stage.ts";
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
      const still = this.button("PNG", `${name} as PNG`, async (problem) => {
        download(fileName(problem, `${name}.png`), await stillOf(figure, getComputedStyle(document.body).backgroundColor));
      });
      still.disabled = true;
      this.stills.push(still);
      panel.querySelector("figcaption")?.append(" ", still);
    }
  }

  /** Neither a coarse preview nor the result of an earlier problem is for keeping. What a stopped study has found is. */
  async show(): Promise<void> {
    const results = this.stage.exportable();
    if (results.length === 0 && this.offered === "") return;
    const { exportFormats, exportResult } = await loadCore();
    const formats = results.map(({ command, result }) => {
      const { physics, volume } = result as Partial<CellResult>;
      // An unfinished solve has no fields yet.
      return exportFormats(command, physics, Boolean(volume)).filter((format) => format !== "vti" || !isUnfinished({ volume }));
    });
    const offer = results.map(({ label }, index) => `${label}: ${formats[index].join()}`).join();
    // Buttons that stay are not replaced, for that would take the focus from them.
    if (offer !== this.offered) {
      const lines = results.map(({ label, command }, index) => {
        const buttons = formats[index].map((format) => {
          const { name, type } = EXPORT_FORMATS[format];
          return this.button(name, `${label} as ${name}`, (current) => {
            const problem = this.stage.view.standsAlone ? { title: label } : current;
            const { result } = this.stage.exportable()[index];
            const text = exportResult(command, result as Results[Command], format, String(problem.title ?? ""));
            download(fileName(problem, `${command}${isUnfinished(result as Partial<CellResult>) ? "-unfinished" : ""}.${format}`), new Blob([text], { type }));
          });
        });
        return h("p", {}, h("span", {}, `Export ${label}:`), ...buttons);
      });
      this.element.replaceChildren(...lines);
      this.offered = offer;
    }
    const disabled = this.stage.isStale || this.stage.shown?.quality === "coarse";
    for (const each of [...this.stills, ...this.element.querySelectorAll("button")]) update(each, { disabled });
  }

  private button(text: string, what: string, save: (problem: Problem) => void | Promise<void>): HTMLButtonElement {
    const saveShown = async () => this.stage.problem && !this.stage.isStale && save(this.stage.problem);
    return button(text, () => void saveShown().catch(this.onError), { class: "export", "aria-label": `Export ${what}` });
  }
}
