import { once } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { PoolWorker } from "../../functions/pool";
import type { JobResult } from "../../sheet";

export function startThread(): PoolWorker {
  const thread = new Worker(join(__dirname, "worker.js"));
  const ended = new AbortController();
  thread.on("error", () => ended.abort()).on("exit", () => ended.abort());
  return {
    run: async (jobs) => {
      thread.postMessage(jobs);
      const [results] = await once(thread, "message", { signal: ended.signal });
      return results as JobResult[];
    },
    stop: () => void thread.terminate(),
  };
}
