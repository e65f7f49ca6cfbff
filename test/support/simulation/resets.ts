import type { Convertible, Reset } from "../../../src/contract/terms";
import { isWeekday } from "../calendar";
import { finalCash, hasPlainCredit, integral, layOutDays, resetPrice, type Days } from "../model/days";
import { meanOfLarger } from "../model/formulas";
import { Random } from "../random";
import { brownianBridge, drawShifts, fillNormals } from "./bridge";
import { estimate, type Estimate } from "./estimate";

const BATCHES = 24;

/** The days whose closes a reset averages, ascending. Some may be past. */
export function closesOf(days: Days, day: number, reset: Reset): number[] {
  const count = "conversionPrice" in reset ? 1 : (reset.averageDays ?? 1);
  if (count === 1) return [day];
  const closes: number[] = [];
  for (let close = day; closes.length < count; close--) if (isWeekday(days.today + close)) closes.unshift(close);
  return closes;
}

export function mayRise(reset: Reset): boolean {
  return !("conversionPrice" in reset) && (reset.cap ?? 1) !== 1;
}

function assertNoChoices(days: Days): void {
  const { calls, puts, conversion, maturity, dividends, resets } = days;
  const { market } = days.convertible;
  const upward = [...resets.values()].slice(0, -1).some(mayRise);
  const paysOut = dividends.size > 0 || market.dividendYield || market.borrowCost;
  const mayConvertEarly = (upward || paysOut) && conversion.from < maturity;
  if (calls.length + puts.length > 0 || mayConvertEarly || !hasPlainCredit(days) || conversion.to < maturity) {
    throw new Error("The simulation of resets needs a bond that is held to its last reset, without recovery.");
  }
}

/** The days that a path must visit, from today, and the order of their importance. */
function planVisits(days: Days, periods: readonly number[][]): { visits: number[]; order: number[] } {
  const future = periods.map((closes) => closes.filter((close) => close > 0)).filter((closes) => closes.length > 0);
  const at = (share: number): number[] => future.map((closes) => closes[Math.round(share * (closes.length - 1))]);
  const landmarks = [1, 0, 0.5, 0.75, 0.25].flatMap(at);
  const ranked = [...new Set([...landmarks, ...days.dividends.keys(), ...days.resets.keys(), ...future.flat()])];
  const visits = [0, ...ranked].sort((left, right) => left - right);
  return { visits, order: ranked.map((day) => visits.indexOf(day)) };
}

/**
 * Prices a resettable bond by applying the reset rule, averages included, to simulated closes. After the last
 * reset or dividend the bond is cash plus a European call, which is taken in closed form. The holder converts just
 * before the last reset where that is worth more.
 */
export function simulateResets(convertible: Convertible, paths: number, seed = 1): Estimate {
  const days = layOutDays(convertible);
  assertNoChoices(days);
  const { bond, market } = convertible;
  const { maturity } = days;
  const periods = new Map([...days.resets].map(([day, reset]) => [day, closesOf(days, day, reset)]));
  const { visits, order } = planVisits(days, [...periods.values()]);
  const variances = visits.map((day) => integral(days.variance, 0, day));
  const steps = visits.map((day, index) => {
    const before = visits[index - 1] ?? 0;
    const trend = integral(days.drift, before, day) + integral(days.variance, before, day) / 2;
    const closes = periods.get(day)?.map((close) => visits.indexOf(Math.max(close, 0))) ?? [];
    return { trend, closes, dividend: days.dividends.get(day), reset: days.resets.get(day) };
  });

  const last = visits.length - 1;
  const growth = Math.exp(integral(days.drift, visits[last], maturity));
  const varianceLeft = integral(days.variance, visits[last], maturity);
  const discountTo = (day: number): number => Math.exp(-integral(days.discount, 0, day));
  const coupons = days.coupon.reduce(
    (sum, paid, day) => (paid && day < maturity ? sum + paid * discountTo(day) : sum),
    0,
  );
  const cash = finalCash(days);
  const lastDay = visits[last];
  const forfeited = days.coupon.reduce(
    (sum, paid, day) => (paid && day >= lastDay && day < maturity ? sum + paid * discountTo(day) : sum),
    0,
  );
  const [toLastDay, toMaturity] = [lastDay, maturity].map(discountTo);
  const initial = bond.initialConversionPrice ?? bond.conversionPrice;

  // Index 0 stands for every close up to today.
  const closed = new Float64Array(visits.length).fill(market.averageSoFar ?? market.stockPrice);
  const brownian = new Float64Array(visits.length);
  const payoff = (sign: number): number => {
    let stock = market.stockPrice;
    let conversionPrice = bond.conversionPrice;
    let parityBefore = 0;
    for (let index = 1; index <= last; index++) {
      const { trend, closes, dividend, reset } = steps[index];
      stock *= Math.exp(trend + sign * (brownian[index] - brownian[index - 1]));
      if (dividend) stock = Math.max(stock * (1 - dividend.percent) - dividend.amount, 0);
      closed[index] = stock;
      if (!reset) continue;
      const mean = closes.reduce((sum, close) => sum + closed[close], 0) / closes.length;
      parityBefore = days.conversion.from < lastDay ? (100 * stock) / conversionPrice : 0;
      conversionPrice = resetPrice(reset, conversionPrice, initial, mean);
    }
    const forward = stock && (100 * stock * growth) / conversionPrice;
    // Paths drift as if the share were the unit of account, in which the option's payoff is bounded.
    const weight = Math.exp(-sign * brownian[last] - variances[last] / 2);
    const converted = (parityBefore * toLastDay - forfeited) / toMaturity;
    return cash + weight * (Math.max(meanOfLarger(forward, cash, varianceLeft), converted) - cash);
  };

  const random = new Random(seed, "resets");
  const build = brownianBridge(variances, order);
  const normals = new Float64Array(order.length);
  const pairs = Math.ceil(paths / BATCHES / 2);
  const batches = new Float64Array(BATCHES).map(() => {
    const shifts = drawShifts(random);
    let sum = 0;
    for (let pair = 0; pair < pairs; pair++) {
      fillNormals(normals, pair, shifts, random);
      build(normals, brownian);
      sum += payoff(1) + payoff(-1);
    }
    return coupons + (toMaturity * sum) / (2 * pairs) - days.countedAccrued(0);
  });
  return estimate(batches);
}
