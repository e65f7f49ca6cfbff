import { value } from "../../src/measures/valuation";
import closes from "../fixtures/closes.json";
import { drawContract } from "../support/contracts";
import { solveCountGrid } from "../support/simulation/count-grid";
import { simulateResets } from "../support/simulation/resets";
import { simulateTriggers } from "../support/simulation/triggers";
import { amend, expectWithin, latticeValue } from "./helpers";

/** The stated errors close by close: of the lattice, and where a rule forgives misses. */
const [LATTICE, FORGIVING] = [0.02, 0.03];
const MONDAY = 46377;
const on = (day) => ({ serial: MONDAY + day });
const lifeOf = ({ bond, market }) => bond.maturity.serial - market.valuationDate;

function daily(convertible) {
  const valuation = value(amend(convertible, { settings: { accuracy: "Fine" } }));
  expect(valuation.method.description).toMatch(/^Solved day by day/);
  return valuation;
}

function bondWith(bond, market, settings) {
  return {
    bond: { maturity: on(300), conversionPrice: 100, coupon: 0.025, ...bond },
    market: { valuationDate: MONDAY, stockPrice: 115, volatility: 0.4, rate: 0.03, creditSpread: 0.02, ...market },
    settings,
  };
}

describe("with nothing to count or average, the lattice gives the grid's price and delta", () => {
  const features = { countedTrigger: false, averagedReset: false, resetProxy: false };
  const seeds = Array.from({ length: 260 }, (_, seed) => seed).filter(
    (seed) => lifeOf(drawContract(seed, features)) < 750,
  );
  // These have a hard call that is used only at a corner of the called value, or a window that closes at a jump.
  test.each([...seeds, 351, 458, 641, 782, 965])("contract %i", (seed) => {
    const convertible = drawContract(seed, features);
    const reading = latticeValue(convertible);
    const { dirtyPrice, delta } = value(amend(convertible, { settings: { accuracy: "Fine" } }));
    expectWithin(reading.value, dirtyPrice, LATTICE);
    expectWithin(reading.delta, delta, 0.003);
  });
});

test("so it does where accrued interest takes the call price past the trigger before conversion opens", () => {
  const bond = {
    maturity: on(3511),
    coupon: 0.0415,
    frequency: 1,
    issueDate: on(-130),
    firstCouponDate: on(589),
    conversionStart: on(2271),
    conversionEnd: on(3311),
    calls: [{ from: on(397), price: 103, trigger: 1.1 }],
  };
  const market = { stockPrice: 51.6, volatility: 0.4637, rate: 0.067, creditSpread: 0.0147, dividendYield: 0.0415 };
  const convertible = bondWith(bond, market);
  expectWithin(value(convertible).dirtyPrice, latticeValue(convertible).value, 0.01);
});

const short = closes.filter(({ convertible }, i) => lifeOf(convertible) <= 500 && i % 2 === 0);

test.each(short)("stored daily closes: $id", ({ convertible, price, error }) => {
  expectWithin(daily(convertible).price, price, FORGIVING + 2 * error);
});

test("a counted call and a counted put run together as they do in a simulation", () => {
  const counts = { from: on(-30), days: 10, window: 15 };
  const bond = {
    maturity: on(400),
    coupon: 0,
    calls: [{ ...counts, trigger: 1.15 }],
    puts: [{ ...counts, trigger: 0.85 }],
  };
  const convertible = bondWith(bond, { stockPrice: 98, volatility: 0.5, creditSpread: 0.2 });
  const { price, error } = simulateTriggers(convertible, 60000);
  expectWithin(daily(convertible).price, price, FORGIVING + 3 * error);
});

test("so do the counts of a trigger that steps down", () => {
  const rule = { days: 6, window: 9 };
  const calls = [
    { ...rule, from: on(-30), to: on(20), trigger: 1.3 },
    { ...rule, from: on(21), trigger: 1.22 },
  ];
  const convertible = bondWith({ calls }, { stockPrice: 124 });
  const { price, error } = simulateTriggers(convertible, 60000);
  expectWithin(daily(convertible).price, price, FORGIVING + 3 * error);
});

test("a step-down among an average's closes leaves those before it as they were", () => {
  const resets = [
    { date: on(50), conversionPrice: 92 },
    { date: on(65), floor: 0.7, floorBasis: "Previous", averageDays: 30 },
  ];
  const convertible = bondWith({ resets }, { stockPrice: 85 });
  const { price, error } = simulateResets(convertible, 60000);
  const standard = value(convertible);
  expect(standard.method.description).toMatch(/^Solved day by day/);
  expectWithin(standard.price, price, LATTICE + 3 * error);
});

test("a count runs on where cash dividends have taken the stock to nothing", () => {
  const puts = [{ from: on(200), trigger: 0.7, days: 10, window: 20 }];
  const dividends = [30, 190, 195].map((day) => ({ date: on(day), amount: 40 }));
  const convertible = bondWith(
    { maturity: on(900), coupon: 0, puts },
    { stockPrice: 10, creditSpread: 0.1, dividends },
  );
  expectWithin(daily(convertible).price, 100 * Math.exp((-0.13 * 200) / 365), 0.001);
});

test("an issuer calls just before the close that would let the holder put for more", () => {
  const puts = [{ from: on(0), price: 110, trigger: 0.7, days: 5, window: 5 }];
  const convertible = bondWith({ coupon: 0, calls: [{ from: on(0) }], puts }, { stockPrice: 69.9 / 0.99 });
  const prices = [1, 8].map(
    (refinement) => value(amend(convertible, { settings: { accuracy: "Fine" } }), { refinement }).price,
  );
  expect(prices[0]).toBeLessThan(100);
  expectWithin(prices[0], prices[1], 0.005);
});

test.each([0.01, 0.04])(
  "a cushion of %d, within a day's move of the trigger, agrees with a simulation",
  (callCushion) => {
    const calls = [{ from: on(3), trigger: 1.3, days: 30, window: 30 }];
    const convertible = bondWith({ calls, coupon: 0.005 }, { stockPrice: 130.8, volatility: 0.55 }, { callCushion });
    const { price, error } = simulateTriggers(convertible, 60000);
    expectWithin(daily(convertible).price, price, LATTICE + 3 * error);
  },
);

test("a window of 60 closes agrees with a grid that carries the count", () => {
  const convertible = bondWith({ calls: [{ from: on(30), trigger: 1.3, days: 60, window: 60 }] }, { stockPrice: 127 });
  expectWithin(daily(convertible).price, solveCountGrid(convertible).price, LATTICE);
});

test("delta and gamma are the slope and the curvature of the price, even beside the trigger", () => {
  const calls = [{ from: on(10), trigger: 1.3, days: 8, window: 12 }];
  const resets = [{ date: on(9), floor: 0.8, averageDays: 20 }];
  for (const [bond, stockPrice] of [
    [{ calls }, 110],
    [{ calls }, 129],
    [{ calls, makeWhole: { cash: 4, until: on(40) } }, 131],
    [{ resets }, 95],
  ]) {
    const [below, at, above] = [-0.4, 0, 0.4].map((move) => daily(bondWith(bond, { stockPrice: stockPrice + move })));
    expectWithin(at.delta, (above.price - below.price) / 0.8, 0.002);
    expectWithin(at.gamma, (above.delta - below.delta) / 0.8, 0.001 + 0.03 * Math.abs(at.gamma));
  }
});

test("without a calendar, the closes are evenly spaced and the price is near that with one", () => {
  const call = { trigger: 1.3, days: 20, window: 30 };
  const dated = bondWith({ maturity: on(365), calls: [{ ...call, from: on(146) }] });
  const bond = { maturity: { years: 1 }, calls: [{ ...call, from: { years: 0.4 } }] };
  expectWithin(
    daily(amend(dated, { bond, market: { valuationDate: undefined } })).price,
    daily(dated).price,
    FORGIVING,
  );
});
