import { type Content, ContentCache, contentOf } from "./contentCache";
import { mapYielding } from "./inline";
import type { Executor, Job, JobResult } from "./job";

export const CACHED_RESULTS = 4_000;

/** A job's result, or the job under way with how many callers still want it. */
interface Entry {
  result?: JobResult;
  /** Cleared when the job ends, fails or is cancelled. */
  running?: Promise<JobResult>;
  /** None if the first caller cannot cancel. */
  controller?: AbortController;
  waiting: number;
}

/** An executor behind a bounded cache. The cache is on the calling side, since a pool scatters one bond's calls. */
export class Solver {
  private readonly cache = new ContentCache<Entry>(CACHED_RESULTS);

  constructor(private readonly executor: Executor) {}

  /** Joins the same job if it is already under way. That job is cancelled only when all its callers have left. */
  async one(job: Job, signal?: AbortSignal): Promise<JobResult> {
    signal?.throwIfAborted();
    const content = contentOf(job);
    const known = this.cache.get(content);
    if (known?.result) return known.result;
    const entry = known?.running ? known : this.cache.set(content, { waiting: 0 });
    entry.running ??= this.run(job, entry, signal !== undefined);
    entry.waiting++;
    return await (signal ? waitUnlessAborted(entry, entry.running, signal) : entry.running);
  }

  /** Reuses finished results only: joining a batch under way would keep all of it running after it is cancelled. */
  async many(jobs: readonly Job[], signal?: AbortSignal): Promise<JobResult[]> {
    signal?.throwIfAborted();
    if (jobs.length > CACHED_RESULTS) return this.executor(jobs, signal);
    const contents = await mapYielding(jobs, contentOf, signal);
    const known = contents.map((content) => this.cache.get(content)?.result);
    const missing = jobs.filter((_, index) => !known[index]);
    const fresh = missing.length > 0 ? await this.executor(missing, signal) : [];
    let next = 0;
    return known.map((result, index) => result ?? this.remember(contents[index], fresh[next++]));
  }

  private remember(content: Content, result: JobResult): JobResult {
    this.cache.set(content, { result, waiting: 0 });
    return result;
  }

  private run(job: Job, entry: Entry, cancellable: boolean): Promise<JobResult> {
    if (cancellable) entry.controller = new AbortController();
    return this.executor([job], entry.controller?.signal).then(
      ([result]) => {
        entry.running = entry.controller = undefined;
        return (entry.result = result);
      },
      (error: unknown) => {
        entry.running = entry.controller = undefined;
        throw error;
      },
    );
  }
}

function waitUnlessAborted(entry: Entry, running: Promise<JobResult>, signal: AbortSignal): Promise<JobResult> {
  return new Promise((resolve, reject) => {
    const leave = (): void => {
      reject(signal.reason);
      if (--entry.waiting > 0) return;
      entry.running = undefined;
      entry.controller?.abort();
    };
    signal.addEventListener("abort", leave, { once: true });
    running.then(resolve, reject).finally(() => signal.removeEventListener("abort", leave));
  });
}

const solvers = new WeakMap<Executor, Solver>();

/** The one solver of an executor, so that all who use the executor share a cache. */
export function solverOf(executor: Executor): Solver {
  const solver = solvers.get(executor) ?? new Solver(executor);
  solvers.set(executor, solver);
  return solver;
}
