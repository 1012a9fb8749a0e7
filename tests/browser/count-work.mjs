/** Runs in a page before its own scripts, and keeps the counts in `window.work`. */
export function countWork() {
  const work = (window.work = { compiled: 0, workers: 0, solves: 0, jobs: 0 });
  Object.defineProperty(navigator, "hardwareConcurrency", { value: 2 });
  const { compile } = WebAssembly;
  WebAssembly.compile = (bytes) => (work.compiled++, compile(bytes));
  window.Worker = class extends Worker {
    constructor(address) {
      super(address);
      work.workers++;
    }
    postMessage(message, transfer) {
      if (message.kind === "open") work.solves++;
      if (message.kind === "run") work.jobs++;
      super.postMessage(message, transfer);
    }
  };
}
