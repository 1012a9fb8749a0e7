import { folded, hasAttachment, store, unfolded } from "../state/attachments.ts";
import { decodeLink, encodeLink, LinkError, withoutPins, type State } from "../state/link.ts";
import { PacedHistory } from "./paced-history.ts";

/** Edits of one input that follow each other within this time are one step of the history. */
const PAUSE_MS = 1500;

/** Keeps the state in the address bar, and its steps in the browser's history. */
export class Address {
  private readonly history = new PacedHistory();
  private last?: { cause: string; time: number };
  /** Packing takes a moment, and steps must keep their order. */
  private queue = Promise.resolve();
  /** Whether the latest run of edits has made its step. One that began by changing nothing has not. */
  private hasStep = false;
  /** How often the address was read. What was still to be written then belongs to a step that the reader has left. */
  private readings = 0;

  constructor(private readonly onError: (error: Error) => void) {}

  /** Undefined if the address holds no link. */
  async read(): Promise<State | undefined> {
    this.last = undefined;
    this.readings++;
    if (location.hash.length <= 1) return undefined;
    const link = await decodeLink(location.hash);
    // A pin whose file is gone must not take the problem with it.
    const state = (await unfolded(link)) ?? (await unfolded(withoutPins(link, hasAttachment)));
    if (!state) throw new LinkError("This link needs an image, volume or mesh that this browser does not have. Open the saved problem file instead.");
    return state;
  }

  /** `cause` names the input that changed; without one, the state is a step of its own. */
  write(state: State, cause?: string): void {
    const time = performance.now();
    const continues = this.last !== undefined && this.last.cause === cause && time - this.last.time < PAUSE_MS;
    this.last = cause === undefined ? undefined : { cause, time };
    this.put(state, continues ? "continues" : "begins");
  }

  /** Changes the present step. */
  amend(state: State): void {
    this.put(state, "amends");
  }

  private put(state: State, step: "begins" | "continues" | "amends"): void {
    const { readings } = this;
    this.queue = this.queue
      .then(async () => {
        // Without storage, the address must hold large files itself.
        const short = folded(state);
        const hash = `#${await encodeLink(await store(short).then(() => short, () => state))}`;
        if (step === "begins") this.hasStep = false;
        if (hash === this.history.hash || readings !== this.readings) return;
        this.history.put(hash, step === "amends" || this.hasStep);
        if (step !== "amends") this.hasStep = true;
      })
      .catch(this.onError);
  }
}
