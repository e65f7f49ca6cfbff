import { RefixError } from "../../src/contract/errors";
import { Calls } from "../../src/workbench/formulas/calls";

const at = (row: number) => ({ unitId: "book", sheetId: "sheet", row, column: 0 });
const nextTurn = () => new Promise(setImmediate);

function setUp() {
  const calls = new Calls(() => {});
  const started: { signal: AbortSignal; resolve(value: number): void; reject(error: Error): void }[] = [];
  const ask = (row: number, stock: number) =>
    calls.request(
      at(row),
      "PRICE",
      [stock],
      (signal) => new Promise((resolve, reject) => started.push({ signal, resolve, reject })),
    );
  return { calls, started, ask, end: () => calls.endCalculation(() => true) };
}

test("two cells that make one call share it, and both are told", async () => {
  const { calls, started, ask, end } = setUp();
  expect([ask(1, 50), ask(2, 50)]).toEqual([undefined, undefined]);
  end();
  expect(started).toHaveLength(1);
  started[0].resolve(101);
  await nextTurn();
  expect(calls.takeArrivals().map(({ caller }) => caller.row)).toEqual([1, 2]);
  expect([ask(1, 50), calls.waiting]).toEqual([101, false]);
});

test("a call that has been replaced is cancelled, and its late result is never given", async () => {
  const { calls, started, ask, end } = setUp();
  ask(1, 50);
  end();
  ask(1, 60);
  end();
  expect(started.map(({ signal }) => signal.aborted)).toEqual([true, false]);
  started[0].resolve(101);
  await nextTurn();
  expect([calls.takeArrivals(), ask(1, 60), calls.waiting]).toEqual([[], undefined, true]);
});

test("deleting a formula cancels its call", () => {
  const { calls, started, ask, end } = setUp();
  ask(1, 50);
  end();
  calls.endCalculation(() => false);
  expect([started[0].signal.aborted, calls.waiting]).toEqual([true, false]);
});

test("any failure reaches the cell as an error with its cause", async () => {
  const { started, ask, end } = setUp();
  ask(1, 50);
  end();
  started[0].reject(new TypeError("no grid"));
  await nextTurn();
  expect(ask(1, 50)).toBeInstanceOf(RefixError);
  expect(ask(1, 50)).toHaveProperty("message", expect.stringContaining("no grid"));
});
