import { openEmbedDialog } from "../element/dialog/index.ts";
import { presets, type Example } from "../presets/index.ts";
import { withoutStaleLimit } from "../presets/stale-limit.ts";
import type { Description } from "../solver/description.ts";
import { folded, referencesIn } from "../state/attachments.ts";
import { encodeLink, LinkError, type State, type ViewSettings } from "../state/link.ts";
import { same, type Problem } from "../state/problem.ts";
import { cellView } from "../views/cell/index.ts";
import { viewNamed, views } from "../views/index.ts";
import type { Edit } from "../views/inputs/controls.ts";
import { button, h, toggle, update } from "../views/parts/dom.ts";
import { explain } from "../views/parts/fault.ts";
import { Stage } from "../views/stage.ts";
import type { View } from "../views/view.ts";
import { Address } from "./address.ts";
import { abstract, footer } from "./article.ts";
import { Editor } from "./editor.ts";
import { Exports } from "./exports.ts";
import { acceptDrops, chooseFiles, download, saveProblem } from "./files.ts";
import { Form } from "./form.ts";
import { Gallery } from "./gallery.ts";
import { openFiles, type Opened } from "./material/opening.ts";
import { Specimen } from "./material/specimen.ts";

const OPENING: State = { view: "cell", problem: presets.bumps };

/** An edit is solved at once. Whatever else changes the problem or the view may bring a long solve unasked, which waits for a click. A proposed material always waits. */
type Manner = "edited" | "dragged" | "offered" | "proposed";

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
  /** Of the last sound problem, for the sliders of a view that is entered while an input is refused. */
  private description?: Description;
  private readonly address = new Address((error) => this.notify(explain(error)));
  private readonly editor = new Editor((change) => this.go(change, "file"));
  private readonly specimen = new Specimen((edit) => this.edit(edit));
  private readonly title = h("h1");
  private readonly notice = h("div", { class: "notice", role: "status" });
  private readonly tabs = views.map(({ name, title }) => button(title, () => this.go({ view: name })));
  private readonly article = h("div");
  private readonly form = h("div");
  private readonly gallery = new Gallery((example) => this.openExample(example));
  private readonly actions: Record<string, () => void> = {
    Examples: () => void this.gallery.open(),
    Open: () => chooseFiles((files) => void this.open(files)),
    Save: () => saveProblem(this.state.problem),
    "Copy link": () => void this.copyLink(),
    Embed: () => this.section && openEmbedDialog(this.section.stage, this.state, download),
  };

  constructor(private readonly page: HTMLElement) {}

  /** Builds the page, once the address is read: an earlier click or drop would act on the opening example, and lose the link's problem. */
  async mount(): Promise<void> {
    this.state = await this.addressed();
    const { page } = this;
    const nav = h("nav", { "aria-label": "Views" }, ...this.tabs);
    const toolbar = h("div", { class: "toolbar" }, h("span", { class: "brand" }, "twoscale"), ...Object.entries(this.actions).map(([label, action]) => button(label, action)));
    // On a narrow screen the inputs are a drawer, so that a slider and its figure are seen together.
    const drawer = toggle("Inputs", false, (isOpen) => {
      page.classList.toggle("drawer-open", isOpen);
      const figures = this.section?.stage.element;
      if (isOpen && figures && figures.getBoundingClientRect().top > 0) figures.scrollIntoView();
    });
    page.append(
      h("header", {}, toolbar, this.notice, this.gallery.element),
      h("main", {}, this.title, abstract(), this.specimen.element, nav, this.article),
      h("aside", { "aria-label": "The problem" }, drawer, h("div", {}, this.form, this.editor.element)),
      footer(),
    );
    acceptDrops(page, (files) => void this.open(files));
    addEventListener("popstate", () => void this.addressed().then((state) => this.show(state)));
  }

  start(): void {
    this.show(this.state);
  }

  /** What the address holds. If that is damaged, the page stays as it was. */
  private async addressed(): Promise<State> {
    try {
      const state = (await this.address.read()) ?? OPENING;
      this.notify(viewNamed(state.view) ? "" : `This release has no view named “${state.view}”.`);
      return state;
    } catch (error) {
      this.notify(explain(error as Error));
      return this.state;
    }
  }

  private go(change: Partial<State>, cause?: string, manner: Manner = "offered"): void {
    this.notify("");
    this.show({ ...this.state, ...change }, manner);
    // Browsers limit how often the address may change, so a drag is written when it ends.
    if (manner !== "dragged") this.address.write(this.state, cause);
  }

  private edit({ problem: edited, key, dragging }: Edit): void {
    const problem = key === "material.effective" ? edited : withoutStaleLimit(edited);
    this.go({ problem }, key, dragging ? "dragged" : "edited");
    if (problem !== edited) this.notify("The example’s closed form for Ā no longer holds, and was removed. Errors are now measured against a computed limit.");
  }

  private show(state: State, manner: Manner = "offered"): void {
    const { problem } = state;
    const view = viewNamed(state.view) ?? cellView;
    const section = this.sections.get(view) ?? this.createSection(view);
    const { stage } = section;
    const isEntered = section !== this.section;
    const isNew = isEntered || (!view.standsAlone && !same(problem, this.state.problem));
    this.state = state;
    if (isEntered) this.enter(section);
    const title = typeof problem.title === "string" && problem.title.trim() ? problem.title : "An untitled problem";
    update(this.title, { textContent: view.standsAlone ? `${view.title}, recomputed` : title });
    update(document, { title: `${this.title.textContent} · twoscale` });
    if (manner !== "dragged") this.editor.show(state);
    section.form.show(problem);
    if (isEntered && this.description) section.form.accept(this.description);
    void this.specimen.show(view.standsAlone ? {} : problem);
    stage.restore(state.settings?.[view.name]);
    if (!isNew && !stage.isDragged) return;
    // A fault in the reader's problem must not stop a view that makes no use of it.
    if (manner === "proposed" || (stage.isHeld && manner !== "offered")) stage.hold(problem);
    else if (manner === "offered" || stage.phase === "waiting") stage.offer(view.standsAlone ? OPENING.problem : problem);
    else stage.solve(problem, manner === "dragged");
  }

  private enter(section: Section): void {
    const hadFocus = this.article.contains(document.activeElement);
    this.section?.stage.stop();
    this.section = section;
    this.article.replaceChildren(section.element);
    this.page.classList.toggle("no-inputs", Boolean(section.stage.view.standsAlone));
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
      onDescription: (description) => {
        if (!view.standsAlone) this.description = description;
        form.accept(description);
        this.specimen.blame();
      },
      onError: (error) => {
        form.refuse(error);
        this.specimen.blame(error);
      },
      onShown: (outcome) => void exports.show(outcome),
      onSettings: (settings) => this.keep(view, settings),
    });
    const exports: Exports = new Exports(stage, (error) => this.notify(`Nothing was exported. ${explain(error)}`));
    const section = { element: h("section", { "aria-label": view.title }, ...view.introduce(), stage.element, exports.element), stage, form };
    this.sections.set(view, section);
    return section;
  }

  /** Settings go into the present step of the history. */
  private keep({ name }: View, settings: ViewSettings): void {
    this.state = { ...this.state, settings: { ...this.state.settings, [name]: settings } };
    this.address.amend(this.state);
  }

  private openExample({ problem, view, picture }: Example): void {
    const choices = picture ? { "coefficient.component": picture } : undefined;
    this.go({ problem, view, draft: undefined, settings: { [view]: { choices, pinned: this.state.settings?.[view]?.pinned } } });
  }

  private open(files: File[]): Promise<void> {
    const names = files.map(({ name }) => name).join(", ");
    return this.adopt(() => openFiles(files, this.state.problem), `${names} ${files.length > 1 ? "were" : "was"} not opened.`);
  }

  private async adopt(open: () => Promise<Opened>, refusal: string): Promise<void> {
    try {
      const { problem, view, isProposed, note = "", otherwise } = await open();
      const present = viewNamed(this.state.view)?.standsAlone ? OPENING.view : this.state.view;
      this.go({ problem, draft: undefined, view: view ?? present }, undefined, isProposed ? "proposed" : "offered");
      if (isProposed) this.specimen.reveal();
      this.notify(note, ...(otherwise ? [button(otherwise.label, () => void this.adopt(otherwise.open, "Nothing was changed."))] : []));
    } catch (error) {
      this.notify(`${refusal} ${explain(error as Error)}`);
    }
  }

  private async copyLink(): Promise<void> {
    this.address.write(this.state);
    if (referencesIn(folded(this.state)).length > 0) {
      return this.notify("This problem’s image or mesh is too large for a link. A saved problem holds it.", button("Save as a file", this.actions.Save));
    }
    try {
      await navigator.clipboard.writeText(new URL(`#${await encodeLink(this.state)}`, location.href).href);
      this.notify("The link is copied.");
    } catch (error) {
      this.notify(error instanceof LinkError ? error.message : "The browser did not allow copying. The link is in the address bar.");
    }
  }

  private notify(text: string, ...actions: HTMLElement[]): void {
    this.notice.replaceChildren(...(text ? [h("p", {}, text), ...actions, button("Dismiss", () => this.notify(""))] : []));
  }
}
