/** The rule's walk has no dividends. One that goes ex before the window opens moves its start, or else its last stretch. */
import { closesUpTo, countCloses } from "../../contract/timeline/closes";
import type { Count } from "../../contract/timeline/count/countingRule";
import type { ByDistance } from "../../contract/timeline/count/countingWalk";
import { chanceUnused, type Opening } from "../../contract/timeline/count/opening";
import { chanceUnusable } from "../../contract/timeline/count/unusable";
import { fallOf } from "../../engine/cashFlows";
import { dividendsBetween } from "../../engine/notice/period";
import { INSTANT, type Timeline } from "../../engine/timeline";

export interface Setback {
  /** How much further from the trigger the walk is taken to start. */
  readonly atStart: number;
  /** What the rest of the dividends add to the shortfall, by that start. */
  readonly later: ByDistance;
}

/** The fall in the log of the stock that a count by `time` has to make up. A dividend counts for less the later it comes. */
export function fallBy(timeline: Timeline, time: number, parity: number): number {
  return dividendsBetween(timeline, 0, time).reduce(
    (sum, dividend) => sum + (1 - dividend.time / time) * fallOf(dividend, parity),
    0,
  );
}

/** `perLog` is the distance that a fall of 1 in the log of the stock takes the walk back. */
export function setbacksOf(
  count: Count,
  opening: Opening,
  timeline: Timeline,
  parity: number,
  perLog: number,
): { byRule: Setback; onGrid: Setback } {
  const { rule, opens, valuationDate } = count;
  const dividends = dividendsBetween(timeline, 0, opens + INSTANT);
  const closes =
    dividends.length > 0
      ? closesUpTo(opens, Math.min(countCloses(opens, valuationDate), rule.closes), valuationDate)
      : [];
  let [early, late, beforeTouches] = [0, 0, 0];
  const afterTouches: ByDistance[] = [];
  for (const dividend of dividends) {
    const { time } = dividend;
    const setback = perLog * fallOf(dividend, parity);
    const share = closes.filter((close) => close > time - INSTANT).length / Math.max(closes.length, 1);
    early += share * setback;
    late += (1 - share) * setback;
    if (time < opening.touchFrom + INSTANT) beforeTouches += setback;
    else {
      const untouched = chanceUnused(opening, time + opening.overshoot.variance);
      afterTouches.push((start) => setback * untouched(start));
    }
  }
  const lost = late === 0 ? undefined : chanceUnusable(count, opens);
  return {
    byRule: { atStart: early, later: (start) => late * (lost?.(start) ?? 0) },
    onGrid: { atStart: beforeTouches, later: (start) => afterTouches.reduce((sum, part) => sum + part(start), 0) },
  };
}
