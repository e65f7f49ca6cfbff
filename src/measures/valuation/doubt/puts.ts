/** The terms of a counted put that its stand-ins price less well. */
import type { Cause } from "./doubt";
import { type Exposure, lostAfter } from "./exposure";

/** What the put pays beyond the bond's own end, which is at stake where the holder waits. */
function overRedemption({ counted: { window, isLoneDate }, timeline }: Exposure): number {
  return isLoneDate ? 0 : Math.max(0, window.price - (timeline.mandatory ? window.trigger : timeline.redemption));
}

/** Whether a coupon beats the interest on the put's price. */
function paysToWait({ counted: { window }, timeline: { coupons, discount, credit } }: Exposure): boolean {
  return coupons.some(({ start, end, amount }) => {
    const interest = window.price * (discount.at(Math.max(start, 0)) + credit.cashSpread) * (end - start);
    return end > window.from && start < window.to && amount > interest;
  });
}

export const PUT_CAUSES: readonly Cause[] = [
  {
    because: "the coupon pays the holder to keep the count and put late",
    size: 0.04,
    stake: (e) => {
      const { from, to } = e.counted.window;
      const gain = overRedemption(e);
      return gain > 0 && paysToWait(e) ? gain * e.near(to) + (e.points * (e.later + e.past(from))) / 5 : 0;
    },
  },
  {
    because: "the put pays more than the bond does at maturity",
    size: 0.0087,
    stake: (e) => overRedemption(e) * e.near(e.counted.window.to),
  },
  {
    because: "the spread is so wide that much turns on the closes just ahead",
    size: 0.0004,
    stake: (e) => e.atOpening * e.counted.window.price * lostAfter(e, e.counted.window.from),
  },
];
