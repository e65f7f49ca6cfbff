import fc from "fast-check";
import { CB, value } from "../../src";
import { drawContract, toArguments, toBookArguments } from "../support/contracts";
import { layOutDays } from "../support/model/days";
import { amend, expectWithin, forSeeds, STANDARD } from "./helpers";

const priceWith = (convertible, change) => value(amend(convertible, change)).price;

/** Each price may be off by the stated error. */
function expectAscending(...prices) {
  prices.slice(1).forEach((price, index) => expect(price).toBeGreaterThan(prices[index] - 2 * STANDARD));
}

test("the dirty price is at least parity where conversion is open", () =>
  forSeeds(200, (seed) => {
    const convertible = drawContract(seed);
    const { conversion, parity } = layOutDays(convertible);
    fc.pre(conversion.from <= 0);
    expect(value(convertible).dirtyPrice).toBeGreaterThanOrEqual(parity - 1e-9);
  }));

// TF is left out of the inequalities: there a right changes the rate at which the rest is discounted.
test.each(["hardCall", "softCall", "oneDayCall"])("a call never adds value: %s", (kind) =>
  forSeeds(50, (seed) => {
    const convertible = drawContract(seed, { [kind]: true, tf: false });
    expectAscending(value(convertible).price, priceWith(convertible, { bond: { calls: [], makeWhole: undefined } }));
  }),
);

test.each(["datePut", "windowPut", "conditionalPut"])("a put never removes value: %s", (kind) =>
  forSeeds(50, (seed) => {
    const convertible = drawContract(seed, { [kind]: true, tf: false });
    expectAscending(priceWith(convertible, { bond: { puts: [] } }), value(convertible).price);
  }),
);

/** The same bond in a currency unit `currency` times smaller, with a face `size` times larger. */
function rescale(convertible, currency, size) {
  const { bond, market } = convertible;
  const table = bond.makeWhole?.table && {
    dates: bond.makeWhole.table.dates,
    stockPrices: bond.makeWhole.table.stockPrices.map((price) => price * currency),
    shares: bond.makeWhole.table.shares.map((row) => row.map((shares) => shares * size)),
  };
  const scaled = (row, ...keys) => ({
    ...row,
    ...Object.fromEntries(keys.filter((key) => key in row).map((key) => [key, row[key] * currency])),
  });
  return {
    ...convertible,
    bond: {
      ...scaled(bond, "conversionPrice", "initialConversionPrice"),
      face: bond.face * currency * size,
      resets: bond.resets?.map((reset) => scaled(reset, "conversionPrice")),
      makeWhole: bond.makeWhole && { ...bond.makeWhole, table },
    },
    market: { ...scaled(market, "stockPrice"), dividends: market.dividends?.map((row) => scaled(row, "amount")) },
  };
}

test.each([
  ["the face", 1, 250],
  ["the currency", 137, 1],
])("scaling %s changes nothing", (_, currency, size) =>
  forSeeds(80, async (seed) => {
    const convertible = drawContract(seed);
    const price = await CB.PRICE(...toArguments(rescale(convertible, currency, size)));
    expectWithin(price, value(convertible).price, 1e-6);
  }),
);

test("a bond has the same price in a book as alone", async () => {
  const convertibles = Array.from({ length: 80 }, (_, seed) => drawContract(seed));
  const [, ...rows] = await CB.BOOK(...toBookArguments(convertibles, ["Price"]));
  expect(rows.map(([price]) => price)).toEqual(convertibles.map((one) => expect.closeTo(value(one).price, 8)));
});

/** Nothing here makes the value fall as parity rises: a trigger, a cushion or a make-whole table could. */
function drawDownward(seed) {
  const untriggered = { softCall: false, conditionalPut: false, cushion: false, makeWholeTable: false };
  const drawn = drawContract(seed, { ...untriggered, reset: true, stepDown: false, resetProxy: false, tf: false });
  return amend(drawn, { bond: { resets: drawn.bond.resets.map((reset) => ({ ...reset, cap: 1 })) } });
}

test("without triggers, a downward reset never removes value", () =>
  forSeeds(60, (seed) => {
    const convertible = drawDownward(seed);
    const fewer = convertible.bond.resets.slice(1);
    const prices = [[], fewer].map((resets) => priceWith(convertible, { bond: { resets } }));
    expectAscending(...prices, value(convertible).price);
  }));

test("without triggers, Exact and Blend lie between First and Rolling", () =>
  forSeeds(60, (seed) => {
    const convertible = drawDownward(seed);
    const by = (resetMethod) => priceWith(convertible, { settings: { resetMethod } });
    const [first, rolling] = [by("First"), by("Rolling")];
    expectAscending(first, by("Exact"), rolling);
    expectAscending(first, by("Blend"), rolling);
  }));
