/** The terms of a counted call that its stand-ins price less well. */
import { isPastTrigger } from "../../../contract/timeline/count/counted";
import { yieldBetween } from "../../../engine/cashFlows";
import { INSTANT } from "../../../engine/timeline";
import type { Cause } from "./doubt";
import { bell, type Exposure } from "./exposure";
import { overDividends, overResets } from "./jumps";

/** How readily a called holder takes cash and not shares, as a share of the same at the call price. */
function takesCash({ counted: { window }, timeline, deviation }: Exposure): number {
  const inNotice = timeline.variance.between(window.from, window.from + timeline.notice);
  return bell(Math.log(window.trigger / window.price), 0.7 * Math.sqrt(deviation ** 2 + inNotice));
}

function nearPrice(exposure: Exposure): number {
  const { counted, points, later, atOpening } = exposure;
  return points * takesCash(exposure) * (later + (counted.window.from > 0 ? atOpening / 2 : 0));
}

function fallsBack(exposure: Exposure): number {
  const { counted, path, length, points, atOpening } = exposure;
  const { from } = counted.window;
  const isRemembered = from > 0 && from < 1.5 * length && isPastTrigger(counted, path.parity);
  return isRemembered ? points * takesCash(exposure) * atOpening : 0;
}

function yields({ counted: { window, isLoneDate }, timeline, length, atOpening }: Exposure): number {
  return (isLoneDate ? 6 : 1) * atOpening * window.trigger * yieldBetween(timeline, window.from, window.from + length);
}

/** A rule that forgives misses is held longer, so more turns on when the issuer uses it. */
function heldAtOpening({ counted, timeline, points, atOpening }: Exposure): number {
  return timeline.makeWhole ? points * (counted.days < counted.closes ? 1 : 0.25) * atOpening : 0;
}

function soonLost({ counted, timeline, points, later, atOpening }: Exposure): number {
  return timeline.makeWhole ? (points * (later + atOpening)) / Math.sqrt(counted.closes) : 0;
}

function outlastsMakeWhole(exposure: Exposure): number {
  const { counted, timeline, points, atOpening } = exposure;
  const { from, to } = counted.window;
  const until = timeline.makeWhole?.until ?? Infinity;
  if (until < from || until >= to) return 0;
  const heldThroughout = atOpening * exposure.shareOf(timeline.variance.between(from, until));
  return points * (counted.days < counted.closes ? 1 : 0.5) * (heldThroughout + exposure.near(until) / 4);
}

function cushioned({ counted, points, later, atOpening }: Exposure): number {
  return counted.cushion > 0 ? points * (atOpening + later / 4) : 0;
}

function opensAtCushion(exposure: Exposure): number {
  const { window, cushion } = exposure.counted;
  const opensSoon = window.from > 0 && window.from < exposure.length / 4;
  return cushion > 0 && opensSoon ? exposure.points * exposure.near(window.from, -Math.log1p(cushion)) : 0;
}

/** Until then a default takes the shares from the holder, which is a further reason to wait. */
function beforeConversion(exposure: Exposure): number {
  const { counted, timeline, points } = exposure;
  const { from, to } = counted.window;
  const opens = timeline.conversionFrom;
  if (opens <= from + INSTANT) return 0;
  const weight = timeline.credit.stockRecovery > 0 ? 6 : counted.mayHold ? 1 : 0.3;
  return weight * points * (exposure.metBy(Math.min(opens, to)) + exposure.past(from));
}

function cashBearsSpread({ counted, timeline: { credit, notice }, length, later, atOpening }: Exposure): number {
  return credit.cashSpread * (length / 2 + notice) * counted.window.trigger * (later + atOpening);
}

function nearRedemption({ counted: { window }, timeline: { redemption }, points, later, deviation }: Exposure): number {
  const distance = Math.max(0, Math.log(window.trigger / redemption));
  return redemption > window.price ? points * later * bell(distance, deviation) : 0;
}

/** The holder weighs the coming coupon against the yield for as long as the count is held. */
function convertsWhileHeld(exposure: Exposure): number {
  const {
    counted: { window },
    timeline,
    length,
    lengthShare,
    accrual,
  } = exposure;
  const paid = window.trigger * yieldBetween(timeline, window.from, window.from + length);
  return paid > 0 ? Math.min(paid, Math.sqrt(paid * accrual)) * lengthShare * exposure.past(window.from) : 0;
}

function justHeld(exposure: Exposure): number {
  return exposure.pointsInCash * exposure.lengthShare * exposure.beside(1, 1 / 4);
}

function shortOfCushionedTrigger(exposure: Exposure): number {
  return exposure.counted.cushion > 0 ? exposure.pointsInCash * exposure.beside(-1, 1 / 3) : 0;
}

function heldBelowCushion(exposure: Exposure): number {
  const { window, cushion } = exposure.counted;
  return cushion > 0 ? window.price * exposure.lostAfter(window.from) * exposure.past(window.from) : 0;
}

/** Of a point that a called holder would take in cash, against one of the coupon. */
const CASH_WEIGHT = 1 / 30;

function dividendSoon(exposure: Exposure): number {
  const chance = overDividends(
    exposure,
    (fall, time) => Math.min(1, fall / exposure.deviation) * exposure.isSoon(time),
  );
  if (chance === 0) return 0;
  const { accrual, lengthShare, pointsInCash, counted } = exposure;
  return chance * Math.hypot(accrual * lengthShare, (CASH_WEIGHT * pointsInCash) / Math.sqrt(counted.days));
}

function resetNearPrice(exposure: Exposure): number {
  return exposure.pointsInCash * overResets(exposure, (_, { time }) => exposure.near(time));
}

export const CALL_CAUSES: readonly Cause[] = [
  { size: 0.00087, stake: nearPrice, because: "the trigger is so near the call price" },
  { size: 0.0011, stake: fallsBack, because: "the count can outlast a fall to the call price" },
  { size: 0.0074, stake: yields, because: "the stock has a yield while the closes count" },
  { size: 0.002, stake: heldAtOpening, because: "the issuer may hold the count and wait, to save on the make-whole" },
  { size: 0.00022, stake: soonLost, because: "the issuer may pay the make-whole rather than lose a short count" },
  { size: 0.008, stake: outlastsMakeWhole, because: "the issuer may wait for the make-whole to end" },
  { size: 0.00018, stake: cushioned, because: "the issuer holds the count and waits for the cushion" },
  { size: 0.00053, stake: opensAtCushion, because: "the window is about to open with the stock near the cushion" },
  { size: 0.0017, stake: beforeConversion, because: "the call opens before conversion does" },
  { size: 0.012, stake: cashBearsSpread, because: "under TF the spread on the cash part can pay the issuer to wait" },
  { size: 0.001, stake: nearRedemption, because: "the trigger is so near the redemption" },
  { size: 0.11, stake: convertsWhileHeld, because: "the holder weighs the coupon against the stock's yield" },
  { size: 0.005, stake: justHeld, because: "the count is only just held, with the trigger near the call price" },
  { size: 0.002, stake: shortOfCushionedTrigger, because: "the stock is just short of a trigger with a cushion" },
  { size: 0.0014, stake: heldBelowCushion, because: "the stock can fall back while the issuer waits for the cushion" },
  { size: 1.8, stake: dividendSoon, because: "a dividend comes while today's closes count" },
  { size: 0.002, stake: resetNearPrice, because: "a reset comes while closes count near the call price" },
];
