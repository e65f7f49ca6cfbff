/** The terms of a counted put that its stand-ins price less well. */
import type { Cause } from "./doubt";
import { endsEarly } from "./events";
import type { Exposure } from "./exposure";
import { movedAt, movesStock, overDividends, overResets } from "./jumps";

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

function justHeld(exposure: Exposure): number {
  return exposure.interest * exposure.lengthShare * exposure.beside(1, 1 / 4);
}

function openBriefly(exposure: Exposure): number {
  const { from, to } = exposure.counted.window;
  if (!endsEarly(exposure)) return 0;
  return exposure.putGain * exposure.lengthShare * exposure.near(to) * exposure.isSoon(to - from);
}

function resetSoon(exposure: Exposure): number {
  const chance = overResets(exposure, (jump, { time }) => movedAt(exposure, time, jump) * exposure.isSoon(time));
  return chance > 0 ? (chance * exposure.putGain) / Math.sqrt(exposure.counted.days) : 0;
}

function resetBreaksCount(exposure: Exposure): number {
  return exposure.interest * exposure.lengthShare * movesStock(exposure, -1);
}

function dividendHelpsCount(exposure: Exposure): number {
  const { interest, lengthShare, deviation } = exposure;
  return (
    interest *
    overDividends(exposure, (fall, time) => Math.min(1, fall / deviation) * (lengthShare + 2 * exposure.isSoon(time)))
  );
}

export const PUT_CAUSES: readonly Cause[] = [
  { size: 0.051, stake: putsLate, because: "the coupon pays the holder to keep the count and put late" },
  { size: 0.011, stake: beatsRedemption, because: "the put pays more than the bond does at maturity" },
  { size: 0.00016, stake: savesWaiting, because: "the spread is so wide that much turns on the closes just ahead" },
  { size: 0.025, stake: justHeld, because: "the count is only just held, and the holder may risk it by waiting" },
  { size: 0.011, stake: openBriefly, because: "the put is open so briefly" },
  { size: 0.016, stake: resetSoon, because: "a reset comes while today's closes count toward the put" },
  { size: 0.034, stake: resetBreaksCount, because: "a reset can break the count and cost the holder the put" },
  { size: 0.047, stake: dividendHelpsCount, because: "a dividend takes the stock toward the put's trigger" },
];
