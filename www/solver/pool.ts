// The workers that run jobs, shared fairly between the solves in flight.
import type { Job, Parcel } from "./messages.ts";
import { later } from "./node.ts";
import { Thread } from "./thread.ts";

/** A cancelled job that is shorter than this may finish: a browser takes longer to stop a busy worker. */
const SHORT_SECONDS = 0.5;

/** A solve, as the pool sees it. */
export interface Customer {
  done(job: number, parcel: Parcel): void;
  failed(job: number, message: string): void;
  /** No worker can be had. */
  stranded(message: string): void;
}

interface Task {
  /** Absent once the solve no longer wants the result. */
  customer?: Customer;
  id: number;
  seconds: number;
}

export class Pool {
  readonly size: number;
  /** Each worker, and what it is doing. */
  private readonly workers = new Map<Thread, Task | undefined>();
  /** In order of who has waited longest. No queue is empty. */
  private readonly queues = new Map<Customer, Job[]>();

  constructor(size: number) {
    this.size = size;
  }

  /** Starts workers before there are jobs, so that they are ready when the first ones come. */
  warm(count: number): void {
    while (this.workers.size < Math.min(count, this.size)) this.hire();
  }

  submit(customer: Customer, jobs: Job[]): void {
    this.queues.set(customer, (this.queues.get(customer) ?? []).concat(jobs));
    this.dispatch();
  }

  cancel(customer: Customer): void {
    this.queues.delete(customer);
    for (const [worker, task] of this.workers) {
      if (task?.customer !== customer) continue;
      task.customer = undefined;
      if (task.seconds > SHORT_SECONDS) {
        this.dismiss(worker);
        continue;
      }
      // The cost was only an estimate.
      later(2000 * SHORT_SECONDS, () => {
        if (this.workers.get(worker) !== task) return;
        this.dismiss(worker);
        this.dispatch();
      });
    }
    this.dispatch();
  }

  keepAlive(alive: boolean): void {
    for (const worker of this.workers.keys()) worker.keepAlive(alive);
  }

  retireLarge(): void {
    for (const [worker, task] of this.workers) if (worker.large && !task) this.dismiss(worker);
  }

  private dispatch(): void {
    let starting = 0;
    for (const [worker, task] of this.workers) {
      if (!worker.ready) starting++;
      else if (!task && this.queues.size) this.assign(worker);
    }
    const queued = [...this.queues.values()].reduce((sum, jobs) => sum + jobs.length, 0);
    this.warm(this.workers.size + queued - starting);
  }

  /** The next job goes to the solve with the fewest running, and among those to the one that has waited longest. */
  private assign(worker: Thread): void {
    const tasks = [...this.workers.values()];
    const running = (customer: Customer) => tasks.filter((task) => task?.customer === customer).length;
    const [customer, jobs] = [...this.queues].reduce((best, next) => (running(next[0]) < running(best[0]) ? next : best));
    const { id, seconds, payload, transfer } = jobs.shift()!;
    this.queues.delete(customer);
    if (jobs.length) this.queues.set(customer, jobs);
    this.workers.set(worker, { customer, id, seconds });
    worker.post({ kind: "run", payload }, transfer);
  }

  private hire(): void {
    const worker: Thread = new Thread({
      reply: (reply) => {
        const task = this.workers.get(worker);
        this.workers.set(worker, undefined);
        if (reply.kind === "done") task?.customer?.done(task.id, reply);
        this.dispatch();
      },
      died: (message) => {
        const task = this.workers.get(worker);
        this.workers.delete(worker);
        task?.customer?.failed(task.id, message);
        if (worker.ready) this.dispatch();
        // Replacing a worker that never started could go on for ever. Those that did start carry on.
        else if (!this.workers.size) this.strand(message);
      },
    });
    this.workers.set(worker, undefined);
  }

  private strand(message: string): void {
    const customers = [...this.queues.keys()];
    this.queues.clear();
    for (const customer of customers) customer.stranded(message);
  }

  private dismiss(worker: Thread): void {
    worker.end();
    this.workers.delete(worker);
  }
}
