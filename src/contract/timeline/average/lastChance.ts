import type { Averaging, Timeline } from "../../../engine/timeline";
import { resolveCoupons } from "../../coupons";
import type { Convertible } from "../../terms";
import { SAME_TIME } from "../../time";
import { conversionOf } from "../stated";

/** Converting just before the reset's own date, valued at `time`, if conversion is open then. */
export function lastChanceOf(
  time: number,
  date: number,
  convertible: Convertible,
  { discount, drift, variance, dividends }: Pick<Timeline, "discount" | "drift" | "variance" | "dividends">,
): Averaging["lastChance"] {
  const { bond, market } = convertible;
  const { from, to } = conversionOf(convertible);
  // A jump on the date itself comes after that day's coupon, and the date has a last chance of its own before that.
  if (Math.max(time, from) >= date - SAME_TIME || to < date - SAME_TIME) return undefined;
  const isBetween = (when: number): boolean => when > time + SAME_TIME && when < date - SAME_TIME;
  let shares = Math.exp(drift.between(time, date) - discount.between(time, date));
  let coupons = 0;
  for (const { time: exDate, fraction, cash } of dividends) if (isBetween(exDate)) shares *= 1 - fraction - cash / 100;
  for (const { end, amount } of resolveCoupons(bond, market.valuationDate).periods) {
    if (isBetween(end)) coupons += amount * Math.exp(-discount.between(time, end));
  }
  return { shares, coupons, variance: variance.between(time, date) };
}
