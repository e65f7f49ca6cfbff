/** The events beside which a count's stand-ins, for a call or a put, are further off. */
import { closesSoon } from "../../../contract/timeline/count/counted";
import { cashDiscount, fallOf } from "../../../engine/cashFlows";
import { dividendsBetween } from "../../../engine/notice/period";
import { levelAfter } from "../../../engine/resetJump";
import { INSTANT, type ResetEvent } from "../../../engine/timeline";
import type { Cause } from "./doubt";
import { bell, type Exposure, lostAfter } from "./exposure";

/** The sum of `stake` over the dividends that come while closes count. */
function overDividends(e: Exposure, stake: (fall: number, time: number) => number): number {
  const { from, to, trigger } = e.counted.window;
  return dividendsBetween(e.timeline, from - e.length, to + INSTANT).reduce((sum, dividend) => {
    const fall = fallOf(dividend, trigger);
    return sum + e.across(dividend.time, -fall) * stake(fall, dividend.time);
  }, 0);
}

/** The same for resets, each with its jump in the log of a parity that is on the trigger. */
function overResets(e: Exposure, stake: (jump: number, reset: ResetEvent) => number): number {
  return e.timeline.resets.reduce((sum, reset) => {
    if (!e.countsAt(reset.time)) return sum;
    const level = e.path.levelAt(reset.time);
    const jump = Math.log(level / levelAfter(reset, level, (e.counted.window.trigger * level) / 100));
    return sum + e.points * stake(jump, reset);
  }, 0);
}

function ofJump(e: Exposure, jump: number, time: number): number {
  return e.across(time, jump) * Math.min(1, Math.abs(jump) / e.deviation);
}

/** What the other side gains by ending the bond inside the count's delay. */
function forestalledBy({ counted: { window, sign }, timeline, length }: Exposure): number {
  const paid = sign > 0 ? Math.max(window.trigger, window.price) : window.price;
  return (sign > 0 ? timeline.puts : timeline.calls).reduce((most, { from, to, trigger, price, delay }) => {
    const isInReach =
      delay === 0 && sign * (trigger - window.trigger) > 0 && from < window.to && to > window.from - length;
    // A notice period lets the issuer pay later, which forestalls a put at any price near its own.
    const later = sign < 0 ? price * (1 - cashDiscount(timeline, 0, timeline.notice)) : 0;
    return isInReach ? Math.max(most, sign * (price - paid) + later) : most;
  }, 0);
}

export const EVENT_CAUSES: readonly Cause[] = [
  {
    because: "a dividend comes while the closes count",
    size: 0.006,
    stake: (e) => {
      const { window, sign } = e.counted;
      const weight = (time: number): number => (sign < 0 ? 0.5 : time < window.from + INSTANT ? 2.5 : 1);
      return overDividends(e, (fall, time) => weight(time) * window.trigger * Math.min(fall, e.deviation));
    },
  },
  {
    because: "a dividend is so large",
    size: 0.007,
    stake: (e) => overDividends(e, (fall) => e.points * Math.min(1, (fall / e.deviation) ** 2)),
  },
  {
    because: "a reset moves the stock toward the trigger's side",
    size: 0.01,
    stake: (e) => overResets(e, (jump, { time }) => (e.counted.sign * jump > 0 ? ofJump(e, jump, time) : 0)),
  },
  {
    because: "a reset can break the count",
    size: 0.002,
    stake: (e) => overResets(e, (jump, { time }) => (e.counted.sign * jump < 0 ? ofJump(e, jump, time) : 0)),
  },
  {
    because: "the issuer may hold the count for a reset that raises the conversion price",
    size: 0.003,
    stake: (e) =>
      overResets(e, (jump, { time }) => {
        const isFirst = time < e.counted.window.from + e.length;
        return e.counted.sign > 0 && jump < 0 ? e.near(time) + (isFirst ? e.past(time) : 0) : 0;
      }),
  },
  {
    because: "a reset leaves the stock near the trigger",
    size: 0.0009,
    stake: (e) =>
      overResets(e, (_, { time, multiplier, offset }) => {
        if (e.counted.sign < 0 || multiplier === 0 || offset > 0) return 0;
        const short = Math.max(0, Math.log((e.counted.window.trigger * multiplier) / 100));
        return bell(short, e.deviation / 2) * (1 - e.past(time));
      }),
  },
  {
    because: "the window closes with so much of the bond's life at stake",
    size: 0.00045,
    stake: (e) => {
      const { window, isLoneDate, runsUntil, cushion, sign } = e.counted;
      const { maturity, notice, makeWhole, dividends } = e.timeline;
      if (isLoneDate || runsUntil > window.to + INSTANT || window.to > maturity - notice - INSTANT) return 0;
      const isPlain =
        sign > 0 && notice + cushion === 0 && !makeWhole && !dividends.some(({ time }) => e.countsAt(time));
      const rest = Math.min(1, Math.sqrt(e.timeline.variance.between(window.to, maturity))) + lostAfter(e, window.to);
      return window.trigger * rest * e.near(window.to) * (isPlain ? 0.25 : 1);
    },
  },
  {
    because: "another window with a count is open so briefly",
    size: 0.0017,
    stake: ({ counted, timeline, points, atOpening }) => {
      const others = timeline.counted.filter((other) => other !== counted && other.sign === counted.sign);
      return others.some((other) => closesSoon({ ...other, runsUntil: 0 })) ? points * atOpening : 0;
    },
  },
  {
    because: "the other side can end the bond on better terms while the closes count",
    size: 0.012,
    stake: (e) => {
      const { makeWhole, credit } = e.timeline;
      return forestalledBy(e) * (e.later + e.past(e.counted.window.from)) * (makeWhole || credit.cashSpread ? 20 : 1);
    },
  },
  {
    because: "conversion ends while the window is open",
    size: 0.003,
    stake: (e) => {
      const { from, to } = e.counted.window;
      const { conversionTo, maturity } = e.timeline;
      if (conversionTo > Math.min(to + e.length, maturity - INSTANT)) return 0;
      const rest = Math.sqrt(e.timeline.variance.between(Math.max(0, conversionTo), maturity));
      return e.counted.window.trigger * Math.min(1, rest) * e.near(Math.max(from, conversionTo));
    },
  },
  {
    because: "volatility changes while the closes count",
    size: 0.0025,
    stake: (e) => {
      const { knots, values } = e.timeline.variance;
      const changeAt = (knot: number, i: number): number =>
        e.countsAt(knot) ? Math.min(1, Math.abs(Math.log(values[i + 1] / values[i]))) * e.near(knot) : 0;
      return e.points * Math.max(0, ...knots.map(changeAt));
    },
  },
];
