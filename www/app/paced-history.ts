/** WebKit throws at the 101st change of the history within this time. */
const WINDOW_MS = 10_000;
/** So many changes in a window are made at once. The rest keep a pause, which lets 40 more in. */
const BURST = 50;
const PAUSE_MS = 250;

/** The browser's history, changed no faster than every browser allows. */
export class PacedHistory {
  private times: number[] = [];
  private waiting: { hash: string; replaces: boolean }[] = [];
  private timer?: ReturnType<typeof setTimeout>;

  constructor() {
    // What waits belongs to the step that was left.
    addEventListener("popstate", () => (this.waiting = []));
  }

  /** The address, once all that waits is written. */
  get hash(): string {
    return this.waiting.at(-1)?.hash ?? location.hash;
  }

  /** Adds a step with this address, or `replaces` the present one. */
  put(hash: string, replaces: boolean): void {
    const last = this.waiting.at(-1);
    // Steps that come faster than the pause are joined, or the address would fall ever further behind.
    if (last && (replaces || this.waiting.length > 1)) last.hash = hash;
    else this.waiting.push({ hash, replaces });
    if (this.timer === undefined) this.writeNext();
  }

  private writeNext(): void {
    this.timer = undefined;
    const next = this.waiting.shift();
    if (!next) return;
    const now = performance.now();
    this.times = [...this.times.filter((time) => now - time < WINDOW_MS), now];
    if (this.times.length >= BURST || this.waiting.length) this.timer = setTimeout(() => this.writeNext(), PAUSE_MS);
    history[next.replaces ? "replaceState" : "pushState"](null, "", next.hash);
  }
}
