// The little of Node that the solver uses. `getBuiltinModule` hides it from bundlers, which would try to resolve an import.

export interface NodePort {
  on(event: "message" | "messageerror" | "error" | "exit", listener: (value: never) => void): void;
  postMessage(message: unknown, transfer: Transferable[]): void;
}

interface NodeWorker extends NodePort {
  ref(): void;
  unref(): void;
  terminate(): Promise<number>;
}

interface Builtins {
  fs: { readFileSync(file: URL): Uint8Array<ArrayBuffer> };
  os: { availableParallelism(): number };
  worker_threads: {
    parentPort: NodePort;
    Worker: new (source: string, options: { eval: true; execArgv: string[] }) => NodeWorker;
  };
}

interface Process {
  env: Record<string, string | undefined>;
  getBuiltinModule<Name extends keyof Builtins>(name: Name): Builtins[Name];
}

const { process } = globalThis as { process?: Partial<Process> };

/** Undefined in a browser. */
export const node = process?.getBuiltinModule ? (process as Process) : undefined;

/** A `setTimeout` that does not keep Node alive. Returns a function that cancels it. */
export function later(milliseconds: number, action: () => void): () => void {
  const timer = setTimeout(action, milliseconds);
  (timer as { unref?: () => void }).unref?.();
  return () => clearTimeout(timer);
}
