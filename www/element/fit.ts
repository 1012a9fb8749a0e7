// Makes a figure fit the height of its window. An iframe cannot ask its host for more.

interface Layout {
  scale: number;
  /** Whether the panels stand in one row, which scrolls sideways. */
  isRow: boolean;
}

const NATURAL: Layout = { scale: 1, isRow: false };
/** Best first. A smaller scale gives a wider layout, and so more panels a line. Below 0.7 text is hard to read, and a row is tried first. */
const LAYOUTS: Layout[] = [
  ...[1, 0.95, 0.9, 0.85, 0.8, 0.75, 0.7].map((scale) => ({ scale, isRow: false })),
  ...[1, 0.9, 0.8, 0.7, 0.6].map((scale) => ({ scale, isRow: true })),
];

export class Fit {
  private readonly removal = new AbortController();
  private readonly resizes = new ResizeObserver(() => this.schedule());
  private frame = 0;

  /** `content` is all that the `tag` shows. */
  constructor(
    private readonly tag: HTMLElement,
    private readonly content: HTMLElement,
  ) {
    this.refit();
    this.resizes.observe(content);
    addEventListener("resize", () => this.schedule(), { signal: this.removal.signal });
  }

  remove(): void {
    this.removal.abort();
    this.resizes.disconnect();
    cancelAnimationFrame(this.frame);
    this.apply(NATURAL);
    this.tag.style.height = "";
  }

  private schedule(): void {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.refit());
  }

  /** If no layout fits, the figure keeps its size, and the window scrolls. */
  private refit(): void {
    const panels = this.content.querySelector<HTMLElement>(".panels");
    const scrolled = panels?.scrollLeft ?? 0;
    // The page is taken to leave as much room below the tag as above it.
    const room = innerHeight - 2 * (this.tag.getBoundingClientRect().top + scrollY);
    // While layouts are tried, a scroll bar would narrow them.
    this.tag.style.height = "0";
    const layout = LAYOUTS.find((candidate) => this.apply(candidate) <= room) ?? NATURAL;
    this.tag.style.height = `${this.apply(layout)}px`;
    if (!panels) return;
    panels.scrollLeft = scrolled;
    // With the focus, arrow keys scroll the row.
    if (layout.isRow) panels.tabIndex = 0;
    else panels.removeAttribute("tabindex");
  }

  /** Returns the height that the figure then takes. */
  private apply({ scale, isRow }: Layout): number {
    this.content.classList.toggle("in-a-row", isRow);
    this.content.style.width = scale < 1 ? `${100 / scale}%` : "";
    this.content.style.transform = scale < 1 ? `scale(${scale})` : "";
    return Math.ceil(scale * this.content.offsetHeight);
  }
}
