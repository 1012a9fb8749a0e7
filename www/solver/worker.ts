// A worker's entry. Coordinators hold sessions, the pool's workers run jobs and the inspector reads volumes, all from this script.
import * as bindings from "twoscale:bindings";
import { messageOf } from "./errors.ts";
import { inspect } from "./inspections.ts";
import type { Envelope, Reply, Request } from "./messages.ts";
import { node } from "./node.ts";
import { Sessions } from "./sessions.ts";

const parentPort = node?.getBuiltinModule("worker_threads").parentPort;
let memory: WebAssembly.Memory | undefined;

function send(reply: Reply, transfer: ArrayBuffer[] = []): void {
  const envelope: Envelope = { reply, bytes: memory?.buffer.byteLength ?? 0 };
  if (parentPort) parentPort.postMessage(envelope, transfer);
  else postMessage(envelope, { transfer });
}

function explain(thrown: unknown): string {
  const trapped = thrown instanceof WebAssembly.RuntimeError;
  const panic = trapped ? bindings.lastPanic() : undefined;
  // Rust meets a failed allocation with a bare `unreachable`; JavaScript says so in words.
  const outOfMemory = trapped ? !panic && /unreachable/i.test(thrown.message) : /alloc|memory/i.test(messageOf(thrown));
  if (outOfMemory) return "The solver ran out of memory. Try a coarser mesh or a smaller cell.";
  return `The solver failed with an internal error: ${panic ?? messageOf(thrown)}`;
}

let crashed = false;

function guarded(action: () => void): void {
  if (crashed) return;
  try {
    action();
  } catch (thrown) {
    crashed = true;
    send({ kind: "crashed", message: explain(thrown) });
  }
}

const sessions = new Sessions(send, guarded);

function answer(request: Request): void {
  if (request.kind === "start") {
    ({ memory } = bindings.initSync({ module: request.module }));
    bindings.limitMemory(request.memoryLimit);
    send({ kind: "ready" });
  } else if (request.kind === "run") {
    const { payload, transfer } = bindings.runJob(request.payload);
    send({ kind: "done", payload, transfer }, transfer);
  } else if (request.kind === "inspect") {
    send(inspect(request));
  } else {
    sessions.answer(request);
  }
}

const receive = (request: Request) => guarded(() => answer(request));
if (parentPort) {
  parentPort.on("message", receive);
} else {
  onmessage = (event: MessageEvent<Request>) => receive(event.data);
  onmessageerror = () => send({ kind: "crashed", message: "A worker could not read a message." });
}
