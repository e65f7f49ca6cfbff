import { type Executor, runJob } from "./job";

/** Milliseconds of work between turns of the event loop. */
const SLICE = 30;

let worked = 0;
let pause: Promise<void> | undefined;

/** A message, because timers are throttled while the pane is closed. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => {
      port1.close();
      worked = 0;
      pause = undefined;
      resolve();
    };
    port2.postMessage(null);
  });
}

/** Maps on this thread without freezing it. Concurrent callers draw on one allowance of time. */
export async function mapYielding<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Result,
  signal?: AbortSignal,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const item of items) {
    while (worked > SLICE) await (pause ??= nextTurn());
    signal?.throwIfAborted();
    const started = performance.now();
    results.push(work(item));
    worked += performance.now() - started;
  }
  return results;
}

/** Runs jobs on the calling thread. */
export const inlineExecutor: Executor = (jobs, signal) => mapYielding(jobs, runJob, signal);
