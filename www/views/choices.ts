import type { Choices } from "../state/link.ts";

const valueOf = (control: HTMLElement) => (control instanceof HTMLSelectElement ? control.value : String(control.getAttribute("aria-pressed")));

/** A list starts with the first entry that its result offers, which depends on the physics. */
const startOf = (control: HTMLElement, initial: string) =>
  control.querySelector("option:disabled") ? (control.querySelector<HTMLOptionElement>("option:enabled")?.value ?? initial) : initial;

/** Reads and sets the lists and toggles that carry `data-choice`, so that no view needs to know of links. */
export class ChoiceKeeper {
  /** Whether the changes that a view sees now come from `restore`, and not from the reader. */
  isRestoring = false;
  private readonly controls: { name: string; control: HTMLElement; initial: string }[];

  constructor(panels: Record<string, HTMLElement>, onChange: () => void) {
    this.controls = Object.entries(panels).flatMap(([panel, element]) =>
      Array.from(element.querySelectorAll<HTMLElement>("[data-choice]"), (control) => {
        control.addEventListener(control instanceof HTMLSelectElement ? "change" : "click", () => this.isRestoring || onChange());
        return { name: `${panel}.${control.dataset.choice}`, control, initial: valueOf(control) };
      }),
    );
  }

  read(): Choices {
    const changed = this.controls.filter(({ control, initial }) => valueOf(control) !== startOf(control, initial));
    return Object.fromEntries(changed.map(({ name, control }) => [name, valueOf(control)]));
  }

  /** A value that is not on offer is passed over. */
  restore(choices: Choices): void {
    this.isRestoring = true;
    for (const { name, control, initial } of this.controls) {
      const offered = control instanceof HTMLSelectElement ? Array.from(control.options, ({ value }) => value) : ["true", "false"];
      const wanted = offered.includes(choices[name]) ? choices[name] : startOf(control, initial);
      if (wanted === valueOf(control)) continue;
      if (control instanceof HTMLSelectElement) Object.assign(control, { value: wanted }).dispatchEvent(new Event("change"));
      else control.click();
    }
    this.isRestoring = false;
  }
}
