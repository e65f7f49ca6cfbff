import { inlineExecutor, type Executor, type Job, type JobResult } from "../sheet";
import { JobQueue, type Progress } from "./queue";

export type { Progress };

/** A thread of any kind that answers a batch with `runSlice`. */
export interface PoolWorker {
  /** Rejects if the thread could not start or has died. */
  run(jobs: readonly Job[]): Promise<JobResult[]>;
  stop(): void;
}

export interface PoolOptions {
  /** The most workers to run at once. They start when there is work. With 0, jobs run on the calling thread. */
  size: number;
  /** May throw where there are no workers. */
  startWorker(): PoolWorker;
}

export interface Pool {
  readonly execute: Executor;
  /** Tells the listener the progress now and whenever it changes. Returns the way to unsubscribe. */
  readonly subscribe: (listener: (progress: Progress) => void) => () => void;
  /** False once jobs run on the calling thread. */
  readonly usesWorkers: () => boolean;
  /** Stops the workers and rejects the open calls. */
  readonly close: () => void;
}

const FIRST_BATCH = 8;
const LARGEST_BATCH = 256;
/** Failures in a row after which no more workers are started. */
const MOST_FAILURES = 3;

/** Shares jobs among workers in short batches. Without workers it runs them here, yielding as it goes. */
export function createPool(options: PoolOptions): Pool {
  const scheduler = new Scheduler(options);
  return {
    execute: (jobs, signal) => scheduler.queue.add(jobs, signal),
    subscribe: (listener) => scheduler.subscribe(listener),
    usesWorkers: () => scheduler.usesWorkers(),
    close: () => scheduler.close(),
  };
}

class Scheduler {
  readonly queue = new JobQueue(() => this.wake());
  private readonly listeners = new Set<(progress: Progress) => void>();
  private readonly workers = new Set<PoolWorker>();
  private readonly idle: PoolWorker[] = [];
  private batchSize = FIRST_BATCH;
  private failures = 0;
  private awake = false;
  private runningHere = false;

  constructor(private readonly options: PoolOptions) {}

  subscribe(listener: (progress: Progress) => void): () => void {
    this.listeners.add(listener);
    listener(this.queue.progress);
    return () => void this.listeners.delete(listener);
  }

  usesWorkers(): boolean {
    return this.workers.size > 0 || this.mayStartWorker();
  }

  close(): void {
    this.queue.failAll(new Error("Pricing was stopped."));
    for (const worker of this.workers) worker.stop();
    this.workers.clear();
    this.idle.length = 0;
  }

  /** A microtask gathers the calls of one recalculation into batches. A timer would be throttled in a hidden pane. */
  private wake(): void {
    if (this.awake) return;
    this.awake = true;
    queueMicrotask(() => {
      this.awake = false;
      this.dispatch();
      const progress = this.queue.progress;
      for (const listener of this.listeners) listener(progress);
    });
  }

  private dispatch(): void {
    while (this.queue.waiting > 0) {
      const worker = this.idle.pop() ?? this.startWorker();
      if (!worker) break;
      void this.runOn(worker);
    }
    if (!this.usesWorkers() && !this.runningHere) void this.runHere();
  }

  private mayStartWorker(): boolean {
    return this.workers.size < this.options.size && this.failures < MOST_FAILURES;
  }

  private startWorker(): PoolWorker | undefined {
    if (!this.mayStartWorker()) return undefined;
    try {
      const worker = this.options.startWorker();
      this.workers.add(worker);
      return worker;
    } catch {
      this.failures = MOST_FAILURES;
      return undefined;
    }
  }

  private async runOn(worker: PoolWorker): Promise<void> {
    // Batches shrink as the queue empties, so that the workers finish together.
    const tickets = this.queue.take(Math.min(this.batchSize, Math.ceil(this.queue.waiting / this.options.size)));
    let results: JobResult[] = [];
    try {
      results = await worker.run(tickets.map((ticket) => ticket.job));
      this.failures = 0;
      if (results.length < tickets.length) this.batchSize = results.length;
      else this.batchSize = Math.min(LARGEST_BATCH, Math.max(this.batchSize, 2 * results.length));
      if (this.workers.has(worker)) this.idle.push(worker);
    } catch {
      if (this.workers.delete(worker)) this.failures++;
      worker.stop();
    }
    this.queue.settle(tickets, results);
  }

  private async runHere(): Promise<void> {
    this.runningHere = true;
    while (this.queue.waiting > 0) {
      const [ticket] = this.queue.take(1);
      this.queue.settle([ticket], await inlineExecutor([ticket.job]));
    }
    this.runningHere = false;
  }
}
