import { runJob, type Job, type JobResult } from "../sheet";

/** Long enough to make a message's cost negligible, short enough that a waiting call or a keystroke gets its turn. */
const SLICE_MILLISECONDS = 25;

/** What a worker does with a batch: runs jobs from its front until the time is up, and always at least one. */
export function runSlice(jobs: readonly Job[]): JobResult[] {
  const deadline = performance.now() + SLICE_MILLISECONDS;
  const results: JobResult[] = [];
  for (const job of jobs) {
    results.push(runJob(job));
    if (performance.now() >= deadline) break;
  }
  return results;
}
