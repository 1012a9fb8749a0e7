import { button } from "../views/parts/dom.ts";
import { oneOf } from "./request.ts";

/** Hides the panels that hold a lecturer's answer. One click shows them all. */
export class Cover {
  private readonly covered: { panel: HTMLElement; reveal: HTMLButtonElement }[];

  /** Without `names` it covers none of the `panels`, and with an empty list all. */
  constructor(panels: HTMLElement[], names?: string[]) {
    const known = panels.map(({ dataset }) => dataset.panel ?? "");
    const chosen = names?.length === 0 ? panels : (names ?? []).map((name) => panels[known.indexOf(oneOf("conceal", name, known))]);
    this.covered = [...new Set(chosen)].map((panel) => ({ panel, reveal: button("Show the answer", () => this.open(panel), { class: "reveal" }) }));
    this.close();
  }

  close(): void {
    for (const { panel, reveal } of this.covered) {
      panel.classList.add("concealed");
      panel.append(reveal);
    }
  }

  private open(clicked: HTMLElement): void {
    for (const { panel, reveal } of this.covered) {
      panel.classList.remove("concealed");
      reveal.remove();
    }
    // The focus must not be lost with the button.
    clicked.tabIndex = -1;
    clicked.focus({ preventScroll: true });
  }
}
