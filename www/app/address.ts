import { folded, store, unfolded } from "../state/attachments.ts";
import { decodeLink, encodeLink, LinkError, type State } from "../state/link.ts";

/** Edits of one input that follow each other within this time are one step of the history. */
const PAUSE_MS = 1500;

/** Keeps the state in the address bar, and its steps in the browser's history. */
export class Address {
  private last?: { cause: string; time: number };
  /** Packing takes a moment, and steps must keep their order. */
  private queue = Promise.resolve();

  constructor(private readonly onError: (error: Error) => void) {}

  /** Undefined if the address holds no link. */
  async read(): Promise<State | undefined> {
    this.last = undefined;
    if (location.hash.length <= 1) return undefined;
    const state = await unfolded(await decodeLink(location.hash));
    if (!state) throw new LinkError("This link needs an image or mesh that this browser does not have. Open the saved problem file instead.");
    return state;
  }

  /** `cause` names the input that changed; without one, the state is a step of its own. */
  write(state: State, cause?: string): void {
    const time = performance.now();
    const continues = this.last !== undefined && this.last.cause === cause && time - this.last.time < PAUSE_MS;
    this.last = cause === undefined ? undefined : { cause, time };
    this.put(state, continues);
  }

  /** Changes the present step. */
  amend(state: State): void {
    this.put(state, true);
  }

  private put(state: State, replaces: boolean): void {
    this.queue = this.queue
      .then(async () => {
        // Without storage, the address must hold large files itself.
        const short = folded(state);
        const hash = `#${await encodeLink(await store(short).then(() => short, () => state))}`;
        if (hash !== location.hash) history[replaces ? "replaceState" : "pushState"](null, "", hash);
      })
      .catch(this.onError);
  }
}
