import type { CouponPeriod, DividendEvent, Timeline, Window } from "./timeline";
import { INSTANT } from "./timeline";

/** A date has three sides: the last moment before its payments, the date itself, and the first moment after it. */
export type Side = "before" | "on" | "after";

/** A time that is safely before or after the payments made at `time`. */
export function beside(time: number, side: Side): number {
  return side === "before" ? time - 2 * INSTANT : time + 2 * INSTANT;
}

/** Whether a right whose trigger is met at `time` has to wait for its window's first day, and is used on that. */
export function awaitsOpening({ delay, earliest = 0 }: Window, time: number, side: Side): boolean {
  return beside(time + delay, side) < earliest;
}

/** The index of the first coupon paid after `time`. */
export function firstCouponAfter(coupons: readonly CouponPeriod[], time: number): number {
  let low = 0;
  let high = coupons.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (coupons[middle].end <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Interest accrued linearly in time. */
export function accruedAt(coupons: readonly CouponPeriod[], time: number, side: Side): number {
  const index = firstCouponAfter(coupons, beside(time, side));
  if (index === coupons.length) return 0;
  const { start, end, amount } = coupons[index];
  return time > start ? (amount * (time - start)) / (end - start) : 0;
}

/** Points a year, just after today. */
export function accrualRate(coupons: readonly CouponPeriod[]): number {
  if (coupons.length === 0 || coupons[0].start > INSTANT) return 0;
  return coupons[0].amount / (coupons[0].end - coupons[0].start);
}

/** What a point of cash due at `to` is worth at `from`. */
export function cashDiscount({ discount, credit }: Timeline, from: number, to: number): number {
  return Math.exp(-discount.between(from, to) - credit.cashSpread * (to - from));
}

/** The value at `time` of the coupons paid after `from` and up to `to`. */
export function couponValue(timeline: Timeline, time: number, from: number, to: number): number {
  const { coupons } = timeline;
  let total = 0;
  for (let i = firstCouponAfter(coupons, from); i < coupons.length && coupons[i].end <= to; i++) {
    total += coupons[i].amount * cashDiscount(timeline, time, coupons[i].end);
  }
  return total;
}

/** The continuous yield, borrow cost included, summed from `from` to `to`: what a holder loses by not converting. */
export function yieldBetween(
  { discount, drift, credit }: Pick<Timeline, "discount" | "drift" | "credit">,
  from: number,
  to: number,
): number {
  const total =
    discount.between(from, to) - drift.between(from, to) - credit.hazard * credit.stockRecovery * (to - from);
  return Math.abs(total) < 1e-13 ? 0 : total;
}

/** What a dividend takes off the log of the stock. */
export function fallOf({ fraction, cash }: DividendEvent, parity: number): number {
  return -Math.log(Math.max(1 - fraction - cash / parity, 0.01));
}
