import { openEmbedDialog } from "../element/dialog/index.ts";
import type { Description } from "../solver/description.ts";
import { hasAttachment } from "../state/attachments.ts";
import { encodeLink, LinkError, withoutPins, type State } from "../state/link.ts";
import { sameWork } from "../state/problem.ts";
import { cellView } from "../views/cell/index.ts";
import { viewNamed, views } from "../views/index.ts";
import { button, h, toggle } from "../views/parts/dom.ts";
import { explain } from "../views/parts/fault.ts";
import { followOrder } from "../views/parts/order.ts";
import { Stage } from "../views/stage.ts";
import type { View } from "../views/view.ts";
import { acceptProposal, editInput, keepSettings, openExample, openFile, OPENING, openProblem, reviseProblem, showView, type Action, type Manner } from "./actions.ts";
import { Address } from "./address.ts";
import { copyText } from "./clipboard.ts";
import { footer, Heading, manualLink, theory, welcome } from "./article.ts";
import { Editor } from "./editor.ts";
import { Exports } from "./exports.ts";
import { acceptDrops, chooseFiles, download, saveProblem } from "./files.ts";
import { Form } from "./form.ts";
import { Gallery } from "./gallery.ts";
import { openFiles, type Opened } from "./material/opening.ts";
import { Specimen } from "./material/specimen.ts";
import { remedyFor } from "./remedies.ts";

/** If a file takes longer than this to open, the page says that it is at work. */
const SILENT_MS = 300;

/** A view's part of the page. It is kept while another is shown, with its last good result and its pin. */
interface Section {
  element: HTMLElement;
  stage: Stage;
  form: Form;
}

/** The page. Its state changes only by `dispatch` or by the address, and `show` derives from it all that is on the screen. */
export class Workbench {
  private state = OPENING;
  /** Counts actions and steps of the history. */
  private turns = 0;
  private opening = Promise.resolve();
  private readonly sections = new Map<View, Section>();
  private section?: Section;
  /** Of the last sound problem, for the sliders of a view that is entered while an input is refused. */
  private description?: Description;
  private readonly address = new Address((error) => this.notify(explain(error)));
  private readonly editor = new Editor((action) => this.dispatch(action));
  private readonly specimen = new Specimen((edit) => this.dispatch(editInput(edit)));
  private readonly heading = new Heading();
  private readonly notice = h("div", { class: "notice", role: "status" });
  private readonly tabs = views.map(({ name, title }) => button(title, () => this.dispatch(showView(name))));
  private readonly article = h("div");
  private readonly form = h("div");
  private readonly gallery = new Gallery((example) => this.dispatch(openExample(example)));
  private readonly tools: Record<string, () => void> = {
    Examples: () => void this.gallery.open(),
    Open: () => chooseFiles((files) => this.open(files)),
    Save: () => this.save(),
    "Copy link": () => void this.copyLink(),
    Embed: () => this.section && openEmbedDialog(this.section.stage, this.state, download),
  };

  constructor(private readonly page: HTMLElement) {}

  /** Builds the page, once the address is read: an earlier click or drop would act on the opening example, and lose the link's problem. */
  async mount(): Promise<void> {
    this.state = await this.addressed();
    const { page } = this;
    const nav = h("nav", { "aria-label": "Views" }, ...this.tabs);
    const tools = Object.entries(this.tools).map(([label, use]) => button(label, use));
    const toolbar = h("div", { class: "toolbar" }, h("span", { class: "brand" }, "twoscale"), ...tools, ...manualLink());
    const ways = { learn: this.tools.Examples, bring: this.tools.Open, check: () => this.dispatch(showView("paper")) };
    // On a narrow screen the inputs are a drawer, so that a slider and its figure are seen together.
    const drawer = toggle("Inputs", false, (isOpen) => {
      page.classList.toggle("drawer-open", isOpen);
      const figures = this.section?.stage.element;
      if (isOpen && figures && figures.getBoundingClientRect().top > 0) figures.scrollIntoView();
    });
    page.append(
      h("header", {}, toolbar, this.notice, this.gallery.element),
      h("main", {}, welcome(ways), this.heading.element, this.specimen.element, nav, this.article),
      h("aside", { "aria-label": "The problem" }, drawer, h("div", {}, this.form, this.editor.element)),
      footer(),
    );
    acceptDrops(page, (files) => this.open(files));
    addEventListener("popstate", () => void this.followAddress());
  }

  /** Makes the first view's part of the page, which would be half of the work of `start`. */
  prepare(): void {
    this.sectionOf(this.state);
  }

  start(): void {
    this.show(this.state);
  }

  /** Reading takes a moment. An action or another step of the history that comes meanwhile has the last word. */
  private async followAddress(): Promise<void> {
    const turn = ++this.turns;
    const state = await this.addressed();
    if (turn === this.turns) this.show(state);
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

  private dispatch(action: Action): void {
    const { state, manner = "offered", cause, amends, notice = "" } = action(this.state);
    this.turns++;
    if (amends) {
      // The stage has shown such a change already: it came from there.
      this.state = state;
      return this.address.amend(state);
    }
    this.notify(notice);
    this.show(state, manner);
    // Browsers limit how often the address may change, so a drag is written when it ends.
    if (manner !== "dragged") this.address.write(state, cause);
  }

  private show(state: State, manner: Manner = "offered"): void {
    const { problem } = state;
    const section = this.sectionOf(state);
    const { view } = section.stage;
    const isEntered = section !== this.section;
    this.state = state;
    if (isEntered) this.enter(section);
    this.heading.show(problem, view);
    followOrder(this.page, problem);
    if (manner !== "dragged") this.editor.show(state);
    section.form.show(problem);
    if (isEntered && this.description) section.form.accept(this.description);
    void this.specimen.show(view.standsAlone ? {} : problem);
    section.stage.restore(state.settings?.[view.name]);
    this.feed(section.stage, manner, isEntered);
  }

  /** Gives a stage the state's problem, and has it solved as the manner asks. */
  private feed(stage: Stage, manner: Manner, isEntered: boolean): void {
    // A fault in the reader's problem must not stop a view that makes no use of it.
    const { problem, isProposed = false } = stage.view.standsAlone ? OPENING : this.state;
    const isSettled = !isEntered && !stage.isDragged && stage.isHeld === isProposed;
    if (isSettled && stage.problem && sameWork(problem, stage.problem)) stage.retitle(problem);
    else if (isProposed) stage.hold(problem);
    else if (stage.recall(problem)) return;
    else if (manner === "offered" || stage.phase === "waiting") stage.offer(problem);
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

  private sectionOf(state: State): Section {
    const view = viewNamed(state.view) ?? cellView;
    return this.sections.get(view) ?? this.createSection(view);
  }

  private createSection(view: View): Section {
    const form = new Form(view, (edit) => this.dispatch(editInput(edit)));
    const stage = new Stage(view, {
      canPin: true,
      hasAllInputs: true,
      cautionsInPanels: true,
      isNeedless: (warning) => this.specimen.explains(warning),
      remedyFor: (warning) => remedyFor(warning, (action) => this.dispatch(action)),
      open: (name, problem) => this.dispatch(openProblem(name, problem)),
      revise: (name, change) => this.dispatch(reviseProblem(name, change)),
      onReleased: () => this.dispatch(acceptProposal),
      onDescription: (description) => {
        if (!view.standsAlone) this.description = description;
        form.accept(description);
        this.specimen.accept(description);
      },
      onError: (error) => {
        form.refuse(error);
        this.specimen.blame(error);
      },
      onChange: () => void exports.show(),
      onSettings: (settings) => this.dispatch(keepSettings(view.name, settings)),
    });
    const exports: Exports = new Exports(stage, (error) => this.notify(`Nothing was exported. ${explain(error)}`));
    const section = { element: h("section", { "aria-label": view.title }, theory(view), stage.element, exports.element), stage, form };
    this.sections.set(view, section);
    return section;
  }

  /** Files are opened in the order in which they came, each into the problem that the one before it left. */
  private open(files: File[]): void {
    const names = files.map(({ name }) => name).join(", ");
    this.opening = this.opening.then(() => this.adopt(() => openFiles(files, this.state.problem), `${names} ${files.length > 1 ? "were" : "was"} not opened.`));
  }

  private async adopt(open: () => Promise<Opened>, refusal: string): Promise<void> {
    const announcement = setTimeout(() => this.notify("Reading…"), SILENT_MS);
    try {
      const opened = await open();
      const { isProposed, note = "", otherwise } = opened;
      this.dispatch(openFile(opened));
      if (isProposed) this.specimen.reveal();
      this.notify(note, ...(otherwise ? [button(otherwise.label, () => void this.adopt(otherwise.open, "Nothing was changed."))] : []));
    } catch (error) {
      this.notify(`${refusal} ${explain(error as Error)}`);
    } finally {
      clearTimeout(announcement);
    }
  }

  private save(): void {
    saveProblem(this.state.problem);
    if (this.state.draft !== undefined) this.notify("The problem was saved as the form has it, without the text in the file editor, which is not valid yet.");
  }

  private async copyLink(): Promise<void> {
    this.address.write(this.state);
    const shared = withoutPins(this.state, hasAttachment);
    const remark = shared === this.state ? "" : " It leaves out a pinned result whose image, volume or mesh is too large for a link.";
    if (hasAttachment(shared)) {
      return this.notify("This problem’s image, volume or mesh is too large for a link. A saved problem holds it.", button("Save as a file", this.tools.Save));
    }
    try {
      await copyText(encodeLink(shared).then((link) => new URL(`#${link}`, location.href).href));
      this.notify(`The link is copied.${remark}`);
    } catch (error) {
      this.notify(error instanceof LinkError ? error.message : "The browser did not allow copying. The link is in the address bar.");
    }
  }

  private notify(text: string, ...actions: HTMLElement[]): void {
    this.notice.replaceChildren(...(text ? [h("p", {}, text), ...actions, button("Dismiss", () => this.notify(""))] : []));
  }
}
