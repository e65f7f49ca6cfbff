import { createPool, type PoolWorker } from "../../src/functions/pool";
import { runSlice } from "../../src/functions/slice";
import { runJob, type Job } from "../../src/sheet";
import { drawContract, EXACT_TERMS } from "../support/contracts";

const jobs = [1, 2, 3, 4, 5, 6].map((seed): Job => ({
  convertible: drawContract(seed, EXACT_TERMS),
  measures: ["Price"],
}));

/** Makes every job seem to take this long, whatever the machine's speed. */
function pretendJobsTake(milliseconds: number) {
  let now = 0;
  jest.spyOn(performance, "now").mockImplementation(() => (now += milliseconds));
}

afterEach(() => jest.restoreAllMocks());

test.each<[string, number, () => PoolWorker]>([
  ["no workers are wanted", 0, jest.fn()],
  [
    "workers cannot be made",
    2,
    () => {
      throw new Error("unavailable");
    },
  ],
  ["workers keep dying", 2, () => ({ run: () => Promise.reject(new Error("crashed")), stop: jest.fn() })],
])("when %s, every job runs on the calling thread", async (_, size, startWorker) => {
  const pool = createPool({ size, startWorker });
  const results = await Promise.all([pool.execute(jobs.slice(0, 4)), pool.execute(jobs.slice(4))]);
  expect(results.flat()).toEqual(jobs.map(runJob));
  expect(results[0][0]).toMatchObject({ rows: [[expect.any(Number)]] });
  expect(pool.usesWorkers()).toBe(false);
});

test("on the calling thread a book yields without timers, so a later call overtakes it", async () => {
  pretendJobsTake(100);
  const timers = jest.spyOn(globalThis, "setTimeout");
  const pool = createPool({ size: 0, startWorker: jest.fn() });
  const finished: string[] = [];
  const book = pool.execute([...jobs, ...jobs, ...jobs]).then(() => finished.push("book"));
  await new Promise((resolve) => setImmediate(resolve));
  await pool.execute([jobs[0]]).then(() => finished.push("price"));
  await book;
  expect(finished).toEqual(["price", "book"]);
  expect(timers).not.toHaveBeenCalled();
});

test.each([
  [0, 6],
  [10, 3],
  [1000, 1],
])("with jobs of %i ms a worker answers the first %i of its batch", (milliseconds, count) => {
  pretendJobsTake(milliseconds);
  expect(runSlice(jobs)).toEqual(jobs.slice(0, count).map(runJob));
});
