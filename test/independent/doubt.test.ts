import { resolveTimeline } from "../../src/contract/timeline";
import { measure } from "../../src/measures/measure";
import { quickPrice, value } from "../../src/measures/valuation";
import { doubtOf } from "../../src/measures/valuation/doubt";
import { drawContract } from "../support/contracts";
import { solveCountGrid } from "../support/simulation/count-grid";
import { amend, expectSlopeAndLadder, expectWithin } from "./helpers";

const COUNTED = 0.05;
const MONDAY = 46377;
const on = (day) => ({ serial: MONDAY + day });
const isDaily = ({ method }) => method.description.startsWith("Solved day by day");

function counted({ call, bond, market, settings }) {
  const calls = [{ from: on(-30), trigger: 1.3, days: 20, window: 20, ...call }];
  return {
    bond: { maturity: on(300), conversionPrice: 100, coupon: 0.025, calls, ...bond },
    market: { valuationDate: MONDAY, stockPrice: 125, volatility: 0.4, rate: 0.03, creditSpread: 0.02, ...market },
    settings,
  };
}

const put = (terms) => ({ calls: [], puts: [{ from: on(-30), trigger: 0.7, days: 20, window: 20, ...terms }] });
const makeWholeEnds = {
  call: { days: 3, window: 8 },
  bond: { makeWhole: { shares: 0.08, until: on(100) } },
  market: { stockPrice: 131, volatility: 0.5 },
};

describe("where the stand-ins alone miss the aim, Standard agrees with a grid that carries the count", () => {
  test.each([
    ["the make-whole to end", makeWholeEnds],
    [
      "a dividend comes",
      {
        bond: { conversionStart: on(150) },
        market: { stockPrice: 144, dividends: [{ date: on(16), percent: 0.2 }] },
        call: { trigger: 1.5 },
      },
    ],
    [
      "a reset that raises the conversion price",
      {
        bond: {
          maturity: on(700),
          coupon: 0.07,
          noticeDays: 45,
          resets: [{ date: on(3), floor: 0.7, cap: 1.2, multiplier: 1.1 }],
        },
        market: { stockPrice: 132, volatility: 0.5 },
      },
    ],
    ["put late", { bond: { ...put(), coupon: 0.07, redemption: 90 }, market: { stockPrice: 69, creditSpread: 0.005 } }],
    [
      "toward the trigger's side",
      {
        call: { from: on(11), trigger: 1.4, days: 10, window: 10 },
        bond: { maturity: on(207), coupon: 0.078, resets: [{ date: on(6), conversionPrice: 90 }] },
        market: { valuationDate: MONDAY + 3, stockPrice: 133.7, creditSpread: 0.009, dividendYield: 0.064 },
      },
    ],
    [
      "only just held",
      {
        bond: { ...put({ trigger: 0.6, days: 30, window: 30 }), maturity: on(1001), coupon: 0.005 },
        market: { stockPrice: 59.86, volatility: 0.5, creditSpread: 0.1 },
      },
    ],
    [
      "open so briefly",
      {
        bond: { ...put({ from: on(140), to: on(143), days: 30, window: 30 }), maturity: on(632), coupon: 0.037 },
        market: { stockPrice: 69.3, volatility: 0.65, creditSpread: 0.07 },
      },
    ],
    [
      "count toward the put",
      {
        bond: {
          ...put({ trigger: 0.6, days: 30, window: 30 }),
          maturity: on(1013),
          coupon: 0.005,
          resets: [{ date: on(50), conversionPrice: 80 }],
        },
        market: { valuationDate: MONDAY + 2, stockPrice: 61.3, volatility: 0.29, creditSpread: 0.07 },
      },
    ],
    [
      "weighs the coupon against the stock's yield",
      {
        call: { from: on(3), trigger: 1.5 },
        bond: { maturity: on(144), coupon: 0.073, noticeDays: 45 },
        market: { stockPrice: 160.2, volatility: 0.15, creditSpread: 0.123, dividendYield: 0.077 },
      },
    ],
    [
      "the window closes",
      {
        call: { from: on(3), to: on(31), trigger: 1.2, days: 1, window: 1 },
        bond: { maturity: on(965), coupon: 0.059 },
        market: { stockPrice: 106.8, volatility: 0.57 },
      },
    ],
  ])("%s", (cause, terms) => {
    const convertible = counted(terms);
    const { price } = solveCountGrid(convertible);
    expectWithin(value(convertible).price, price, COUNTED);
    expect(Math.abs(quickPrice(convertible) - price)).toBeGreaterThan(COUNTED);
    const timeline = resolveTimeline(convertible, "Exact");
    expect(doubtOf(timeline, timeline.parity).because).toContain(cause);
  });
});

test("so it does under TF, where a wide spread pays the issuer to wait", () => {
  const convertible = drawContract(250, { resetProxy: false, countedTrigger: true, softCall: true });
  expect(convertible.settings.creditModel).toBe("TF");
  expectWithin(value(convertible).price, solveCountGrid(convertible).price, COUNTED);
});

test("Quick keeps to the stand-ins, and names a doubt where there is one", () => {
  const quick = (terms) => value(counted({ ...terms, settings: { accuracy: "Quick" } }));
  const { price, method } = quick(makeWholeEnds);
  expect(price).toBe(quickPrice(counted(makeWholeEnds)));
  expect(method.approximations[1]).toMatch(/^Accuracy Quick .* can be [\d.]+ points? off, since the issuer may wait/);
  expect(quick({})).toEqual(value(counted({})));
});

describe("usual terms keep to the stand-ins, and so to their speed", () => {
  const call = { days: 20, window: 30 };
  const quarterly = Array.from({ length: 16 }, (_, i) => ({ date: on(45 + 91 * i), amount: 0.5 }));
  const later = { ...call, from: on(730) };
  test.each([
    [{ call }, [60, 100, 125, 129.9, 135]],
    [{ call: { ...call, from: on(60) } }, [100, 125, 135]],
    [{ call, market: { volatility: 0.7 } }, [100, 129]],
    [{ call: later, bond: { noticeDays: 30, makeWhole: { coupons: true } } }, [80, 100, 130]],
    [{ call: later, market: { dividends: quarterly } }, [80, 100, 130]],
    [{ call, bond: { resets: [{ date: on(300), floor: 0.8, averageDays: 20 }] } }, [80, 100, 125]],
    [{ bond: put({ days: 30, window: 30 }) }, [60, 71, 100]],
  ])("%#", (terms, stockPrices) => {
    for (const stockPrice of stockPrices) {
      const { method } = value(amend(counted(terms), { bond: { maturity: on(1460) }, market: { stockPrice } }));
      expect(method.approximations[0]).toMatch(/a shifted trigger and a delay, as a rule to 0.05 points\.$/);
      expect(isDaily({ method })).toBe(false);
    }
  });
});

test("the price does not jump where the method changes", () => {
  const at = (stockPrice) => value(amend(counted(makeWholeEnds), { market: { stockPrice } }));
  const isAllDaily = (valuation) => isDaily(valuation) && !/the usual grid the rest/.test(valuation.method.description);
  for (const hasChanged of [isDaily, isAllDaily]) {
    let [low, high] = [60, 129];
    expect([low, high].map((stockPrice) => hasChanged(at(stockPrice)))).toEqual([false, true]);
    while (high - low > 1e-4) {
      const middle = (low + high) / 2;
      [low, high] = hasChanged(at(middle)) ? [low, middle] : [middle, high];
    }
    expectWithin(at(high).price, at(low).price, 2e-4);
  }
});

describe("a bond that is solved close by close", () => {
  const convertible = amend(counted(makeWholeEnds), { market: { stockPrice: 122 } });
  const priceAt = (market) => value(amend(convertible, { market })).price;

  test("says so", () => {
    expect(value(convertible).method.approximations).toEqual([
      expect.stringMatching(/followed close by close.*approximated/),
    ]);
  });

  test("has the same prices on a ladder", () => void expectSlopeAndLadder(convertible));

  test("has the vega that its prices give", () => {
    const { Vega } = measure(convertible, ["Vega"]);
    expectWithin(Vega, priceAt({ volatility: 0.505 }) - priceAt({ volatility: 0.495 }), 0.003);
  });

  test.each([0.15, 0.3, 0.55])("implies the volatility of %d from its price there", (volatility) => {
    const marketPrice = priceAt({ volatility });
    const implied = measure(amend(convertible, { market: { marketPrice } }), ["Implied volatility"])[
      "Implied volatility"
    ];
    expectWithin(priceAt({ volatility: implied }), marketPrice, 2e-4);
    expectWithin(implied, volatility, 0.001);
  });
});

describe("where that would take too long, the stand-ins serve and the method says so", () => {
  const resets = Array.from({ length: 12 }, (_, i) => ({ date: on(200 + 91 * i), floor: 0.7, averageDays: 20 }));
  const heavy = (terms) => amend(counted(terms), { bond: { maturity: on(1460), resets } });

  test("with the size and the cause of a doubt", () => {
    const convertible = heavy({ ...makeWholeEnds, call: { days: 20, window: 30 } });
    const { price, method } = value(convertible);
    expect(price).toBe(quickPrice(convertible));
    expect(method.approximations.join(" ")).toMatch(
      /too long to solve close by close, and the price can be [\d.]+ points? off, since the issuer/,
    );
  });

  test("without one, at Fine accuracy", () => {
    const { method } = value(heavy({ call: { days: 20, window: 30 }, settings: { accuracy: "Fine" } }));
    expect(method.approximations).toContain("These terms would take too long to solve close by close.");
  });

  test("for a very long window", () => {
    const { method } = value(counted({ call: { days: 170, window: 250 } }));
    expect(method.approximations[1]).toMatch(/off, since the Window is so long/);
  });
});
