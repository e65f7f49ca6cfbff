/** The terms of a counted put that its stand-ins price less well. */
import type { Cause } from "./doubt";
import type { Exposure } from "./exposure";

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

function putsLate(exposure: Exposure): number {
  const { from, to } = exposure.counted.window;
  const gain = overRedemption(exposure);
  if (gain === 0 || !paysToWait(exposure)) return 0;
  return gain * exposure.near(to) + (exposure.points * (exposure.later + exposure.past(from))) / 5;
}

function beatsRedemption(exposure: Exposure): number {
  return overRedemption(exposure) * exposure.near(exposure.counted.window.to);
}

function savesWaiting(exposure: Exposure): number {
  const { from, price } = exposure.counted.window;
  return exposure.atOpening * price * exposure.lostAfter(from);
}

export const PUT_CAUSES: readonly Cause[] = [
  { size: 0.04, stake: putsLate, because: "the coupon pays the holder to keep the count and put late" },
  { size: 0.0087, stake: beatsRedemption, because: "the put pays more than the bond does at maturity" },
  { size: 0.0004, stake: savesWaiting, because: "the spread is so wide that much turns on the closes just ahead" },
];
