import { SAME_TIME } from "../../contract/time";
import { countCloses } from "../../contract/timeline/closes";
import type { CountedWindow } from "../../contract/timeline/counted";
import { chanceUnused, type Opening } from "../../contract/timeline/opening";
import { chanceUnusable } from "../../contract/timeline/unusable";
import { cashDiscount } from "../../engine/cashFlows";
import type { Timeline } from "../../engine/timeline";

/**
 * A holder who is called converts and forfeits the coming coupon. The grid has the right mean time to a call, but not
 * its chance by each early coupon, so each is due the difference. `growth` is the share that has been added already.
 */
export function couponsMissed(
  counted: CountedWindow,
  opening: Opening,
  hasHistory: boolean,
  timeline: Timeline,
  valuationDate: number | undefined,
): (start: number, growth: number) => number {
  const { window } = counted;
  const { coupons, notice, makeWhole } = timeline;
  const parts: ((start: number, growth: number) => number)[] = [];
  for (const { end, amount } of counted.sign > 0 && window.trigger >= window.price ? coupons : []) {
    const lastNotice = end - notice - 2 * SAME_TIME;
    if (lastNotice > counted.decidesUntil || end >= Math.min(timeline.maturity, timeline.conversionTo)) break;
    const isMadeWhole = makeWhole?.coupons && end <= makeWhole.until + SAME_TIME;
    if (lastNotice < Math.max(window.from, timeline.conversionFrom) || isMadeWhole) continue;
    const closes = countCloses(lastNotice - 1e-6, valuationDate);
    const uncalled = chanceUnusable(counted, window.from, closes, hasHistory, valuationDate);
    if (!uncalled) break;
    const uncalledOnGrid = chanceUnused(counted, opening, lastNotice);
    const worth = amount * cashDiscount(timeline, 0, end);
    parts.push((start, growth) => worth * (uncalled(start) - (1 + growth) * uncalledOnGrid(start)));
  }
  return (start, growth) => parts.reduce((sum, part) => sum + part(start, growth), 0);
}
