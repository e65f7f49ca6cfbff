import { bondFloor, callLevel, value, valueLadder } from "../../src/measures/valuation";
import { amend, expectWithin } from "../independent/helpers";

const TODAY = 46377;
const on = (days) => ({ serial: TODAY + days });
const PLAIN = {
  bond: { maturity: on(1500), conversionPrice: 50, coupon: 0.05, dayCount: "ACT/ACT" },
  market: { valuationDate: TODAY, stockPrice: 48, volatility: 0.3, rate: 0.03, creditSpread: 0.02 },
};

test.each([
  ["a plain bond", {}],
  ["a yield and recovery", { market: { dividendYield: 0.03, recovery: 0.4, stockRecovery: 0.5 } }],
  ["a live soft call", { bond: { calls: [{ from: on(-9), trigger: 1.2 }] } }],
  ["a bond that is called", { bond: { calls: [{ from: on(-9) }], noticeDays: 10 }, market: { stockPrice: 53 } }],
  ["a reset", { bond: { resets: [{ date: on(60), floor: 0.8 }] } }],
  [
    "Blend",
    { bond: { resets: [60, 400].map((days) => ({ date: on(days), floor: 0.9 })) }, settings: { resetMethod: "Blend" } },
  ],
  ["TF", { settings: { creditModel: "TF" } }],
])("theta is the change of price from yesterday to tomorrow, for %s", (_, changes) => {
  const convertible = amend(amend(PLAIN, changes), { settings: { accuracy: "Fine" } });
  const priceOn = (days) => value(amend(convertible, { market: { valuationDate: TODAY + days } })).price;
  expectWithin(value(convertible).theta, (priceOn(1) - priceOn(-1)) / 2, 0.0001);
});

test("the delta and gamma of Blend include the change in its weights", () => {
  const resets = [200, 500].map((days) => ({ date: on(days), floor: 0.8 }));
  const convertible = amend(PLAIN, { bond: { resets }, settings: { resetMethod: "Blend", accuracy: "Fine" } });
  const [down, middle, up] = [47.5, 48, 48.5].map((stockPrice) =>
    value(amend(convertible, { market: { stockPrice } })),
  );
  expectWithin(middle.delta, (up.price - down.price) / 2, 0.0002);
  expectWithin(middle.gamma, (up.delta - down.delta) / 2, 0.00005);
});

test("on a trigger the Greeks are those of the called bond, and a hair below it those of the bond", () => {
  const convertible = amend(PLAIN, { bond: { calls: [{ from: on(-9), trigger: 1.3 }] } });
  const at = (stockPrice) => value(amend(convertible, { market: { stockPrice } }));
  expect(at(65)).toMatchObject({ dirtyPrice: 130, delta: 1, gamma: 0 });
  for (const stockPrice of [64.99, 64.9999, 64.999999, 64.99999999]) {
    expectWithin(at(stockPrice).delta, at(64.9).delta, 0.002);
    expectWithin(at(stockPrice).gamma, at(64.98).gamma, 0.0001);
  }
});

test("a ladder needs far fewer node solves than its points would alone", () => {
  const ladder = valueLadder(
    PLAIN,
    Array.from({ length: 41 }, (_, i) => 30 + i),
  );
  expect(new Set(ladder.map(({ method }) => method)).size).toBe(1);
  expect(ladder[0].method.nodeSolves).toBeLessThan(8 * value(PLAIN).method.nodeSolves);
});

describe("the bond floor", () => {
  const zero = amend(PLAIN, { bond: { coupon: 0, maturity: on(730) }, market: { creditSpread: 0.05, stockPrice: 20 } });

  test("is the price of the bond when its shares are worthless", () => {
    const convertible = amend(PLAIN, {
      bond: { puts: [{ from: on(300), to: on(500), price: 103 }] },
      market: { recovery: 0.4 },
    });
    expectWithin(bondFloor(convertible), value(amend(convertible, { market: { stockPrice: 0.01 } })).price, 0.001);
  });

  test("counts a put, but not a conditional one, even if its count is met today", () => {
    const withPut = (put) => bondFloor(amend(zero, { bond: { puts: [put] } }));
    expectWithin(withPut({ from: on(365), to: on(365) }), 100 * Math.exp(-0.08), 1e-9);
    expectWithin(withPut({ from: on(-9), trigger: 0.7, days: 30 }), 100 * Math.exp(-0.16), 1e-9);
  });
});

describe("the call level", () => {
  const levelOf = (bond, market = {}) => callLevel(amend(PLAIN, { bond, market }));

  test("is the trigger of a soft call", () =>
    expectWithin(levelOf({ calls: [{ from: on(400), trigger: 1.3 }] }), 65, 1e-6));

  test("is where parity reaches the call price on a hard call", () => {
    expectWithin(levelOf({ coupon: 0, calls: [{ from: on(400), price: 104 }] }), 52, 1e-4);
  });

  test("is where a call on one day starts to cost the holder", () => {
    const calls = [{ from: on(0), to: on(0), price: 110 }];
    expectWithin(value(amend(PLAIN, { market: { stockPrice: levelOf({ calls }) } })).price, 110, 0.005);
  });

  test("with notice, is where the bond is worth just its called value", () => {
    const bond = { calls: [{ from: on(-9), price: 104 }], noticeDays: 30 };
    const level = levelOf(bond);
    const room = (share) => {
      const market = { stockPrice: level * share };
      const calledToday = { ...bond, redemption: 400, calls: [{ from: on(0), to: on(0), price: 104 }] };
      return value(amend(PLAIN, { bond: calledToday, market })).price - value(amend(PLAIN, { bond, market })).price;
    };
    expect(room(0.99)).toBeGreaterThan(0.005);
    expectWithin(room(1.003), 0, 1e-6);
  });

  test("does not exist without a call, or where the make-whole is too dear", () => {
    expect(levelOf({})).toBeUndefined();
    expect(levelOf({ calls: [{ from: on(400), trigger: 1.3 }], makeWhole: { cash: 60 } })).toBeUndefined();
  });
});

// An explicit scheme on even grids of 0.002 and 0.001 in log parity gives 120.7653 and 120.7627, and is first order.
test("a hard call follows its corner as a make-whole table drives it across the grid", () => {
  const firstRows = [
    [2.5126, 1.3769, 1.0284, 0.77758, 0.60849, 0.4017, 0.25709, 0.11426, 0.050783],
    [2.5126, 1.1975, 0.77412, 0.58534, 0.45806, 0.30239, 0.19353, 0.086013, 0.038228],
  ];
  const table = {
    dates: [46540, 46566, 46600].map((serial) => ({ serial })),
    stockPrices: [119.399, 153.513, 170.57, 196.1555, 221.741, 272.912, 341.14, 511.71, 767.565],
    shares: [...firstRows, [2.5126, 0.65141, 0, 0, 0, 0, 0, 0, 0]],
  };
  const terms = { face: 1000, conversionPrice: 170.57, coupon: 0.0569, frequency: 1, dayCount: "ACT/365" };
  const calls = [{ from: { serial: 46514 }, price: 100.5 }];
  const bond = { ...terms, maturity: { serial: 46655 }, calls, makeWhole: { table } };
  const market = { valuationDate: 46544, stockPrice: 205.338, volatility: 0.7425, rate: 0.0678, creditSpread: 0.1758 };
  expectWithin(value({ bond, market }).price, 2 * 120.7627 - 120.7653, 0.005);
});
