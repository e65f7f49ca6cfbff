/** The terms of a counted call that its stand-ins price less well. */
import { isPastTrigger } from "../../../contract/timeline/count/counted";
import { yieldBetween } from "../../../engine/cashFlows";
import { INSTANT } from "../../../engine/timeline";
import type { Cause } from "./doubt";
import { bell, type Exposure } from "./exposure";

/** That a called holder takes cash and not shares, against the same at the call price. */
function nearPrice({ counted: { window }, timeline, deviation }: Exposure): number {
  const inNotice = timeline.variance.between(window.from, window.from + timeline.notice);
  return bell(Math.log(window.trigger / window.price), 0.7 * Math.sqrt(deviation ** 2 + inNotice));
}

/** A rule that forgives misses is held longer, so more turns on when the issuer uses it. */
function forgiving({ counted }: Exposure, otherwise: number): number {
  return counted.days < counted.closes ? 1 : otherwise;
}

function beforeConversion(exposure: Exposure): number {
  const { from, to } = exposure.counted.window;
  const opens = exposure.timeline.conversionFrom;
  return opens > from + INSTANT ? exposure.points * (exposure.metBy(Math.min(opens, to)) + exposure.past(from)) : 0;
}

export const CALL_CAUSES: readonly Cause[] = [
  {
    because: "the trigger is so near the call price",
    size: 0.0012,
    stake: (e) => e.points * nearPrice(e) * (e.later + (e.counted.window.from > 0 ? e.atOpening / 2 : 0)),
  },
  {
    because: "the count can outlast a fall to the call price",
    size: 0.004,
    stake: (e) => {
      const { from } = e.counted.window;
      const isRemembered = from > 0 && from < 1.5 * e.length && isPastTrigger(e.counted, e.path.parity);
      return isRemembered ? e.points * nearPrice(e) * e.atOpening : 0;
    },
  },
  {
    because: "the stock has a yield while the closes count",
    size: 0.022,
    stake: ({ counted: { window, isLoneDate }, timeline, length, atOpening }) =>
      (isLoneDate ? 6 : 1) * atOpening * window.trigger * yieldBetween(timeline, window.from, window.from + length),
  },
  {
    because: "the issuer may hold the count and wait, to save on the make-whole",
    size: 0.0023,
    stake: (e) => (e.timeline.makeWhole ? e.points * forgiving(e, 0.25) * e.atOpening : 0),
  },
  {
    because: "the issuer may call as a short count is about to break, for all the make-whole",
    size: 0.0006,
    stake: (e) => (e.timeline.makeWhole ? (e.points * (e.later + e.atOpening)) / Math.sqrt(e.counted.closes) : 0),
  },
  {
    because: "the issuer may wait for the make-whole to end",
    size: 0.012,
    stake: (e) => {
      const { from, to } = e.counted.window;
      const until = e.timeline.makeWhole?.until ?? Infinity;
      if (until < from || until >= to) return 0;
      const holdsFromOpening = e.atOpening * e.shareOf(e.timeline.variance.between(from, until));
      return e.points * forgiving(e, 0.5) * (holdsFromOpening + e.near(until) / 4);
    },
  },
  {
    because: "the issuer holds the count and waits for the cushion",
    size: 0.0006,
    stake: (e) => (e.counted.cushion > 0 ? e.points * (e.atOpening + e.later / 4) : 0),
  },
  {
    because: "the call opens before conversion does",
    size: 0.001,
    stake: (e) => beforeConversion(e) * (e.timeline.credit.stockRecovery > 0 ? 6 : e.counted.mayHold ? 1 : 0.3),
  },
  {
    because: "under TF the spread on the cash part can pay the issuer to wait",
    size: 0.025,
    stake: (e) => {
      const { credit, notice } = e.timeline;
      const cost = credit.cashSpread * (e.length / 2 + notice) * e.counted.window.trigger;
      return cost * (e.later + e.atOpening);
    },
  },
  {
    because: "the trigger is so near the redemption",
    size: 0.001,
    stake: (e) => {
      const { trigger, price } = e.counted.window;
      const { redemption } = e.timeline;
      return redemption > price
        ? e.points * e.later * bell(Math.max(0, Math.log(trigger / redemption)), e.deviation)
        : 0;
    },
  },
];
