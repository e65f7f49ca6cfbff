/**
 * A count that today's closes have met outlasts a steep fall, so a path can be called on the first day with the stock
 * below the call price, which is then a put on the shares. The stand-ins choose the called paths by where they end,
 * which leaves out the very ones on which that put pays.
 */
import { closesUpTo, countCloses } from "../../contract/timeline/closes";
import { missesOf } from "../../contract/timeline/count/countingRule";
import { SKEWED_AWAY } from "../../engine/calledValue";
import { accruedAt } from "../../engine/cashFlows";
import { bivariateCdf, expectedExcess, normalCdf } from "../../engine/normal";
import type { Timeline } from "../../engine/timeline";
import type { Standing } from "./standing";

/** In deviations out of the money: where the put is worth under 0.0001 points. */
const OUT_OF_REACH = 4.2;
/** In deviations: about how far past the strike the paths end that give the put its worth. */
const PAST_STRIKE = 0.7;
/** A path that is not called has this share of the put too, beside its shortfall. It is set against simulations. */
const UNCALLED_SHARE = { plain: 0.25, withNotice: 0.5 };

/** Points by today's distance past the trigger. `growth` is the share of the grid's own put that has been added already. */
export function correctionForFall(
  { counted, count, opening: { threshold }, volatility }: Standing,
  timeline: Timeline,
  today: number,
): ((start: number, growth: number) => number) | undefined {
  const { window, sign, mayHold } = counted;
  const { rule, depth, opens, valuationDate } = count;
  if (sign < 0 || mayHold || depth > 0 || threshold === undefined) return undefined;
  const { notice, coupons, conversionFrom, conversionTo } = timeline;
  const paidAt = opens + notice;
  const callPrice = window.price + accruedAt(coupons, paidAt, "on");
  const strike = Math.log(callPrice / window.trigger) / volatility;
  const isInReach = strike < 0 && today - strike < OUT_OF_REACH * Math.sqrt(paidAt);
  if (!isInReach || conversionFrom > paidAt || conversionTo < paidAt) return undefined;
  const closes = closesUpTo(opens, Math.min(countCloses(opens, valuationDate), rule.closes), valuationDate);
  const deciding = closes.length - missesOf(rule);
  if (deciding < 0) return undefined;

  const drift = timeline.drift.total(paidAt) / paidAt / volatility - volatility / 2;
  const scale = callPrice * Math.exp(-timeline.discount.total(paidAt));
  /** The put over `life`, on the paths that are past `level` at `time`, or on all. */
  const put = (start: number, life: number, time = 0, level = -Infinity): number => {
    const chance = (trend: number): number => {
      const below = (strike - start - trend * life) / Math.sqrt(life);
      if (level === -Infinity) return normalCdf(below);
      const missed = (level - start - trend * time) / Math.sqrt(time);
      return normalCdf(below) - bivariateCdf(below, missed, Math.sqrt(Math.min(time / life, 1)));
    };
    const forward = Math.exp(volatility * (start - strike + (drift + volatility / 2) * life));
    return scale * (chance(drift) - forward * chance(drift + volatility));
  };
  // A typical stock price sets the fall, so that the correction is one smooth function of today's.
  const fall = (Math.sqrt(opens) / 3 - strike + PAST_STRIKE * Math.sqrt(paidAt)) / paidAt;
  const level = riseWithin(deciding, closes, fall) - riseWithin(missesOf(rule) - 1, closes, fall);
  const share = notice > 0 ? UNCALLED_SHARE.withNotice : UNCALLED_SHARE.plain;
  const unmoved = SKEWED_AWAY * opens;
  return (start, growth) => {
    const ofCalled = put(start, paidAt, closes[deciding], level) - (1 + growth) * put(start, paidAt, opens, threshold);
    // Under notice, the sure call that the shortfall is measured from has a put of its own.
    const ofSureCall = notice > 0 ? put(start + drift * unmoved, paidAt - unmoved) : 0;
    return (1 - share) * ofCalled + growth * (ofSureCall - share * put(start, paidAt));
  };
}

/**
 * The mean of the highest that a walk rises within `steps` closes, against a fall of `slope` a year (Spitzer). The close
 * that decides the count differs from the one in its place in time by one such rise before it and one after (Wendel).
 */
function riseWithin(steps: number, closes: readonly number[], slope: number): number {
  const apart = (closes[closes.length - 1] - closes[0]) / (closes.length - 1);
  let rise = 0;
  for (let i = 1; i <= steps; i++) rise += expectedExcess(-slope * i * apart, Math.sqrt(i * apart)) / i;
  return rise;
}
