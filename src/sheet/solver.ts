import { LRUCache } from "lru-cache";
import { mapYielding } from "./inline";
import type { Executor, Job, JobResult } from "./job";

export const CACHED_RESULTS = 4_000;
/** The keys are most of what the cache holds. */
const CACHED_CHARACTERS = 16_000_000;

/** A job under way, and how many callers still want it. */
interface Flight {
  readonly result: Promise<JobResult>;
  /** None if its first caller cannot cancel. */
  readonly controller: AbortController | undefined;
  waiting: number;
}

/** Everything that a result depends on, so a hit cannot be stale. */
function resultKey({ measures, stockPrices }: Job, content: string): string {
  return `${measures.join()}|${stockPrices?.join()}|${content}`;
}

/** An executor behind a bounded cache. The cache is on the calling side, since a pool scatters one bond's calls. */
export class Solver {
  private readonly flights = new Map<string, Flight>();
  private readonly results = new LRUCache<string, JobResult>({
    max: CACHED_RESULTS,
    maxSize: CACHED_CHARACTERS,
    sizeCalculation: (_, key): number => key.length,
  });

  constructor(private readonly executor: Executor) {}

  /** Joins the same job if it is already under way. That job is cancelled only when all its callers have left. */
  async one(job: Job, signal?: AbortSignal): Promise<JobResult> {
    signal?.throwIfAborted();
    const content = JSON.stringify(job.convertible);
    const key = resultKey(job, content);
    const known = this.results.get(key);
    if (known) return known;
    const flight = this.flights.get(key) ?? this.launch({ ...job, key: content }, key, signal !== undefined);
    flight.waiting++;
    return signal ? await this.waitUnlessAborted(flight, key, signal) : await flight.result;
  }

  /** Reuses finished results only: joining a batch under way would keep all of it running after it is cancelled. */
  async many(jobs: readonly Job[], signal?: AbortSignal): Promise<JobResult[]> {
    signal?.throwIfAborted();
    if (jobs.length > CACHED_RESULTS) return this.executor(jobs, signal);
    const keys = await mapYielding(jobs, (job) => resultKey(job, JSON.stringify(job.convertible)), signal);
    const known = keys.map((key) => this.results.get(key));
    const missing = jobs.filter((_, index) => !known[index]);
    const fresh = missing.length > 0 ? await this.executor(missing, signal) : [];
    let next = 0;
    return known.map((result, index) => result ?? this.remember(keys[index], fresh[next++]));
  }

  private remember(key: string, result: JobResult): JobResult {
    this.results.set(key, result);
    return result;
  }

  private launch(job: Job, key: string, cancellable: boolean): Flight {
    const controller = cancellable ? new AbortController() : undefined;
    const result = this.executor([job], controller?.signal).then(
      ([answer]) => {
        this.forget(flight, key);
        return this.remember(key, answer);
      },
      (error: unknown) => {
        this.forget(flight, key);
        throw error;
      },
    );
    const flight: Flight = { result, controller, waiting: 0 };
    this.flights.set(key, flight);
    return flight;
  }

  private forget(flight: Flight, key: string): void {
    if (this.flights.get(key) === flight) this.flights.delete(key);
  }

  private waitUnlessAborted(flight: Flight, key: string, signal: AbortSignal): Promise<JobResult> {
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        reject(signal.reason);
        if (--flight.waiting > 0) return;
        this.forget(flight, key);
        flight.controller?.abort();
      };
      signal.addEventListener("abort", leave, { once: true });
      flight.result.then(resolve, reject).finally(() => signal.removeEventListener("abort", leave));
    });
  }
}

const solvers = new WeakMap<Executor, Solver>();

/** The one solver of an executor, so that all who use the executor share a cache. */
export function solverOf(executor: Executor): Solver {
  const solver = solvers.get(executor) ?? new Solver(executor);
  solvers.set(executor, solver);
  return solver;
}
