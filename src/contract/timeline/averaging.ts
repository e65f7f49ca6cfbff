/**
 * A reset on the mean of several closes, kept on one grid. The mean of the closes to come is nearly lognormal, so it
 * is stood in for by the stock at the earlier time when the stock has the same variance, scaled to the same forward.
 * What is left over is the mean's covariance with the stock after that time, and its skew, which the jump adds back.
 */
import { needsCount } from "../../engine/count/rights";
import type { Averaging, ResetEvent, Timeline, Window } from "../../engine/timeline";
import { resolveCoupons } from "../coupons";
import type { Convertible } from "../terms";
import { SAME_TIME, yearsTo } from "../time";
import { closesUpTo } from "./closes";

export type AveragingMarket = Pick<Timeline, "discount" | "drift" | "variance" | "dividends" | "calls" | "makeWhole">;

/** Keeps two resets apart and in order when their averaging periods overlap. */
const LEAST_GAP = 1e-5;
/** Keeps a square finite at the highest volatilities. */
const MOST_VARIANCE = 100;
/** A reset leaves parity near 100, and a call beyond either of these seldom binds there. */
const [HIGHEST_TRIGGER, HIGHEST_PRICE] = [105, 120];

export function averageReset(
  reset: ResetEvent,
  days: number,
  notBefore: number,
  convertible: Convertible,
  dynamics: AveragingMarket,
): ResetEvent {
  const { bond, market } = convertible;
  const { drift, variance, dividends } = dynamics;
  const closes = closesUpTo(reset.time, days, market.valuationDate).filter((time) => time > SAME_TIME);
  const pastShare = 1 - closes.length / days;
  const fromPast = (reset.multiplier * pastShare * (market.averageSoFar ?? market.stockPrice)) / bond.conversionPrice;
  if (closes.length === 0) return { ...reset, offset: fromPast, multiplier: 0, fromPast };

  const inPeriod = dividends.filter(({ time }) => time > closes[0] && time <= reset.time + SAME_TIME);
  // The forward at each close, per unit of the first, and the cash that has left it by then.
  const forwardAt = (time: number): { growth: number; paid: number } => {
    let growth = Math.exp(drift.between(closes[0], time));
    let paid = 0;
    for (const dividend of inPeriod) {
      if (dividend.time > time + SAME_TIME) break;
      growth *= 1 - dividend.fraction;
      paid += dividend.cash / 100;
    }
    return { growth, paid };
  };

  const [growths, variances]: number[][] = [[], []];
  let [total, totalPaid] = [0, 0];
  for (const close of closes) {
    const { growth, paid } = forwardAt(close);
    growths.push(growth);
    variances.push(variance.between(closes[0], close));
    total += growth;
    totalPaid += paid;
  }
  const moments = momentsOf(growths, total, variances);
  const matched = timeOfVariance(closes, variances, moments.variance);
  const early = Math.min(reset.time, Math.max(matched, notBefore + LEAST_GAP));
  const calls = dynamics.calls.filter(
    (call) => !needsCount(call) && call.from < reset.time - SAME_TIME && call.to > early,
  );
  const isCallable = calls.some((call) => canForestall(call, reset));
  // A make-whole takes most of the gain from such a call.
  const isForestalled = isCallable && (dynamics.makeWhole?.until ?? 0) <= early;
  const time = isForestalled ? reset.time : early;
  const then = forwardAt(time);
  const perStock = total / (days * then.growth);
  const offset = fromPast + reset.multiplier * (perStock * then.paid - totalPaid / days);
  const standIn = {
    ...reset,
    time,
    offset,
    // A cash dividend to come must not take the price to nothing where the stock is all but gone.
    floorLevel: Math.max(reset.floorLevel, -offset),
    multiplier: reset.multiplier * perStock,
    fromPast,
    isCallable,
  };
  if (isForestalled) return standIn;
  const averaging = {
    covariance: moments.covariance,
    skew: moments.skew,
    barrier: Math.min(...calls.map(({ trigger, price }) => Math.max(trigger, price))),
    gathered: Math.max(variance.between(notBefore, time), moments.variance),
    lastChance: reset.cap > 1 ? lastChanceOf(time, reset.time, convertible, dynamics) : undefined,
  };
  return { ...standIn, averaging };
}

/**
 * Whether the issuer can call inside the period to forestall the reset. An earlier stand-in would take that choice
 * away, which costs more than the average is worth, so the stock on the reset's own date stands in.
 */
function canForestall({ trigger, price }: Window, { multiplier }: ResetEvent): boolean {
  return trigger * multiplier <= HIGHEST_TRIGGER && price <= HIGHEST_PRICE;
}

/** Of the mean of closes with these forwards, which sum to `total`, and these variances since the first: see `Averaging`. */
function momentsOf(
  forwards: readonly number[],
  total: number,
  variances: readonly number[],
): { variance: number; covariance: number; skew: number } {
  let later = 1;
  let [withEarlier, square, withMean, withMeanSquared] = [0, 0, 0, 0];
  for (let i = 0; i < forwards.length; i++) {
    const weight = forwards[i] / total;
    // Two closes share the variance of the earlier one.
    const shared = withEarlier + later * variances[i];
    square += weight * (2 * later - weight) * Math.exp(Math.min(variances[i], MOST_VARIANCE));
    withMean += weight * shared;
    withMeanSquared += weight * shared * shared;
    withEarlier += weight * variances[i];
    later -= weight;
  }
  const skew = 3 * (withMeanSquared - withMean * withMean);
  return { variance: Math.max(0, Math.log(square)), covariance: Math.max(0, withEarlier - withMean), skew };
}

/** Converting just before the reset's own date, valued at `time`, if conversion is open then. */
function lastChanceOf(
  time: number,
  date: number,
  { bond, market }: Convertible,
  { discount, drift, variance, dividends }: AveragingMarket,
): Averaging["lastChance"] {
  const { conversionStart, conversionEnd } = bond;
  if (conversionStart && yearsTo(conversionStart, market.valuationDate) >= date - SAME_TIME) return undefined;
  if (conversionEnd && yearsTo(conversionEnd, market.valuationDate) < date - SAME_TIME) return undefined;
  const isBetween = (when: number): boolean => when > time + SAME_TIME && when < date - SAME_TIME;
  let shares = Math.exp(drift.between(time, date) - discount.between(time, date));
  let coupons = 0;
  for (const { time: exDate, fraction, cash } of dividends) if (isBetween(exDate)) shares *= 1 - fraction - cash / 100;
  for (const { end, amount } of resolveCoupons(bond, market.valuationDate).periods) {
    if (isBetween(end)) coupons += amount * Math.exp(-discount.between(time, end));
  }
  return { shares, coupons, variance: variance.between(time, date) };
}

/** The time at which the variance since the first close reaches `target`. */
function timeOfVariance(closes: readonly number[], variances: readonly number[], target: number): number {
  const later = variances.findIndex((variance) => variance >= target);
  if (later <= 0) return closes[0];
  const share = (target - variances[later - 1]) / (variances[later] - variances[later - 1]);
  return closes[later - 1] + share * (closes[later] - closes[later - 1]);
}
