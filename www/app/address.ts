import { decodeLink, encodeLink, type State } from "../state/link.ts";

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
    return location.hash.length > 1 ? decodeLink(location.hash) : undefined;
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
        const hash = `#${await encodeLink(state)}`;
        if (hash !== location.hash) history[replaces ? "replaceState" : "pushState"](null, "", hash);
      })
      .catch(this.onError);
  }
}
