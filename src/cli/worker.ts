import { parentPort } from "node:worker_threads";
import { runSlice } from "../functions/slice";
import type { Job } from "../sheet";

parentPort?.on("message", (jobs: Job[]) => parentPort?.postMessage(runSlice(jobs)));
