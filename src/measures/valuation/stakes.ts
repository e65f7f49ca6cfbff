/**
 * Amounts that hang on whether a counted right is used by a date. The grid has the right mean time to its use, but not
 * the chance by each early date, so each is due the difference.
 */
import { SAME_TIME } from "../../contract/time";
import { type CountedWindow, scaleOf } from "../../contract/timeline/count/counted";
import { chanceUnused } from "../../contract/timeline/count/opening";
import { chanceUncalled } from "../../contract/timeline/count/uncalled";
import { chanceUnusable } from "../../contract/timeline/count/unusable";
import { cashDiscount, yieldBetween } from "../../engine/cashFlows";
import { liftOf } from "../../engine/delay";
import type { Reading } from "../../engine/reading";
import { Rights } from "../../engine/rights";
import { sureRight } from "../../engine/sureRight";
import type { Timeline } from "../../engine/timeline";
import { fallBy } from "./exDates";
import type { Standing } from "./standing";

/** A stake only scales a correction, so a notice period may be solved roughly. */
const ROUGH_FINENESS = 2;

interface Stake {
  /** It is lost to a right that is used by this time. */
  readonly time: number;
  /** The closes up to it that can still lead to that. */
  readonly closesUntil: number;
  /** Today. It is found only if the date is near enough to matter. */
  worth(): number;
}

/** Points by today's distance past the trigger. `growth` is the share of each stake that has been added already. */
export function correctionForStakes(
  { counted, count, opening, volatility }: Standing,
  timeline: Timeline,
  read: Reading,
): (start: number, growth: number) => number {
  const parts: ((start: number, growth: number) => number)[] = [];
  const level = scaleOf(counted, volatility)(opening.overshoot.mean);
  const dated = [...couponStakes(counted, timeline, level), ...resetStakes(counted, timeline, level)];
  dated.sort((first, second) => first.time - second.time);
  for (const stake of [...dated, ...closingStakes(counted, timeline, read)]) {
    const until = Math.max(count.opens, stake.closesUntil);
    const unused = count.depth > 0 ? chanceUncalled(count, until) : chanceUnusable(count, stake.closesUntil);
    if (!unused) break;
    const [worth, unusedOnGrid] = [stake.worth(), chanceUnused(opening, stake.time)];
    // The chances are for a walk without drift, and differ on paths that end near the stand-ins' level.
    const drift = counted.sign * (timeline.drift.total(stake.time) / stake.time / volatility - volatility / 2);
    const weight = (start: number): number =>
      Math.exp(drift * (opening.overshoot.mean - start - (drift * stake.time) / 2));
    const setback = (counted.sign * fallBy(timeline, stake.time, level)) / volatility;
    parts.push((today, growth) => {
      const start = today - setback;
      return worth * weight(start) * (unused(start) - (1 + growth) * unusedOnGrid(start));
    });
  }
  return (start, growth) => parts.reduce((sum, part) => sum + part(start, growth), 0);
}

/** A holder who is called converts, and forfeits the coming coupon. */
function couponStakes({ window, sign, decidesUntil }: CountedWindow, timeline: Timeline, level: number): Stake[] {
  const { coupons, notice, makeWhole } = timeline;
  const stakes: Stake[] = [];
  for (const { end, amount } of sign > 0 && window.trigger >= window.price ? coupons : []) {
    const time = end - notice - 2 * SAME_TIME;
    if (time > decidesUntil || end >= Math.min(timeline.maturity, timeline.conversionTo)) break;
    const isMadeWhole = makeWhole?.coupons && end <= makeWhole.until + SAME_TIME;
    if (time < Math.max(window.from, timeline.conversionFrom) || isMadeWhole) continue;
    // To be paid it, a holder under notice must keep the bond until then, and go without the stock's yield.
    const forgone = Math.max(0, level * yieldBetween(timeline, time, end));
    const worth = (): number => Math.max(0, amount - forgone) * cashDiscount(timeline, 0, end);
    stakes.push({ time, closesUntil: time - 1e-6, worth });
  }
  return stakes;
}

/** They forfeit the next reset too, where it would have lifted their parity. */
function resetStakes({ window, sign, decidesUntil }: CountedWindow, timeline: Timeline, level: number): Stake[] {
  const [reset] = timeline.resets;
  const missedBy = reset?.missedBy ?? -Infinity;
  if (sign < 0 || missedBy < window.from || reset.time > decidesUntil) return [];
  const lift = liftOf(reset, 0, 1, level, NaN) - 1;
  const worth = (): number => lift * level * Math.exp(-timeline.discount.total(reset.time));
  return [{ time: missedBy, closesUntil: missedBy - 1e-6, worth }];
}

/** A window that closes unused leaves the whole rest of the bond's life. */
function closingStakes({ window, sign }: CountedWindow, timeline: Timeline, { atClosings }: Reading): Stake[] {
  const index = timeline.closings.findIndex((closing) => closing.window === window);
  if (index < 0 || !atClosings) return [];
  const worth = (): number => {
    const { time, parity } = timeline.closings[index];
    const rights = new Rights(timeline, ROUGH_FINENESS);
    const used = sureRight(rights, window, sign, window.to, time, "on")(parity);
    rights.release();
    // A right that would hurt its owner is not used.
    return sign * Math.max(0, sign * (atClosings[index] - used)) * Math.exp(-timeline.discount.total(time));
  };
  return [{ time: window.to, closesUntil: window.to, worth }];
}
