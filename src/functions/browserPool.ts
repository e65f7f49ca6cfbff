import { wrap } from "comlink";
import { createPool, type Pool, type PoolWorker } from "./pool";
import type { WorkerService } from "./worker";

const MOST_WORKERS = 8;
/** A host may accept a worker and never run it. */
const START_MILLISECONDS = 10_000;

/** A pool of web workers, one a core. Webpack finds the worker's code here, so unit tests cannot import this file. */
export function createBrowserPool(): Pool {
  return createPool({ size: Math.min(MOST_WORKERS, globalThis.navigator?.hardwareConcurrency || 2), startWorker });
}

function startWorker(): PoolWorker {
  const worker = new Worker(new URL(/* webpackChunkName: "worker" */ "./worker.ts", import.meta.url));
  const service = wrap<WorkerService>(worker);
  let failure: Error | undefined;
  let rejectBatch: ((reason: Error) => void) | undefined;
  const fail = (): void => {
    failure = new Error("The pricing worker stopped.");
    rejectBatch?.(failure);
  };
  worker.onerror = worker.onmessageerror = fail;
  const deadline = setTimeout(fail, START_MILLISECONDS);
  void service.ping().then(() => clearTimeout(deadline));
  return {
    run: (jobs) =>
      new Promise((resolve, reject) => {
        if (failure) return reject(failure);
        rejectBatch = reject;
        service.runSlice(jobs).then(resolve, reject);
      }),
    stop: () => {
      clearTimeout(deadline);
      worker.terminate();
    },
  };
}
