// <twoscale-demo>

import { problemText } from "../solver/problem-text.ts";
import type { Result } from "../solver/results.ts";
import type { Problem } from "../state/problem.ts";
import { h } from "../views/parts/dom.ts";
import { explain } from "../views/parts/fault.ts";
import { Figure } from "./figure.ts";
import { Fit } from "./fit.ts";
import { Frame } from "./frame.ts";
import { whenIdle } from "./idle.ts";
import { parseOverride } from "./override.ts";
import { parsed, whole } from "./parsing.ts";
import { readRequest, SOURCES } from "./request.ts";

/** A figure starts when it is this close to the screen. */
const NEAR = "600px";
const script = document.currentScript as HTMLScriptElement | null;
/** The workbench in one file, beside this script. */
const WORKBENCH = /^(https?|file):/.test(script?.src ?? "") ? new URL("twoscale.html", script?.src).href : "twoscale.html";

class Demo extends HTMLElement {
  static readonly observedAttributes = [...SOURCES, "view", "controls", "show", "choices", "conceal", "fit", "workbench", "loading"];
  readonly #frame = new Frame(this);
  readonly #content = new MutationObserver(() => this.#reload());
  readonly #nearness = new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && this.#start(), { rootMargin: NEAR });
  readonly #start = () => this.#figure?.start(this.#isEager);
  #figure?: Figure;
  /** The problem as a script or the reader left it, which outlives the figure when the tag is moved. */
  #changed?: Problem;
  /** The problem that Reset brings back: the last that a script gave, or else the tag's own. */
  #original?: Problem;
  #fit?: Fit;
  #result?: Result;
  #builds = 0;

  constructor() {
    super();
    // Set before the element was defined, it would hide the accessor.
    if (!Object.hasOwn(this, "problem")) return;
    const { problem } = this;
    Reflect.deleteProperty(this, "problem");
    this.problem = problem;
  }

  get problem(): Problem | undefined {
    return structuredClone(this.#figure?.problem ?? this.#changed);
  }

  /** Takes an object or JSON text. Undefined brings back the tag's own. */
  set problem(problem: Problem | string | undefined) {
    this.#changed = this.#original = problem === undefined ? undefined : parseOverride(problemText(problem));
    if (!this.#changed) this.#reload();
    else if (this.#figure) this.#figure.setProblem(this.#changed);
    else void this.#build();
  }

  /** The last good result. */
  get result(): Result | undefined {
    return this.#result;
  }

  get #isEager(): boolean {
    return this.getAttribute("loading") === "eager";
  }

  connectedCallback(): void {
    this.#content.observe(this, { childList: true, characterData: true, subtree: true });
    addEventListener("beforeprint", this.#start);
    void this.#build();
  }

  disconnectedCallback(): void {
    this.#content.disconnect();
    removeEventListener("beforeprint", this.#start);
    this.#dismantle();
  }

  attributeChangedCallback(name: string, before: string | null, now: string | null): void {
    if (before === now) return;
    // When the tag is first met, a problem that a script gave it still stands.
    if (SOURCES.includes(name) && this.#frame.element.hasChildNodes()) this.#reload();
    else void this.#build();
  }

  #reload(): void {
    this.#dismantle();
    this.#changed = this.#original = undefined;
    void this.#build();
  }

  #dismantle(): void {
    this.#builds++;
    this.#nearness.disconnect();
    this.#changed = this.#figure?.problem ?? this.#changed;
    this.#figure?.remove();
    this.#figure = undefined;
    this.#fit?.remove();
    this.#fit = undefined;
  }

  async #build(): Promise<void> {
    this.#dismantle();
    const turn = this.#builds;
    const isCurrent = () => turn === this.#builds && this.isConnected;
    await whole(this);
    try {
      const request = isCurrent() && (await readRequest(this, this.#changed));
      if (!request || !isCurrent()) return;
      this.#original ??= request.problem;
      const figure = new Figure(request, {
        original: () => this.#original ?? request.problem,
        workbench: this.getAttribute("workbench") ?? WORKBENCH,
        onResult: (result) => this.#fire("twoscale-result", (this.#result = result)),
        onError: (error) => this.#fire("twoscale-error", error),
      });
      this.#figure = figure;
      this.#fill(figure.element);
      if (this.hasAttribute("fit")) this.#fit = new Fit(this, this.#frame.element);
      // Scripts further down the page must hear of the first result.
      await parsed();
      if (!isCurrent()) return;
      if (this.#isEager) this.#start();
      else this.#nearness.observe(this);
      if (this.getAttribute("loading") === "idle") whenIdle(() => isCurrent() && this.#start());
    } catch (error) {
      if (!isCurrent()) return;
      this.#fill(h("p", { class: "fault", role: "status" }, `This figure cannot be shown. ${explain(error as Error)}`));
      // Later, so that a script that comes after this one hears of it too.
      await parsed();
      if (isCurrent()) setTimeout(() => this.#fire("twoscale-error", error));
    }
  }

  #fill(content: HTMLElement): void {
    const hasFallback = [...this.childNodes].some((node) => (node instanceof Text ? node.data.trim() : node instanceof Element && node.localName !== "script"));
    this.#frame.element.classList.toggle("has-fallback", hasFallback);
    this.#frame.element.replaceChildren(content, h("slot"));
    this.#frame.followTheme();
  }

  #fire(type: string, detail: unknown): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }
}

// Notes made of several pieces may load the script more than once.
if (!customElements.get("twoscale-demo")) customElements.define("twoscale-demo", Demo);
