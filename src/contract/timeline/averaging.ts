/**
 * A reset on the mean of several closes, kept on one grid. The mean of the closes to come is nearly lognormal, so it
 * is stood in for by the stock at the earlier time when the stock has the same variance, scaled to the same forward.
 * What is left over is the mean's covariance with the stock after that time, which the jump adds back.
 */
import type { ResetEvent, Timeline } from "../../engine/timeline";
import type { Convertible } from "../terms";
import { SAME_TIME } from "../time";
import { closesUpTo } from "./closes";

export type AveragingMarket = Pick<Timeline, "drift" | "variance" | "dividends">;

/** Keeps two resets apart and in order when their averaging periods overlap. */
const LEAST_GAP = 1e-5;

export function averageReset(
  reset: ResetEvent,
  days: number,
  notBefore: number,
  { bond, market }: Convertible,
  { drift, variance, dividends }: AveragingMarket,
): ResetEvent {
  const closes = closesUpTo(reset.time, days, market.valuationDate).filter((time) => time > SAME_TIME);
  const pastShare = 1 - closes.length / days;
  const known = (pastShare * (market.averageSoFar ?? market.stockPrice)) / bond.conversionPrice;
  if (closes.length === 0) return { ...reset, offset: reset.multiplier * known, multiplier: 0 };

  const inPeriod = dividends.filter(({ time }) => time > closes[0] && time <= reset.time + SAME_TIME);
  // The forward at each close, per unit of the first, and the cash that has left it by then.
  const forwardAt = (time: number): { growth: number; paid: number } => {
    let [growth, paid] = [Math.exp(drift.between(closes[0], time)), 0];
    for (const dividend of inPeriod) {
      if (dividend.time > time + SAME_TIME) break;
      growth *= 1 - dividend.fraction;
      paid += dividend.cash / 100;
    }
    return { growth, paid };
  };

  let [total, totalPaid, withStock, withItself] = [0, 0, 0, 0];
  for (let i = closes.length - 1; i >= 0; i--) {
    const { growth, paid } = forwardAt(closes[i]);
    const closeVariance = variance.between(closes[0], closes[i]);
    // Two closes share the variance of the earlier one.
    withItself += growth * (growth + 2 * total) * closeVariance;
    withStock += growth * closeVariance;
    total += growth;
    totalPaid += paid;
  }
  const meanVariance = withItself / (total * total);
  const matched = timeOfVariance(variance, closes, meanVariance);
  const time = Math.min(reset.time, Math.max(matched, notBefore + LEAST_GAP));
  const then = forwardAt(time);
  const perStock = total / (days * then.growth);
  return {
    ...reset,
    time,
    offset: reset.multiplier * (known + perStock * then.paid - totalPaid / days),
    multiplier: reset.multiplier * perStock,
    averaging: { resetTime: reset.time, covariance: withStock / total - meanVariance },
  };
}

/** The time at which the variance since the first close reaches `target`. */
function timeOfVariance(variance: Timeline["variance"], closes: readonly number[], target: number): number {
  const later = closes.findIndex((time) => variance.between(closes[0], time) >= target);
  if (later <= 0) return closes[0];
  const [from, to] = [closes[later - 1], closes[later]];
  return from + ((to - from) * (target - variance.between(closes[0], from))) / variance.between(from, to);
}
