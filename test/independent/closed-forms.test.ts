import { value } from "../../src";
import { drawContract, only } from "../support/contracts";
import { finalCash, integral, layOutDays, resetPrice } from "../support/model/days";
import { meanOfLarger, normalBelow, normalDensity } from "../support/model/formulas";
import { Random } from "../support/random";
import { amend, expectWithin, forSeeds, lognormalMean, STANDARD } from "./helpers";

/** Drawn at their usual rates. None makes early conversion pay. */
const PLAIN = {
  ...only("creditSpread"),
  coupon: undefined,
  stub: undefined,
  steppedCoupons: undefined,
  premiumRedemption: undefined,
  rateCurve: undefined,
  volatilityCurve: undefined,
};
const PAYING = { ...PLAIN, dividendYield: undefined, borrowCost: undefined, percentDividends: undefined };

const convertingAtMaturity = (drawn) => amend(drawn, { bond: { conversionStart: drawn.bond.maturity } });

/** The parts of a bond held from `start` to maturity. Coupons exclude the last, which is in `finalCash`. */
function heldToMaturity(days, start = 0) {
  const { maturity, cashSpread } = days;
  const cashDiscount = (day) => Math.exp(-integral(days.discount, start, day) - (cashSpread * (day - start)) / 365);
  const kept = [...days.dividends.values()].reduce((share, { percent }) => share * (1 - percent), 1);
  const paysOn = (day) => start < day && day < maturity && days.coupon[day] > 0;
  return {
    coupons: days.coupon.reduce((sum, paid, day) => (paysOn(day) ? sum + paid * cashDiscount(day) : sum), 0),
    finalCash: finalCash(days),
    growth: kept * Math.exp(integral(days.drift, start, maturity)),
    variance: integral(days.variance, start, maturity),
    discount: Math.exp(-integral(days.discount, start, maturity)),
    cashDiscount: cashDiscount(maturity),
  };
}

/** Cash plus a European call. Under TF the cash leg takes the spread and the share leg does not. */
function european(convertible) {
  const days = layOutDays(convertible);
  const { coupons, finalCash, growth, variance, discount, cashDiscount } = heldToMaturity(days);
  const deviation = Math.sqrt(variance);
  const upper = Math.log((days.parity * growth) / finalCash) / deviation + deviation / 2;
  const delta = discount * growth * normalBelow(upper);
  const cash = coupons + cashDiscount * finalCash * normalBelow(deviation - upper);
  const gamma = (discount * growth * normalDensity(upper)) / (days.parity * deviation);
  return { price: cash + delta * days.parity - days.countedAccrued(0), delta, gamma };
}

function expectEuropean(convertible) {
  const [actual, expected] = [value(convertible), european(convertible)];
  expectWithin(actual.price, expected.price, STANDARD);
  expectWithin(actual.delta, expected.delta, 0.002);
  expectWithin(actual.gamma, expected.gamma, Math.max(0.03 * expected.gamma, 0.0001));
}

/** A bond with one event on a drawn day, and its dirty value just after that day as a function of parity. */
function withEvent(seed) {
  const drawn = drawContract(seed, PLAIN);
  const days = layOutDays(drawn);
  const day = Math.min(Math.ceil(new Random(seed).logBetween(0.5, days.maturity)), days.maturity - 1);
  const [whole, rest] = [heldToMaturity(days), heldToMaturity(days, day)];
  const after = (parity) =>
    rest.coupons + rest.discount * meanOfLarger(parity * rest.growth, rest.finalCash, rest.variance);
  const discount = whole.discount / rest.discount;
  const priceOf = (onTheDay) => {
    const mean = lognormalMean((days.parity * whole.growth) / rest.growth, whole.variance - rest.variance, onTheDay);
    return whole.coupons + discount * (mean - rest.coupons) - days.countedAccrued(0);
  };
  return { drawn, days, day, date: { serial: days.today + day }, after, priceOf };
}

test("without dividends a convertible is a bond plus a European call", () =>
  forSeeds(60, (seed) => expectEuropean(drawContract(seed, PLAIN))));

test("so it is with dividends, if it converts only at maturity", () =>
  forSeeds(60, (seed) => expectEuropean(convertingAtMaturity(drawContract(seed, PAYING)))));

test("under TF, shares are discounted at the rate and cash at the rate plus the spread", () =>
  forSeeds(60, (seed) => {
    const convertible = convertingAtMaturity(drawContract(seed, { ...PAYING, tf: true }));
    expectWithin(value(convertible).price, european(convertible).price, STANDARD);
  }));

test("a mandatory on a stock that pays nothing is its shares plus its coupons", () =>
  forSeeds(30, (seed) => {
    const convertible = drawContract(seed, { ...PLAIN, mandatory: true });
    const days = layOutDays(convertible);
    const { coupons, discount } = heldToMaturity(days);
    const expected = days.parity + coupons + discount * days.coupon[days.maturity];
    expectWithin(value(convertible).dirtyPrice, expected, STANDARD);
  }));

test("recovery adds an annuity that pays the hazard rate", () =>
  forSeeds(30, (seed) => {
    const convertible = amend(drawContract(seed, { ...PLAIN, rateCurve: false }), { market: { recovery: 0.4 } });
    const { hazard, discount, maturity } = layOutDays(convertible);
    const annuity = -Math.expm1((-discount[0] * maturity) / 365) / discount[0];
    expectWithin(value(convertible).price, european(convertible).price + 40 * hazard * annuity, STANDARD);
  }));

test("a put on one date is the larger of its price and the bond that is left", () =>
  forSeeds(30, (seed) => {
    const { drawn, days, day, date, after, priceOf } = withEvent(seed);
    const expected = priceOf((parity) => Math.max(after(parity), 102 + days.countedAccrued(day)));
    expectWithin(
      value(amend(drawn, { bond: { puts: [{ from: date, to: date, price: 102 }] } })).price,
      expected,
      STANDARD,
    );
  }));

test("a call on one date is the smaller of the called value and the bond that is left", () =>
  forSeeds(30, (seed) => {
    const { drawn, days, day, date, after, priceOf } = withEvent(seed);
    const expected = priceOf((parity) => Math.min(after(parity), Math.max(parity, 102 + days.accrued[day])));
    expectWithin(
      value(amend(drawn, { bond: { calls: [{ from: date, to: date, price: 102 }] } })).price,
      expected,
      STANDARD,
    );
  }));

test("one reset is the mean of the bond that the rule leaves", () =>
  forSeeds(30, (seed) => {
    const { drawn, date, after, priceOf } = withEvent(seed);
    const reset = { date, floor: 0.7, multiplier: 1.05 };
    const expected = priceOf((parity) => after((100 * parity) / resetPrice(reset, 100, 110, parity)));
    const bond = { resets: [reset], initialConversionPrice: 1.1 * drawn.bond.conversionPrice };
    expectWithin(value(amend(drawn, { bond })).price, expected, STANDARD);
  }));

test("a live soft call on a zero-coupon bond knocks out the holder's put, by the reflection principle", () =>
  forSeeds(40, (seed) => {
    const random = new Random(seed);
    const [years, volatility, rate] = [random.logBetween(0.05, 10), random.between(0.1, 0.8), random.between(0, 0.1)];
    const barrier = random.between(110, 160);
    const parity = barrier * (1 - random.logBetween(0.002, 0.6));
    const variance = volatility ** 2 * years;
    const put = (start) => {
      const forward = start * Math.exp(rate * years);
      return Math.exp(-rate * years) * (meanOfLarger(forward, 100, variance) - forward);
    };
    const image = (barrier / parity) ** ((2 * rate) / volatility ** 2 - 1) * put(barrier ** 2 / parity);
    const bond = { maturity: { years }, conversionPrice: 100, calls: [{ from: { years: 0 }, trigger: barrier / 100 }] };
    const { price } = value({ bond, market: { stockPrice: parity, volatility, rate } });
    expectWithin(price, parity + put(parity) - image, STANDARD);
  }));

test("the error falls at second order or faster as the grid is refined", () => {
  const contracts = Array.from({ length: 20 }, (_, seed) => drawContract(seed, PLAIN));
  const errorAt = (refinement) =>
    Math.hypot(...contracts.map((one) => value(one, { refinement }).price - european(one).price));
  // Four times the nodes and steps: sixteen times less at second order, and four at first. The floor is rounding.
  expect(errorAt(4)).toBeLessThan(Math.max(errorAt(1) / 10, 1e-6));
});
