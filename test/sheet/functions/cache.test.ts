import fc from "fast-check";
import { ContentCache, contentOf } from "../../../src/sheet/contentCache";
import { CB, createFunctions, type Executor, inlineExecutor, type Job, mapYielding, runJob } from "../../../src/sheet";
import { CACHED_RESULTS } from "../../../src/sheet/solver";
import { readTerms } from "../../../src/sheet/read";
import { BOND, errorCell, MARKET, price, recordingExecutor, terms } from "./sheets";

/** An executor whose jobs finish when the test says so. */
function heldExecutor() {
  const calls: { signal?: AbortSignal; finish: () => void }[] = [];
  const executor: Executor = (jobs, signal) =>
    new Promise((resolve, reject) => {
      signal?.addEventListener("abort", () => reject(signal.reason));
      calls.push({ signal, finish: () => resolve(jobs.map(runJob)) });
    });
  const call = () => {
    const controller = new AbortController();
    return { controller, result: createFunctions(executor, { signal: controller.signal }).PRICE(...terms()) };
  };
  return { calls, call };
}

test("price, delta, gamma and theta share one job, called together or in turn", async () => {
  const { executor, jobs } = recordingExecutor();
  const functions = () => createFunctions(executor);
  await Promise.all([functions().PRICE(...terms()), functions().DELTA(...terms()), functions().GAMMA(...terms())]);
  await functions().THETA(...terms());
  await functions().MEASURE([["Hedge shares", "Price"]], [...MARKET].reverse(), BOND);
  expect(jobs).toHaveLength(1);
});

test("inside an averaging period a price does not wait for the solves of delta and gamma", async () => {
  const { executor, jobs } = recordingExecutor();
  const resets = [
    ["Date", "Floor", "Average days"],
    [46387, 0.8, 20],
  ];
  const given = [BOND, MARKET, null, null, resets];
  const alone = await createFunctions(executor).PRICE(...given);
  expect(jobs.map(({ measures }) => measures)).toEqual([["Price"]]);
  expect(await CB.MEASURE([["Price", "Delta"]], ...given)).toEqual([[alone, await CB.DELTA(...given)]]);
});

test("a range that is changed in place, however slightly, is priced afresh", async () => {
  const market = MARKET.map((row) => [...row]);
  const before = await CB.PRICE(BOND, market);
  market[1][1] = 58 + 1e-9;
  expect(await CB.PRICE(BOND, market)).not.toBe(before);
  market[1][1] = 58;
  expect(await CB.PRICE(BOND, market)).toBe(before);
});

test("a result does not depend on what was asked before it", async () => {
  const given = terms({ "Market price": 113.3, "Call from": 47000 });
  const { convertible } = readTerms(given);
  const alone = runJob({ convertible, measures: ["Implied volatility"] });
  await CB.VEGA(...given);
  expect(alone).toMatchObject({ rows: [[await CB.IMPLIEDVOL(...given)]] });
});

test("the cache is bounded", async () => {
  const answer = runJob({ convertible: readTerms(terms()).convertible, measures: ["Price"] });
  const seen: Job[] = [];
  const functions = createFunctions(async (jobs) => jobs.map((job) => (seen.push(job), answer)));
  for (let index = 0; index <= CACHED_RESULTS; index++)
    await functions.PRICE(...terms({ "Stock price": 50 + index / 1000 }));
  await functions.PRICE(...terms({ "Stock price": 50 }));
  expect(seen).toHaveLength(CACHED_RESULTS + 2);
});

test("a cancel spares the other caller of a shared job", async () => {
  const { calls, call } = heldExecutor();
  const [cancelled, replacement] = [call(), call()];
  cancelled.controller.abort();
  await expect(cancelled.result).rejects.toMatchObject({ name: "AbortError" });
  expect(calls.map(({ signal }) => signal?.aborted)).toEqual([false]);
  calls[0].finish();
  expect(await replacement.result).toBe(await price());
});

test("a job that nobody wants is cancelled, and the next call starts its own", async () => {
  const { calls, call } = heldExecutor();
  const cancelled = call();
  cancelled.controller.abort();
  const next = call();
  await expect(cancelled.result).rejects.toMatchObject({ name: "AbortError" });
  expect(calls.map(({ signal }) => signal?.aborted)).toEqual([true, false]);
  calls[1].finish();
  expect(await next.result).toBe(await price());
});

test("a failed executor gives a clear error, which is not cached", async () => {
  const executor = jest.fn(inlineExecutor).mockRejectedValueOnce(new Error("out of memory"));
  const functions = createFunctions(executor);
  await expect(functions.PRICE(...terms())).rejects.toEqual(errorCell("#VALUE!", /internal error \(out of memory\)/));
  expect(await functions.PRICE(...terms())).toBe(await price());
});

test("long inline work lets timers run, and stops when it is cancelled", async () => {
  const controller = new AbortController();
  setTimeout(() => controller.abort(), 0);
  const spin = (): void => {
    const until = performance.now() + 5;
    while (performance.now() < until);
  };
  await expect(mapYielding(Array(2000).fill(0), spin, controller.signal)).rejects.toMatchObject({ name: "AbortError" });
});

test("different data never meet in the cache, even under one hash", () => {
  const leaf = fc.constantFrom(0, 1, 2, 0.5, true, false, "a", "b");
  const { data } = fc.letrec((tie) => ({
    data: fc.oneof(
      { maxDepth: 2 },
      leaf,
      fc.array(tie("data"), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom("a", "b"), tie("data")),
    ),
  }));
  const colliding = (value: unknown) => ({ ...contentOf([value]), hash: 7 });
  const property = fc.property(data, data, (first, second) => {
    const cache = new ContentCache<string>(4);
    cache.set(colliding(first), "kept");
    expect(cache.get(colliding(first))).toBe("kept");
    expect(cache.get(colliding(second))).toBe(JSON.stringify(first) === JSON.stringify(second) ? "kept" : undefined);
  });
  fc.assert(property, { seed: 4, numRuns: 2000 });
});
