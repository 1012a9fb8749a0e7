import { memoryLimit } from "./device.ts";
import { messageOf } from "./errors.ts";
import type { Reply, Request } from "./messages.ts";
import { compiledCore } from "./module.ts";
import { type Port, spawn } from "./spawn.ts";

/** Wasm memory never shrinks, so the only way to give it back is to end the worker. */
const LARGE_BYTES = 128 * 2 ** 20;

export interface Listener {
  reply(reply: Reply): void;
  /** Called at most once, and never after `end`. */
  died(message: string): void;
}

/** A worker with the core in it. It takes requests at once, and starts up while the core compiles. */
export class Thread {
  ready = false;
  large = false;
  private port?: Port;
  private ended = false;
  private waiting?: [Request, ArrayBuffer[]][] = [];
  private readonly listener: Listener;

  constructor(listener: Listener) {
    this.listener = listener;
    this.start().catch((thrown: unknown) => this.die(messageOf(thrown)));
  }

  private async start(): Promise<void> {
    const lost = (cause: string) => `${this.ready ? "A worker stopped" : "A worker could not start"}: ${cause}.`;
    const compiling = compiledCore();
    try {
      this.port = spawn(
        ({ reply, bytes }) => this.receive(reply, bytes),
        (cause) => this.die(lost(cause)),
      );
    } catch (thrown) {
      await compiling;
      return this.die(lost(messageOf(thrown)));
    }
    const module = await compiling;
    const waiting = this.waiting ?? [];
    this.waiting = undefined;
    this.post({ kind: "start", module, memoryLimit: memoryLimit() });
    for (const [request, transfer] of waiting) this.post(request, transfer);
  }

  post(request: Request, transfer: ArrayBuffer[] = []): void {
    if (this.waiting) this.waiting.push([request, transfer]);
    else if (!this.ended) this.port?.post(request, transfer);
  }

  keepAlive(alive: boolean): void {
    this.port?.keepAlive(alive);
  }

  end(): void {
    this.ended = true;
    this.port?.end();
  }

  private receive(reply: Reply, bytes: number): void {
    if (this.ended) return;
    if (reply.kind === "crashed") return this.die(reply.message);
    this.ready = true;
    this.large = bytes > LARGE_BYTES;
    this.listener.reply(reply);
  }

  private die(message: string): void {
    if (this.ended) return;
    this.end();
    this.listener.died(message);
  }
}
