// Starts a worker from the script within this bundle, in Node or in a browser.
import source from "twoscale:worker-source";
import { messageOf } from "./errors.ts";
import type { Envelope, Request } from "./messages.ts";
import { node } from "./node.ts";

export interface Port {
  post(request: Request, transfer: ArrayBuffer[]): void;
  /** Whether this worker stops Node from exiting. */
  keepAlive(alive: boolean): void;
  end(): void;
}

type Spawn = (receive: (envelope: Envelope) => void, die: (cause: string) => void) => Port;

const spawnInNode: Spawn = (receive, die) => {
  const { Worker } = node!.getBuiltinModule("worker_threads");
  // Without the caller's flags: their loaders and preloads would run again in every worker.
  const worker = new Worker(source, { eval: true, execArgv: [] });
  worker.on("message", receive);
  worker.on("messageerror", (error) => die(messageOf(error)));
  worker.on("error", (error) => die(messageOf(error)));
  worker.on("exit", () => die("it was ended"));
  return {
    post: (request, transfer) => worker.postMessage(request, transfer),
    keepAlive: (alive) => (alive ? worker.ref() : worker.unref()),
    end: () => void worker.terminate(),
  };
};

let address: string | undefined;

// A Blob has the page's own origin, so this works wherever the script itself came from.
const spawnInBrowser: Spawn = (receive, die) => {
  if (typeof Worker === "undefined") throw new Error("this needs a browser with workers, or Node 20.16 or later");
  const worker = new Worker((address ??= URL.createObjectURL(new Blob([source], { type: "text/javascript" }))));
  worker.onmessage = (event: MessageEvent<Envelope>) => receive(event.data);
  worker.onmessageerror = () => die("its message could not be read");
  worker.onerror = (event) => {
    event.preventDefault();
    die(event.message || "the page's content security policy may forbid workers from blob: addresses");
  };
  return {
    post: (request, transfer) => worker.postMessage(request, transfer),
    keepAlive() {},
    end: () => worker.terminate(),
  };
};

export const spawn = node ? spawnInNode : spawnInBrowser;

/** Beyond this, more workers cost more in memory than they give. */
const MOST_WORKERS = 8;

export function workerCount(): number {
  const chosen = Number(node?.env.TWOSCALE_WORKERS);
  if (Number.isInteger(chosen) && chosen > 0) return chosen;
  const cores = node ? node.getBuiltinModule("os").availableParallelism() : globalThis.navigator?.hardwareConcurrency;
  return Math.min(cores || 2, MOST_WORKERS);
}
