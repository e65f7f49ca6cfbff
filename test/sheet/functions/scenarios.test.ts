import { CB, createFunctions } from "../../../src/sheet";
import type { Cell } from "../../../src/sheet/cells";
import { errorCell, measured, price, recordingExecutor, SOFT_CALL, terms } from "./sheets";

const column = (...cells: Cell[]) => cells.map((cell) => [cell]);
const near = (expected: number, tolerance: number) => expect.closeTo(expected, -Math.log10(2 * tolerance));

test("a stock ladder is one job, and agrees with pricing each point", async () => {
  const { executor, jobs } = recordingExecutor();
  const stocks = [80, 20, 58, 140];
  const callable = { Calls: SOFT_CALL };
  const table = await createFunctions(executor).SCENARIOS(
    [["Price", "delta"]],
    column("Spot", ...stocks),
    ...terms(callable),
  );
  const expected = stocks.map(async (stock) => {
    const at = { ...callable, "Stock price": stock };
    return [stock, near(await price(at), 0.008), near(await measured("Delta", at), 0.002)];
  });
  expect(table).toEqual([["Spot", "Price", "Delta"], ...(await Promise.all(expected))]);
  expect(jobs).toHaveLength(1);
});

test.each([0, 1])("a grid with the stock on axis %i is a ladder for each value of the other", async (stockAxis) => {
  const { executor, jobs } = recordingExecutor();
  const axes = [
    ["Volatility (%)", "Stock price"],
    [20, 40],
    [50, 60],
    [0, 90],
  ].map((row) => (stockAxis ? row : [...row].reverse()));
  const [header, ...rows] = await createFunctions(executor).SCENARIOS([["Price"]], axes, ...terms());
  expect(header.slice(1)).toEqual(stockAxis ? [40, 60, 90] : [20, 50]);
  expect(rows.map(([value]) => value)).toEqual(stockAxis ? [20, 50] : [40, 60, 90]);
  expect(stockAxis ? rows[1][3] : rows[2][2]).toEqual(near(await price({ Volatility: 0.5, "Stock price": 90 }), 0.008));
  expect(stockAxis ? rows[0][2] : rows[1][1]).toEqual(near(await price({ Volatility: 0.2, "Stock price": 60 }), 0.008));
  expect(jobs).toHaveLength(2);
});

test("a measure that needs its own solves is the same on a ladder as alone", async () => {
  const [, row] = await CB.SCENARIOS([["Vega"]], column("Stock price", 70, 90), ...terms());
  expect(row).toEqual([70, await measured("Vega", { "Stock price": 70 })]);
});

test("on an axis 0 is zero, except at the end, and the axis may be laid across", async () => {
  const expected = [
    ["Credit spread", "Price"],
    [0, await price({ "Credit spread": 0 })],
    ["100bp", await price({ "Credit spread": 0.01 })],
  ];
  for (const blank of [0, null, ""]) {
    const cells = ["Credit spread", 0, "100bp", blank, blank];
    expect(
      await CB.SCENARIOS(
        [["Price"]],
        cells.map((cell) => [cell, blank]),
        ...terms(),
      ),
    ).toEqual(expected);
    expect(await CB.SCENARIOS([["Price"]], [cells], ...terms())).toEqual(expected);
  }
});

test("a Parity axis sets the stock price", async () => {
  const [, row] = await CB.SCENARIOS([["Parity", "Price"]], column("Parity", 120), ...terms());
  expect(row).toEqual([120, expect.closeTo(120, 9), near(await price({ "Stock price": 75 }), 0.008)]);
});

test("a bad value spoils only its own row", async () => {
  const [, ...rows] = await CB.SCENARIOS([["Parity"]], column("Stock price", 50, -1, "high", 75), ...terms());
  expect(rows.map(([, cell]) => cell)).toEqual([
    80,
    errorCell("#VALUE!", /Stock price/),
    errorCell("#VALUE!", /high/),
    120,
  ]);
});

test.each([
  [[["Price"]], column(40, 50), /40 is not a label/],
  [[["Price"]], column("Volatility"), /no values/],
  [
    [["Price"]],
    [
      ["Spot", "Vol", "Rate"],
      [50, 0.3, 0.01],
    ],
    /3 columns/,
  ],
  [
    [["Price"]],
    [
      ["Spot", "Parity"],
      [50, 100],
    ],
    /same input/,
  ],
  [
    [["Price", "Delta"]],
    [
      ["Spot", "Vol"],
      [50, 0.3],
    ],
    /shows one/,
  ],
  [[["Price", "Dleta"]], column("Spot", 50), /Dleta/],
  [[["Price"]], [["Spot", "Vol"], ...Array(101).fill([50, 0.3])], /10,201 scenarios.*10,000/],
  [[["Price"]], column("Volatility", 30, 40), /Volatility.*30/],
])("refusal %# names its cause", async (names, axes, message) => {
  await expect(CB.SCENARIOS(names, axes, ...terms())).rejects.toThrow(message);
});
