// The workers that hold the solves' sessions. A session may work for long without a break, as when it reads a large
// image. So each solve has a coordinator to itself, which holds up no other and can be ended if the solve is aborted.
import type { Reply, SessionReply, SessionRequest } from "./messages.ts";
import { later } from "./node.ts";
import { Thread } from "./thread.ts";

/** Each costs a worker's memory, so any further solves share them. */
const MOST_COORDINATORS = 8;
/** How long a coordinator may take to close a session. Ending it sooner would cost more, since it must be replaced. */
const PATIENCE_MILLISECONDS = 500;

/** A solve, as its coordinator sees it. */
export interface Guest {
  readonly opening: SessionRequest & { kind: "open" };
  receive(reply: SessionReply): void;
  /** Its coordinator has died. */
  lost(message: string): void;
}

interface Coordinator {
  thread: Thread;
  /** By the solve's number. Until it has an answer, a solve loses nothing by moving to another coordinator. */
  guests: Map<number, { guest: Guest; answered: boolean }>;
  /** The solves whose sessions it has yet to close, each with a function that stops the wait for that. */
  closing: Map<number, () => void>;
}

const load = ({ guests, closing }: Coordinator): number => guests.size + closing.size;

export class Coordinators {
  private readonly all = new Set<Coordinator>();

  /** Starts one before there is a solve. */
  warm(): void {
    if (!this.all.size) this.hire();
  }

  open(guest: Guest): void {
    const coordinator = this.leastBusy();
    coordinator.guests.set(guest.opening.solve, { guest, answered: false });
    coordinator.thread.post(guest.opening);
  }

  post(request: SessionRequest, transfer?: ArrayBuffer[]): void {
    this.holderOf(request.solve)?.thread.post(request, transfer);
  }

  /** Gives up a solve that has not ended by itself. */
  close(solve: number): void {
    const coordinator = this.holderOf(solve);
    if (!coordinator) return;
    coordinator.guests.delete(solve);
    coordinator.thread.post({ kind: "close", solve });
    this.awaitClosing(coordinator, solve);
  }

  keepAlive(alive: boolean): void {
    for (const { thread } of this.all) thread.keepAlive(alive);
  }

  retireLarge(): void {
    for (const coordinator of this.all) if (coordinator.thread.large && !load(coordinator)) this.dismiss(coordinator);
  }

  private holderOf(solve: number): Coordinator | undefined {
    return [...this.all].find(({ guests }) => guests.has(solve));
  }

  /** Of several that are free it takes the oldest, which is the likeliest to remember the problem's files. */
  private leastBusy(): Coordinator {
    const [least] = [...this.all].sort((first, second) => load(first) - load(second));
    return least && (!load(least) || this.all.size >= MOST_COORDINATORS) ? least : this.hire();
  }

  private hire(): Coordinator {
    const thread = new Thread({
      reply: (reply) => this.receive(coordinator, reply),
      died: (message) => {
        for (const guest of this.dismiss(coordinator)) guest.lost(message);
      },
    });
    const coordinator: Coordinator = { thread, guests: new Map(), closing: new Map() };
    this.all.add(coordinator);
    return coordinator;
  }

  private receive({ guests, closing }: Coordinator, reply: Reply): void {
    if (!("solve" in reply)) return;
    if (reply.kind === "closed") {
      closing.get(reply.solve)?.();
      closing.delete(reply.solve);
      return;
    }
    const entry = guests.get(reply.solve);
    if (!entry) return;
    entry.answered = true;
    if (reply.kind === "result" || reply.kind === "fault") guests.delete(reply.solve);
    entry.guest.receive(reply);
  }

  /** Ends a coordinator that stays at work for an aborted solve, as soon as that takes nothing from another. */
  private awaitClosing(coordinator: Coordinator, solve: number): void {
    const stopWaiting = later(PATIENCE_MILLISECONDS, () => {
      const isNeeded = [...coordinator.guests.values()].some(({ answered }) => answered);
      if (isNeeded) this.awaitClosing(coordinator, solve);
      else for (const guest of this.dismiss(coordinator)) this.open(guest);
    });
    coordinator.closing.set(solve, stopWaiting);
  }

  /** Gives the solves that it held. */
  private dismiss(coordinator: Coordinator): Guest[] {
    coordinator.thread.end();
    this.all.delete(coordinator);
    for (const stopWaiting of coordinator.closing.values()) stopWaiting();
    return [...coordinator.guests.values()].map(({ guest }) => guest);
  }
}
