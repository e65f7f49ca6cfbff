/**
 * Closes before a window opens count, so its right is used on the first day by every path that holds the count then,
 * even one that has since fallen back. What the other paths are worth goes by their shortfall: how much further the
 * stock is expected to move, from the first day until the right is used.
 */
import { normalCdf } from "../../engine/normal";
import { closesUpTo, countCloses } from "./closes";
import { type Count, missesOf, overshootAt, overshootOf } from "./countingRule";
import { type ByDistance, gainFromWeekday } from "./countingWalk";
import { LastWindow } from "./lastWindow";
import { areaOfRise, riseOfHeld } from "./rise";
import { chanceUnusable } from "./unusable";

/** Closes. What a cushion adds would take seconds to find for the longest windows. */
const LONGEST_WITH_CUSHION = 60;

/** By today's distance. It is undefined where the right is sure to be used on its first day. */
export function shortfallOf(count: Count): ByDistance | undefined {
  const { rule, depth, opens, hasHistory, valuationDate } = count;
  const plain = withoutCushion(count);
  if (depth === 0) return plain;
  if (rule.closes > LONGEST_WITH_CUSHION) return undefined;
  const closes = countCloses(opens, valuationDate);
  const [lost, rise] = [chanceUnusable(count, opens), riseOfHeld(count)];
  const { mean, variance } = overshootOf(rule);
  const afterLoss = overshootAt(rule, depth).mean - mean;
  // A fresh count differs from the mean only by the weekday, which matters where it is met beyond the cushion.
  const ignored = !hasHistory && closes <= rule.closes ? normalCdf((depth - mean) / Math.sqrt(variance)) : 0;
  return (start) =>
    (1 - ignored) * (plain?.(start) ?? 0) + ignored * (mean - start) + afterLoss * (lost?.(start) ?? 0) + rise(start);
}

function withoutCushion({ rule, opens, hasHistory, valuationDate }: Count): ByDistance | undefined {
  const count = countCloses(opens, valuationDate);
  if (hasHistory && count < missesOf(rule)) return undefined;
  if (!hasHistory && count <= rule.closes) {
    const { mean } = overshootOf(rule);
    const fromWeekday = valuationDate === undefined ? () => 0 : gainFromWeekday(rule, valuationDate);
    return (start) => mean - start + fromWeekday(-start);
  }
  const closes = closesUpTo(opens, Math.min(count, rule.closes), valuationDate);
  return LastWindow.endingWith(rule, closes, valuationDate).shortfall(closes[0], closes.length);
}

/** Years before the opening from which a touch of the mean overshoot leaves as much shortfall, over all starts. */
export function leadOf(count: Count): number {
  const { rule, depth, opens, valuationDate } = count;
  if (depth > 0 && rule.closes > LONGEST_WITH_CUSHION) return leadOfShorter(count);
  const closes = closesUpTo(opens, rule.closes, valuationDate);
  const { mean } = overshootAt(rule, depth);
  const ofLosses = LastWindow.endingWith(rule, closes, valuationDate).areaOfShortfall(mean - overshootOf(rule).mean);
  const area = depth > 0 ? ofLosses + areaOfRise(count, closes) : ofLosses;
  return opens - closes[0] - (2 * area - mean * mean);
}

/** A walk looks alike on every scale, so a shorter window with the same share of Days serves. */
function leadOfShorter(count: Count): number {
  const { days, closes } = count.rule;
  const scale = closes / LONGEST_WITH_CUSHION;
  const rule = { days: Math.ceil(days / scale), closes: LONGEST_WITH_CUSHION };
  return scale * leadOf({ ...count, rule, depth: count.depth / Math.sqrt(scale), valuationDate: undefined });
}
