/** The other dates and rights beside which a count's stand-ins, for a call or a put, are further off. */
import { closesSoon } from "../../../contract/timeline/count/counted";
import { cashDiscount } from "../../../engine/cashFlows";
import { INSTANT } from "../../../engine/timeline";
import type { Cause } from "./doubt";
import type { Exposure } from "./exposure";

/** The stand-ins' tables are made for windows of up to this many closes, and scaled beyond. */
const LONGEST_TABULATED = 30;

function longWindow({ counted, points, later, atOpening }: Exposure): number {
  const times = counted.closes / LONGEST_TABULATED;
  return points * (later + atOpening) * Math.min(Math.max(1, times / 2), 2 * Math.max(0, times - 1));
}

/** Whether the window ends before the bond does, and no later row carries it on. */
export function endsEarly({ counted: { window, runsUntil }, timeline: { maturity, notice } }: Exposure): boolean {
  return runsUntil <= window.to + INSTANT && window.to <= maturity - notice - INSTANT;
}

function closesEarly(exposure: Exposure): number {
  const { window, isLoneDate, cushion, sign, days } = exposure.counted;
  const { notice, makeWhole, dividends } = exposure.timeline;
  const { to, trigger } = window;
  if (isLoneDate || !endsEarly(exposure)) return 0;
  const isPlain =
    sign > 0 && notice + cushion === 0 && !makeWhole && !dividends.some(({ time }) => exposure.countsAt(time));
  // The last close of a very short count decides nearly alone, which a touch stands in for less well.
  const weight = Math.max(isPlain ? 0.25 : 1, 2 / days);
  return weight * trigger * (exposure.deviationAfter(to) + exposure.lostAfter(to)) * exposure.near(to);
}

function besideBriefWindow({ counted, timeline, points, atOpening }: Exposure): number {
  const others = timeline.counted.filter((other) => other !== counted && other.sign === counted.sign);
  return others.some((other) => closesSoon({ ...other, runsUntil: 0 })) ? points * atOpening : 0;
}

/** By what the other side gains from ending the bond inside the count's delay. */
function forestalled(exposure: Exposure): number {
  const { counted, timeline, length, later } = exposure;
  const { window, sign } = counted;
  const paid = sign > 0 ? Math.max(window.trigger, window.price) : window.price;
  // A notice period lets the issuer pay later, which is a gain too.
  const deferred = sign < 0 ? 1 - cashDiscount(timeline, 0, timeline.notice) : 0;
  const gain = (sign > 0 ? timeline.puts : timeline.calls).reduce((most, { from, to, trigger, price, delay }) => {
    const isInReach =
      delay === 0 && sign * (trigger - window.trigger) > 0 && from < window.to && to > window.from - length;
    return isInReach ? Math.max(most, sign * (price - paid) + price * deferred) : most;
  }, 0);
  // The stand-ins allow for it, but not with a make-whole or under TF.
  return gain * (later + exposure.past(window.from)) * (timeline.makeWhole || timeline.credit.cashSpread ? 20 : 1);
}

function conversionEnds(exposure: Exposure): number {
  const { from, to, trigger } = exposure.counted.window;
  const { conversionTo, maturity } = exposure.timeline;
  if (conversionTo > Math.min(to + exposure.length, maturity - INSTANT)) return 0;
  return trigger * exposure.deviationAfter(conversionTo) * exposure.near(Math.max(from, conversionTo));
}

function volatilityChanges(exposure: Exposure): number {
  const { knots, values } = exposure.timeline.variance;
  const changeAt = (knot: number, i: number): number =>
    exposure.countsAt(knot) ? Math.min(1, Math.abs(Math.log(values[i + 1] / values[i]))) * exposure.near(knot) : 0;
  return exposure.points * Math.max(0, ...knots.map(changeAt));
}

export const EVENT_CAUSES: readonly Cause[] = [
  { size: 0.00022, stake: longWindow, because: "the Window is so long" },
  { size: 0.00035, stake: closesEarly, because: "the window closes with so much of the bond's life at stake" },
  { size: 0.002, stake: besideBriefWindow, because: "another window with a count is open so briefly" },
  { size: 0.012, stake: forestalled, because: "the other side can end the bond on better terms while closes count" },
  { size: 0.0038, stake: conversionEnds, because: "conversion ends while the window is open" },
  { size: 0.0029, stake: volatilityChanges, because: "volatility changes while the closes count" },
];
