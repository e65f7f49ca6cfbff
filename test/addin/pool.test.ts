import fc from "fast-check";
import { createPool, type PoolWorker, type Progress } from "../../src/functions/pool";
import type { Job, JobResult } from "../../src/sheet";

const jobs = (from: number, count: number) =>
  Array.from({ length: count }, (_, index) => ({ key: String(from + index) }) as Job);
const answer = (job: Job): JobResult => ({ rows: [[Number(job.key)]] });
const nextTurn = () => new Promise((resolve) => setImmediate(resolve));

/** Workers that answer at most `limit` jobs of a batch a turn, and die on the batches for which `crashes` holds. */
function fakeWorkers(size: number, limit = Infinity, crashes: (batch: number) => boolean = () => false) {
  const log = { started: 0, stopped: 0, batches: [] as Job[][], ran: [] as string[] };
  const startWorker = (): PoolWorker => {
    log.started++;
    return {
      async run(batch) {
        const number = log.batches.push([...batch]) - 1;
        await nextTurn();
        if (crashes(number)) throw new Error("crashed");
        log.ran.push(...batch.slice(0, limit).map((job) => job.key!));
        return batch.slice(0, limit).map(answer);
      },
      stop: () => void log.stopped++,
    };
  };
  return { pool: createPool({ size, startWorker }), log };
}

test("workers start only when there is work for them", async () => {
  const { pool, log } = fakeWorkers(4);
  expect(await pool.execute([])).toEqual([]);
  expect(log.started).toBe(0);
  await pool.execute(jobs(0, 1));
  await pool.execute(jobs(1, 1));
  expect(log.started).toBe(1);
  await pool.execute(jobs(0, 100));
  expect(log.started).toBe(4);
});

test("a thousand separate calls travel in few batches", async () => {
  const { pool, log } = fakeWorkers(2);
  const all = jobs(0, 1000);
  const results = await Promise.all(all.map((job) => pool.execute([job])));
  expect(results.flat()).toEqual(all.map(answer));
  expect(log.batches.length).toBeLessThan(25);
});

test("one price is not stuck behind a book", async () => {
  const { pool, log } = fakeWorkers(2, 5);
  const book = pool.execute(jobs(0, 500));
  await nextTurn();
  await pool.execute(jobs(1000, 1));
  expect(log.ran.length).toBeLessThan(40);
  await book;
});

test("a cancelled call rejects at once, and its remaining jobs never run", async () => {
  const { pool, log } = fakeWorkers(2, 5);
  const controller = new AbortController();
  const book = pool.execute(jobs(0, 500), controller.signal);
  await nextTurn();
  controller.abort();
  await expect(book).rejects.toBe(controller.signal.reason);
  await expect(pool.execute(jobs(0, 1), controller.signal)).rejects.toBe(controller.signal.reason);
  await pool.execute(jobs(1000, 20));
  expect(log.ran.length).toBeLessThanOrEqual(40);
});

test("a cancel that arrives after the replacing call leaves that call alone", async () => {
  const { pool } = fakeWorkers(2, 3);
  const controller = new AbortController();
  const book = jobs(0, 50);
  const [old, replacement] = [pool.execute(book, controller.signal), pool.execute(book)];
  await nextTurn();
  controller.abort();
  await expect(old).rejects.toBeDefined();
  expect(await replacement).toEqual(book.map(answer));
});

test("a crashed worker is replaced and its batch is run again", async () => {
  const { pool, log } = fakeWorkers(2, Infinity, (batch) => batch === 2);
  expect(await pool.execute(jobs(0, 200))).toEqual(jobs(0, 200).map(answer));
  expect(log).toMatchObject({ started: 3, stopped: 1 });
  expect(pool.usesWorkers()).toBe(true);
});

test("progress rises to the total and returns to rest", async () => {
  const { pool } = fakeWorkers(2, 10);
  const seen: Progress[] = [];
  const unsubscribe = pool.subscribe((progress) => seen.push(progress));
  await Promise.all([pool.execute(jobs(0, 60)), pool.execute(jobs(100, 40))]);
  await nextTurn();
  const rest = { done: 0, total: 0 };
  expect([seen.shift(), seen.pop(), seen[0]]).toEqual([rest, rest, { done: 0, total: 100 }]);
  expect(seen.length).toBeGreaterThan(5);
  seen.slice(1).forEach(({ done, total }, index) => expect([done > seen[index].done, total]).toEqual([true, 100]));

  unsubscribe();
  seen.length = 0;
  await pool.execute(jobs(0, 1));
  expect(seen).toEqual([]);
});

test("closing stops the workers and rejects what is open", async () => {
  const { pool, log } = fakeWorkers(2, 1);
  const book = pool.execute(jobs(0, 100));
  await nextTurn();
  pool.close();
  await expect(book).rejects.toThrow("stopped");
  await nextTurn();
  expect(log).toMatchObject({ started: 2, stopped: 2 });
});

test("whatever is cancelled or crashes, every other call gets its own results in order", async () => {
  const call = fc.record({ count: fc.nat(40), delay: fc.nat(4), cancelAfter: fc.option(fc.nat(4)) });
  const turns = async (count: number) => {
    for (let turn = 0; turn < count; turn++) await nextTurn();
  };
  const property = fc.asyncProperty(
    fc.array(call, { maxLength: 8 }),
    fc.integer({ min: 1, max: 4 }),
    fc.integer({ min: 1, max: 12 }),
    fc.array(fc.nat(12), { maxLength: 2 }),
    async (calls, size, limit, crashes) => {
      const { pool, log } = fakeWorkers(size, limit, (batch) => crashes.includes(batch));
      const runs = calls.map(async ({ count, delay, cancelAfter }, index) => {
        await turns(delay);
        const controller = new AbortController();
        if (cancelAfter !== null) void turns(cancelAfter).then(() => controller.abort());
        const own = jobs(100 * index, count);
        const outcome = await pool.execute(own, controller.signal).catch((reason) => reason);
        expect(outcome).toEqual(
          controller.signal.aborted && !Array.isArray(outcome) ? controller.signal.reason : own.map(answer),
        );
      });
      await Promise.all(runs);
      expect(new Set(log.ran).size).toBe(log.ran.length);
      expect(await new Promise(pool.subscribe)).toEqual({ done: 0, total: 0 });
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 200 });
});
