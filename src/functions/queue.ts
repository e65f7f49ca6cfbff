import type { Job, JobResult } from "../sheet";

/** Jobs finished and asked for since the queue was last empty. Both are 0 when it is empty. */
export interface Progress {
  readonly done: number;
  readonly total: number;
}

interface Call {
  readonly jobs: readonly Job[];
  readonly results: JobResult[];
  /** Positions of the jobs that no worker holds, the next one last. */
  readonly waiting: number[];
  unfinished: number;
  resolve(): void;
  reject(reason: unknown): void;
}

/** One job, lent to a worker. */
export interface Ticket {
  readonly job: Job;
  readonly call: Call;
  readonly position: number;
}

/** The jobs of every open call. Calls take turns, so that one price never waits for a whole book. */
export class JobQueue {
  private readonly open = new Set<Call>();
  private readonly turns = new Set<Call>();
  private done = 0;
  private unfinished = 0;
  private waitingJobs = 0;

  constructor(private readonly onChange: () => void) {}

  get waiting(): number {
    return this.waitingJobs;
  }

  get progress(): Progress {
    return { done: this.done, total: this.done + this.unfinished };
  }

  add(jobs: readonly Job[], signal?: AbortSignal): Promise<JobResult[]> {
    return new Promise((resolve, reject) => {
      if (signal?.aborted) return reject(signal.reason);
      if (jobs.length === 0) return resolve([]);
      const cancel = (): void => this.fail(call, signal?.reason);
      const call: Call = {
        jobs,
        results: new Array<JobResult>(jobs.length),
        waiting: jobs.map((_, index) => jobs.length - 1 - index),
        unfinished: jobs.length,
        resolve: () => {
          signal?.removeEventListener("abort", cancel);
          resolve(call.results);
        },
        reject: (reason) => {
          signal?.removeEventListener("abort", cancel);
          reject(reason);
        },
      };
      signal?.addEventListener("abort", cancel);
      this.open.add(call);
      this.turns.add(call);
      this.unfinished += jobs.length;
      this.waitingJobs += jobs.length;
      this.onChange();
    });
  }

  take(count: number): Ticket[] {
    const tickets: Ticket[] = [];
    // A call put back at the end of the set comes round again in this same loop.
    for (const call of this.turns) {
      if (tickets.length === count) break;
      const position = call.waiting.pop() as number;
      tickets.push({ job: call.jobs[position], call, position });
      this.turns.delete(call);
      if (call.waiting.length > 0) this.turns.add(call);
    }
    this.waitingJobs -= tickets.length;
    return tickets;
  }

  /** Records the results of the first tickets. The others wait for another turn. */
  settle(tickets: readonly Ticket[], results: readonly JobResult[]): void {
    results.forEach((result, index) => this.finish(tickets[index], result));
    for (const { call, position } of tickets.slice(results.length).reverse()) {
      if (!this.open.has(call)) continue;
      call.waiting.push(position);
      this.turns.add(call);
      this.waitingJobs++;
    }
    this.onChange();
  }

  fail(call: Call, reason: unknown): void {
    if (!this.open.has(call)) return;
    this.unfinished -= call.unfinished;
    this.waitingJobs -= call.waiting.length;
    this.remove(call);
    call.reject(reason);
    this.onChange();
  }

  failAll(reason: unknown): void {
    for (const call of this.open) this.fail(call, reason);
  }

  private finish({ call, position }: Ticket, result: JobResult): void {
    if (!this.open.has(call)) return;
    call.results[position] = result;
    this.done++;
    this.unfinished--;
    if (--call.unfinished > 0) return;
    this.remove(call);
    call.resolve();
  }

  private remove(call: Call): void {
    this.open.delete(call);
    this.turns.delete(call);
    if (this.open.size === 0) this.done = 0;
  }
}
