import { value } from "../../src";
import { drawContract, EXACT_TERMS, only } from "../support/contracts";
import { layOutDays } from "../support/model/days";
import { meanOfLarger } from "../support/model/formulas";
import { Random } from "../support/random";
import { CalledValues } from "../support/solver/called";
import { amend, expectWithin, forSeeds, lognormalMean, STANDARD } from "./helpers";

const TODAY = 46377;
const on = (day) => ({ serial: TODAY + day });

/** Callable today only, and so dear to leave outstanding that the issuer calls: its price is the called value. */
function calledToday(seed) {
  const random = new Random(seed);
  const [noticeDays, price] = [random.integer(1, 120), random.between(100, 106)];
  const [stockPrice, volatility] = [random.between(80, 135), random.between(0.1, 0.7)];
  const [rate, creditSpread] = [random.between(0, 0.06), random.between(0, 0.05)];
  const calls = [{ from: on(0), to: on(0), price }];
  const convertible = {
    bond: { maturity: on(125), conversionPrice: 100, redemption: 200, noticeDays, calls },
    market: { valuationDate: TODAY, stockPrice, volatility, rate, creditSpread },
  };
  const growth = (days) => Math.exp(((rate + creditSpread) * days) / 365);
  const variance = (days) => (volatility ** 2 * days) / 365;
  const bondPlusCall = (parity, days) => meanOfLarger(parity * growth(days), price, variance(days)) / growth(days);
  return { convertible, random, noticeDays, stockPrice, growth, variance, bondPlusCall };
}

test("without dividends the called bond is a short bond plus a European call", () =>
  forSeeds(40, (seed) => {
    const { convertible, stockPrice, noticeDays, bondPlusCall } = calledToday(seed);
    expectWithin(value(convertible).price, bondPlusCall(stockPrice, noticeDays), STANDARD);
  }));

test("make-whole cash adds to it, and make-whole shares raise its parity", () =>
  forSeeds(20, (seed) => {
    const { convertible, stockPrice, noticeDays, bondPlusCall } = calledToday(seed);
    const { price } = value(amend(convertible, { bond: { makeWhole: { cash: 3, shares: 0.05 } } }));
    expectWithin(price, 3 + bondPlusCall(1.05 * stockPrice, noticeDays), STANDARD);
  }));

// The integral below is what the bivariate normal formula evaluates.
test("with one proportional dividend, the holder converts just before it or keeps the bond plus the call", () =>
  forSeeds(40, (seed) => {
    const { convertible, random, stockPrice, noticeDays, growth, variance, bondPlusCall } = calledToday(seed);
    const [day, percent] = [random.integer(1, noticeDays), random.between(0.002, 0.08)];
    const choice = (parity) => Math.max(parity, bondPlusCall(parity * (1 - percent), noticeDays - day));
    const expected = lognormalMean(stockPrice * growth(day), variance(day), choice) / growth(day);
    expectWithin(
      value(amend(convertible, { market: { dividends: [{ date: on(day), percent }] } })).price,
      expected,
      STANDARD,
    );
  }));

const couponOn = (day) => ({ coupon: 0.06, maturity: on(day + 181), dayCount: "ACT/ACT" });

test.each([
  ["a coupon", (day) => ({ bond: couponOn(day) })],
  ["a continuous yield", () => ({ market: { dividendYield: 0.07, borrowCost: 0.01 } })],
  ["a cash dividend", (day) => ({ market: { dividends: [{ date: on(day), amount: 3 }] } })],
  [
    "two dividends",
    (day) => ({ market: { dividends: [day, day + 9].map((ex) => ({ date: on(ex), percent: 0.02 })) } }),
  ],
  ["a coupon and a yield", (day) => ({ bond: couponOn(day), market: { dividendYield: 0.06 } })],
  ["recovery", () => ({ market: { creditSpread: 0.1, recovery: 0.4, stockRecovery: 0.5 } })],
  ["TF", () => ({ market: { creditSpread: 0.1 }, settings: { creditModel: "TF" } })],
])("with %s inside the period, the called value is that of a direct solve of the short bond", (_, change) =>
  forSeeds(20, (seed) => {
    const { convertible, random, noticeDays } = calledToday(seed);
    const changed = amend(convertible, change(random.integer(1, noticeDays)));
    const days = layOutDays(changed);
    const direct = new CalledValues(days, Float64Array.of(days.parity), 4);
    const [called] = direct.at({ day: 0, before: false }, 0, days.calls[0].price, changed.bond.conversionPrice);
    expectWithin(value(changed).dirtyPrice, called, changed.settings.creditModel ? 0.02 : STANDARD);
  }),
);

test("the price tends to the plain call's as the notice shortens, as fast as its square root", () =>
  forSeeds(12, (seed) => {
    const drawn = drawContract(seed, { ...EXACT_TERMS, ...only("hardCall", "creditSpread") });
    const convertible = amend(drawn, { bond: { maturity: { serial: drawn.bond.maturity.serial + 365 } } });
    const [plain, ...noticed] = [0, 1, 4, 16].map(
      (noticeDays) => value(amend(convertible, { bond: { noticeDays } })).price,
    );
    [1, 4, 16].forEach((noticeDays, index) => {
      // No called value moves by more than an option at the money for that long, and the interest on the call price.
      const { volatility, rate, creditSpread } = convertible.market;
      const years = noticeDays / 365;
      const bound = 110 * (0.4 * volatility * Math.sqrt(years) + Math.abs(rate + creditSpread) * years);
      expectWithin(noticed[index], plain, bound + 2 * STANDARD);
    });
  }));
