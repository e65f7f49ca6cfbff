/** How the stand-ins begin, so that they leave about the rule's own shortfall (see shortfall.ts). */
import { bivariateCdf, expectedExcess, normalCdf } from "../../../engine/normal";
import { countCloses } from "../closes";
import {
  type Count,
  endsWhileWaiting,
  isDeep,
  LEAST_DELAY,
  lossOf,
  missesOf,
  type Overshoot,
  overshootAt,
  overshootOf,
} from "./countingRule";
import { type ByDistance, touchChance } from "./countingWalk";
import { leadOf, shortfallOf } from "./shortfall";

export interface Opening {
  /** The stand-ins' level and delay. */
  readonly overshoot: Overshoot;
  /** A touch of that level from this time on leads to the right's use, on the first day at the earliest. */
  readonly touchFrom: number;
  /** Where today's closes still count: the right is also open on the first day, from this distance on. */
  readonly threshold: number | undefined;
}

/** Today's closes need no threshold if touches begin after this share of the squared overshoot. */
const FORGOTTEN = 0.4;
/** Where the threshold lies between its two levels, as set against simulations. */
const TOWARD_WHOLE = 0.75;
const HALVINGS = 6;

export function openingOf(count: Count): Opening {
  const { rule, depth, opens, hasHistory, valuationDate } = count;
  const overshoot = overshootAt(rule, depth);
  if (isDeep(count)) return { overshoot, touchFrom: opens, threshold: depth };
  const closes = countCloses(opens, valuationDate);
  if (hasHistory && closes < missesOf(rule))
    return { overshoot, touchFrom: opens, threshold: depth > 0 ? depth : -Infinity };
  // Touches begin in time for the first day, or a window of one day would have none.
  const fromLead = (lead: number): number => Math.max(0, opens - Math.max(lead, overshoot.variance + LEAST_DELAY));
  // A count that is met from nothing cannot be lost within one window.
  const plainFrom = closes <= rule.closes ? 0 : fromLead(leadOf({ ...count, depth: 0 }));
  if (hasHistory && plainFrom <= FORGOTTEN * overshootOf(rule).mean ** 2)
    return { overshoot, touchFrom: opens, threshold: thresholdOf(count, overshoot) };
  const touchFrom = depth > 0 && opens > 0 ? fromLead(leadOf(count)) : plainFrom;
  return { overshoot, touchFrom, threshold: undefined };
}

/** The shortfall that the stand-ins leave, by today's distance. */
export function shortfallOnGrid({ overshoot: { mean }, touchFrom, threshold = mean }: Opening): ByDistance {
  return (start) => shortfallBelow(threshold, mean, start, Math.sqrt(touchFrom));
}

/** Of the walks that end below `level`. */
function shortfallBelow(level: number, mean: number, start: number, deviation: number): number {
  if (deviation === 0) return start < level ? mean - start : 0;
  return expectedExcess(level - start, deviation) + (mean - level) * normalCdf((level - start) / deviation);
}

/**
 * One level makes a path that misses it fall as far short as one that loses the count, and another gives the rule's
 * whole shortfall. Both are for a typical stock price, so that the grid does not depend on today's.
 */
function thresholdOf(count: Count, { mean }: Overshoot): number {
  const deviation = Math.sqrt(count.opens);
  const typical = deviation / 3;
  const swing = mean + lossOf(count.rule);
  const left = (level: number): number => shortfallBelow(level, mean, typical, deviation);
  const levelWhere = (wanted: (level: number) => number): number => descend(wanted, -3 * deviation, mean);
  const whole = shortfallOf(count)?.(typical);
  const asMuch = whole === undefined ? undefined : levelWhere((level) => whole - left(level));
  if (asMuch !== undefined && count.depth > 0) return endsWhileWaiting(count) ? Math.max(asMuch, count.depth) : asMuch;
  const asDeep = levelWhere((level) => left(level) - swing * normalCdf((level - typical) / deviation));
  return asDeep + TOWARD_WHOLE * ((asMuch ?? asDeep) - asDeep);
}

/** Where `wanted` falls through 0, or the end nearest to that. Halving brackets it, and the last steps are linear. */
function descend(wanted: (level: number) => number, low: number, high: number): number {
  let [atLow, atHigh] = [wanted(low), wanted(high)];
  if (atHigh > 0) return high;
  for (let round = 0; round < HALVINGS + 3; round++) {
    const level = low + (high - low) * (round < HALVINGS || atLow <= 0 ? 0.5 : atLow / (atLow - atHigh));
    const at = wanted(level);
    if (at > 0) [low, atLow] = [level, at];
    else [high, atHigh] = [level, at];
  }
  return atLow > 0 ? low + ((high - low) * atLow) / (atLow - atHigh) : low;
}

/** The chance that the stand-ins have not led to the right's use by `time`, which is after the window opens. */
export function chanceUnused({ overshoot, touchFrom, threshold }: Opening, time: number): ByDistance {
  const { mean, variance: delay } = overshoot;
  const touchTo = Math.max(time - delay, touchFrom);
  if (touchFrom === 0) return (start) => (start < (threshold ?? mean) ? 1 - touchChance(mean - start, touchTo) : 0);
  return (start) => {
    const below = ((threshold ?? mean) - start) / Math.sqrt(touchFrom);
    if (touchTo === touchFrom) return normalCdf(below);
    const correlation = Math.sqrt(touchFrom / touchTo);
    return 2 * bivariateCdf(below, (mean - start) / Math.sqrt(touchTo), correlation) - normalCdf(below);
  };
}
