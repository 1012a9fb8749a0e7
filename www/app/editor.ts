import { folded, unfoldedText } from "../state/attachments.ts";
import type { State } from "../state/link.ts";
import { toText, type Problem } from "../state/problem.ts";
import { button, h, uniqueId } from "../views/parts/dom.ts";
import { explain } from "../views/parts/fault.ts";
import { acceptText, discardDraft, keepDraft, type Action } from "./actions.ts";
import { parseProblem } from "./files.ts";

/** The problem's file as text. Text that is refused stays as a draft, and the problem stays as it was. */
export class Editor {
  readonly element: HTMLDetailsElement;
  private readonly error = h("p", { class: "error", role: "status", id: uniqueId() });
  private readonly text = h("textarea", { "aria-label": "The problem file", "aria-describedby": this.error.id, spellcheck: "false", rows: 18 });
  private readonly discard = button("Discard this text", () => this.dispatch(discardDraft));
  /** The problem that the text stands for, in whatever layout it was typed. */
  private written?: Problem;

  constructor(private readonly dispatch: (action: Action) => void) {
    const help = h("p", { class: "help" }, "Every key can be set here, with or without a field above: parameters, sides, probes. Changes apply as you type.");
    this.element = h("details", { class: "editor" }, h("summary", {}, "The problem file"), help, this.text, this.error, this.discard);
    this.text.addEventListener("input", () => void this.typed());
  }

  show({ problem, draft }: State): void {
    this.discard.hidden = draft === undefined;
    if (draft === undefined) {
      if (problem !== this.written) this.text.value = toText(folded((this.written = problem)));
      this.report(undefined);
    } else if (draft !== this.text.value) {
      this.text.value = draft;
      this.element.open = true;
      void this.check();
    }
  }

  private async typed(): Promise<void> {
    const draft = this.text.value;
    const problem = await this.check();
    if (draft === this.text.value) this.dispatch(problem ? acceptText(problem) : keepDraft(draft));
  }

  private async check(): Promise<Problem | undefined> {
    this.written = undefined;
    try {
      this.written = await parseProblem(unfoldedText(this.text.value));
    } catch (error) {
      this.report(error as Error);
    }
    return this.written;
  }

  private report(error: Error | undefined): void {
    this.text.setAttribute("aria-invalid", String(Boolean(error)));
    this.error.textContent = error ? explain(error) : "";
  }
}
