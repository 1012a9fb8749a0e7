import { presets } from "../presets/index.ts";
import { withoutStaleLimit } from "../presets/stale-limit.ts";
import { encodeLink, LinkError, type State } from "../state/link.ts";
import { same, type Problem } from "../state/problem.ts";
import { viewNamed, views } from "../views/index.ts";
import type { Edit } from "../views/inputs/controls.ts";
import { button, h } from "../views/parts/dom.ts";
import { explain } from "../views/parts/fault.ts";
import { Stage } from "../views/stage.ts";
import type { View } from "../views/view.ts";
import { Address } from "./address.ts";
import { abstract, footer } from "./article.ts";
import { Editor } from "./editor.ts";
import { acceptDrops, chooseFile, readProblem, saveProblem } from "./files.ts";
import { Form } from "./form.ts";
import { Toolbar } from "./toolbar.ts";

const OPENING: State = { view: "cell", problem: presets.bumps };

/** A view's part of the page. It is kept while another is shown, with its last good result and its pin. */
interface Section {
  element: HTMLElement;
  stage: Stage;
  form: Form;
}

/** The page. Every change goes through `go`, which puts the new state in the address and on the screen. */
export class Workbench {
  private state = OPENING;
  private readonly sections = new Map<View, Section>();
  private section?: Section;
  private readonly address = new Address((error) => this.notify(explain(error)));
  private readonly editor = new Editor((change) => this.go(change, "file"));
  private readonly title = h("h1");
  private readonly notice = h("div", { class: "notice", role: "status" });
  private readonly tabs = views.map(({ name, title }) => button(title, () => this.go({ view: name })));
  private readonly article = h("div");
  private readonly form = h("div");
  private readonly toolbar = new Toolbar((problem) => this.go({ problem, draft: undefined }), {
    Open: () => chooseFile((file) => void this.open([file])),
    Save: () => saveProblem(this.state.problem),
    "Copy link": () => void this.copyLink(),
  });

  constructor(page: HTMLElement) {
    const nav = h("nav", { "aria-label": "Views" }, ...this.tabs);
    page.append(
      h("header", {}, this.toolbar.element, this.notice),
      h("main", {}, this.title, abstract(), nav, this.article),
      h("aside", { "aria-label": "The problem" }, this.form, this.editor.element),
      footer(),
    );
    acceptDrops(page, (files) => void this.open(files));
    addEventListener("popstate", () => void this.start());
  }

  /** Shows what the address holds. If that is damaged, the page stays as it was. */
  async start(): Promise<void> {
    try {
      const state = (await this.address.read()) ?? OPENING;
      this.notify(viewNamed(state.view) ? "" : `This release has no view named “${state.view}”.`);
      this.show(state);
    } catch (error) {
      this.notify(explain(error as Error));
      this.show(this.state);
    }
  }

  private go(change: Partial<State>, cause?: string, dragging = false): void {
    this.notify("");
    this.show({ ...this.state, ...change }, dragging);
    // Browsers limit how often the address may change, so a drag is written when it ends.
    if (!dragging) this.address.write(this.state, cause);
  }

  private edit({ problem: edited, key, dragging }: Edit): void {
    const problem = key === "material.effective" ? edited : withoutStaleLimit(edited);
    this.go({ problem }, key, dragging);
    if (problem !== edited) this.notify("The example’s closed form for Ā no longer holds, and was removed. Errors are now measured against a computed limit.");
  }

  private show(state: State, dragging = false): void {
    const { problem } = state;
    const view = viewNamed(state.view) ?? views[0];
    const section = this.sections.get(view) ?? this.createSection(view);
    const isNew = section !== this.section || !same(problem, this.state.problem);
    this.state = state;
    if (section !== this.section) this.enter(section);
    this.title.textContent = typeof problem.title === "string" && problem.title.trim() ? problem.title : "An untitled problem";
    document.title = `${this.title.textContent} · twoscale`;
    this.toolbar.show(problem);
    this.editor.show(state);
    section.form.show(problem);
    if (isNew || section.stage.isDragged) section.stage.solve(problem, dragging);
  }

  private enter(section: Section): void {
    const hadFocus = this.article.contains(document.activeElement);
    this.section?.stage.stop();
    this.section = section;
    this.article.replaceChildren(section.element);
    this.form.replaceChildren(section.form.element);
    const current = views.indexOf(section.stage.view);
    this.tabs.forEach((tab, index) => tab.setAttribute("aria-current", String(index === current)));
    if (hadFocus) this.tabs[current].focus();
  }

  private createSection(view: View): Section {
    const form = new Form(view, (edit) => this.edit(edit));
    const stage = new Stage(view, {
      canPin: true,
      open: (name: string, problem: Problem) => this.go({ view: name, problem }),
      onDescription: (description) => form.accept(description),
      onError: (error) => form.refuse(error),
    });
    const section = { element: h("section", { "aria-label": view.title }, ...view.introduce(), stage.element), stage, form };
    this.sections.set(view, section);
    return section;
  }

  private async open(files: File[]): Promise<void> {
    if (files.length > 1) return this.notify("Drop one problem file at a time.");
    try {
      this.go({ problem: await readProblem(files[0]), draft: undefined });
    } catch (error) {
      this.notify(`${files[0].name} was not opened. ${explain(error as Error)}`);
    }
  }

  private async copyLink(): Promise<void> {
    this.address.write(this.state);
    try {
      await navigator.clipboard.writeText(new URL(`#${await encodeLink(this.state)}`, location.href).href);
      this.notify("The link is copied.");
    } catch (error) {
      this.notify(error instanceof LinkError ? error.message : "The browser did not allow copying. The link is in the address bar.");
    }
  }

  private notify(text: string): void {
    this.notice.replaceChildren(...(text ? [h("p", {}, text), button("Dismiss", () => this.notify(""))] : []));
  }
}
