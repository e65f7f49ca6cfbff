import { quickPrice, value } from "../../src/measures/valuation";
import { simulateResets } from "../support/simulation/resets";
import { simulateTriggers } from "../support/simulation/triggers";
import { amend, expectWithin } from "./helpers";

const [AVERAGED, COUNTED] = [0.02, 0.05];
const MONDAY = 46377;
const on = (day) => ({ serial: MONDAY + day });

function averages(days, terms) {
  return days.map((day) => ({ date: on(day), floor: 0.8, floorBasis: "Previous", averageDays: 20, ...terms }));
}

function bondWith(bond, market) {
  return {
    bond: { maturity: on(250), conversionPrice: 100, coupon: 0.025, ...bond },
    market: { valuationDate: MONDAY, stockPrice: 90, volatility: 0.55, rate: 0.03, creditSpread: 0.02, ...market },
  };
}

describe("averages that overlap agree with a simulation, where their stand-ins do not", () => {
  const atMaturity = { conversionStart: on(250) };
  test.each([
    ["two at a time", { resets: averages([40, 55, 70, 85]) }],
    ["three at a time", { resets: averages([40, 49, 58]) }],
    ["on the initial floor", { resets: averages([35, 47], { floor: 0.7, floorBasis: "Initial" }) }],
    ["after the first has begun", { resets: averages([10, 24, 38], { floor: 0.6 }) }, { averageSoFar: 96 }],
    [
      "with a short one inside a long one",
      { resets: [...averages([50], { averageDays: 5 }), ...averages([64], { averageDays: 40 })] },
    ],
    ["where the price can rise", { resets: averages([40, 52, 64], { cap: 1.1 }), ...atMaturity }],
    [
      "through dividends",
      { resets: averages([40, 52, 64]), ...atMaturity },
      {
        dividends: [
          { date: on(31), amount: 6 },
          { date: on(45), percent: 0.1 },
        ],
      },
    ],
  ])("%s", (_, bond, market = {}) => {
    const convertible = bondWith(bond, market);
    const { price, error } = simulateResets(convertible, 300000);
    expect(error).toBeLessThan(AVERAGED / 5);
    expectWithin(value(convertible).price, price, AVERAGED);
    expect(Math.abs(quickPrice(convertible) - price)).toBeGreaterThan(AVERAGED);
  });
});

test("so they do beside a counted call", () => {
  const calls = [{ from: on(-30), trigger: 1.2, days: 4, window: 6 }];
  const convertible = bondWith({ resets: averages([30, 42, 54]), calls }, { stockPrice: 100 });
  const { price, error } = simulateTriggers(convertible, 60000);
  expectWithin(value(convertible).price, price, COUNTED / 2 + 3 * error);
});

test("and where the stock is often far past every floor and cap", () => {
  const resets = averages([235, 304, 373, 442], { floor: 0.9, multiplier: 1.05, averageDays: 60 });
  const convertible = bondWith({ maturity: on(900), resets }, { stockPrice: 112, volatility: 0.42 });
  const { price, error } = simulateResets(convertible, 60000);
  expectWithin(value(convertible).price, price, AVERAGED / 2 + 2 * error);
});

test("their delta and gamma are the slope and the curvature of the price", () => {
  const convertible = bondWith({ resets: averages([10, 24]) }, { averageSoFar: 93 });
  const [below, at, above] = [89.5, 90, 90.5].map((stockPrice) =>
    value(amend(convertible, { market: { stockPrice } })),
  );
  expectWithin(at.delta, above.price - below.price, 0.001);
  expectWithin(at.gamma, above.delta - below.delta, 0.0005);
});

test.each([
  ["so many run together", { resets: averages([40, 44, 48, 52, 56, 60, 64], { floorBasis: "Initial" }) }, {}],
  [
    "there is no calendar",
    { maturity: { years: 1 }, resets: [0.2, 0.235].map((years) => ({ date: { years }, floor: 0.8, averageDays: 20 })) },
    { valuationDate: undefined },
  ],
])("where %s, the stand-ins serve and the method says how far off they can be", (_, bond, market) => {
  expect(value(bondWith(bond, market)).method.approximations.join(" ")).toMatch(
    /the price can be [\d.]+ points? off, since one reset's closes begin before/,
  );
});

test("where the stand-ins do not settle either, the error names the overlap", () => {
  const days = Array.from({ length: 60 }, (_, i) => 20 + i);
  const convertible = bondWith({ resets: averages(days, { averageDays: 100 }) });
  expect(() => value(convertible)).toThrow(/does not settle.*Too many averaging periods overlap/);
});

test("weekly averages settle on the usual grid, where each jump bends the value sharply", () => {
  const weeks = Array.from({ length: 16 }, (_, i) => 89 + 7 * i);
  const resets = averages(weeks, { floor: 0.7, averageDays: 3 });
  const convertible = bondWith({ maturity: on(527), resets }, { stockPrice: 78, volatility: 0.67 });
  const { price, error } = simulateResets(convertible, 200000);
  expectWithin(quickPrice(convertible), price, AVERAGED + error);
});
