/**
 * The opening of a counted window. Closes before it count, so the right is used on its first day by every path that
 * holds the count then, even one that has since fallen back. What such paths are worth goes by their shortfall: how
 * far short of the mean overshoot the stock is expected to stand when the wait for a fresh count begins.
 * Distances are from the trigger and toward the right's side, for a stock whose variance is 1 a year.
 */
import { bivariateCdf, expectedExcess, normalCdf } from "../../engine/normal";
import { closesUpTo, countCloses } from "./closes";
import { lossOf, missesOf, overshootOf, type Rule } from "./countingRule";
import { type ByDistance, gainFromWeekday, touchChance } from "./countingWalk";
import { LastWindow } from "./lastWindow";

export interface Opening {
  /** A touch of the mean overshoot from this time on leads to the right's use, on the first day at the earliest. */
  readonly touchFrom: number;
  /** Where today's closes still count: the right is also open on the first day, from this distance on. */
  readonly threshold: number | undefined;
  /** The shortfall that these two leave, by today's distance. */
  readonly shortfall: ByDistance;
}

/** Today's closes need no threshold if touches begin after this share of the squared overshoot. */
const FORGOTTEN = 0.4;
/** Where the threshold lies between its two levels, as set against simulations. */
const TOWARD_WHOLE = 0.55;

export function openingOf(rule: Rule, time: number, hasHistory: boolean, valuationDate: number | undefined): Opening {
  const { mean } = overshootOf(rule);
  const closes = countCloses(time, valuationDate);
  if (hasHistory && closes < missesOf(rule)) return { touchFrom: time, threshold: -Infinity, shortfall: () => 0 };
  // A count that is met from nothing cannot be lost within one window.
  const touchFrom = closes <= rule.closes ? 0 : touchFromOf(rule, time, valuationDate);
  if (!hasHistory || touchFrom > FORGOTTEN * mean * mean) {
    const shortfall = (start: number): number => expectedExcess(mean - start, Math.sqrt(touchFrom));
    return { touchFrom, threshold: undefined, shortfall };
  }

  const deviation = Math.sqrt(time);
  const shortfallBelow = (level: number, start: number): number =>
    expectedExcess(level - start, deviation) + (mean - level) * normalCdf((level - start) / deviation);
  // One level makes a path that misses it fall as far short as one that loses the count, and another gives the rule's
  // whole shortfall. Both are for a typical stock price, so that the grid does not depend on today's.
  const typical = deviation / 3;
  const swing = mean + lossOf(rule);
  const levelWhere = (wanted: (level: number) => number): number => {
    let [low, high] = [-3 * deviation, mean];
    for (let round = 0; round < 24; round++) {
      const level = (low + high) / 2;
      if (wanted(level) > 0) low = level;
      else high = level;
    }
    return high;
  };
  const asDeep = levelWhere(
    (level) => shortfallBelow(level, typical) - swing * normalCdf((level - typical) / deviation),
  );
  const whole = shortfallOf(rule, time, hasHistory, valuationDate)?.(typical);
  const asMuch = whole === undefined ? asDeep : levelWhere((level) => whole - shortfallBelow(level, typical));
  const threshold = asDeep + TOWARD_WHOLE * (asMuch - asDeep);
  return { touchFrom: time, threshold, shortfall: (start) => shortfallBelow(threshold, start) };
}

/** The shortfall that the rule itself leaves, by today's distance. There is none if the count cannot be lost in time. */
export function shortfallOf(
  rule: Rule,
  time: number,
  hasHistory: boolean,
  valuationDate: number | undefined,
): ByDistance | undefined {
  const count = countCloses(time, valuationDate);
  if (hasHistory && count < missesOf(rule)) return undefined;
  if (!hasHistory && count <= rule.closes) {
    const { mean } = overshootOf(rule);
    const fromWeekday = valuationDate === undefined ? () => 0 : gainFromWeekday(rule, valuationDate);
    return (start) => mean - start + fromWeekday(-start);
  }
  const closes = closesUpTo(time, Math.min(count, rule.closes), valuationDate);
  return LastWindow.endingWith(rule, closes, valuationDate).shortfall(closes[0], closes.length);
}

function touchFromOf(rule: Rule, time: number, valuationDate: number | undefined): number {
  const closes = closesUpTo(time, rule.closes, valuationDate);
  return Math.max(0, closes[0] + LastWindow.endingWith(rule, closes, valuationDate).touchAfter);
}

/** The chance that the stand-ins have not led to the right's use by `time`, which is after the window opens. */
export function chanceUnused(rule: Rule, { touchFrom, threshold }: Opening, time: number): ByDistance {
  const { mean, variance: delay } = overshootOf(rule);
  const touchTo = Math.max(time - delay, touchFrom);
  if (touchFrom === 0) return (start) => 1 - touchChance(mean - start, touchTo);
  return (start) => {
    const below = ((threshold ?? mean) - start) / Math.sqrt(touchFrom);
    if (touchTo === touchFrom) return normalCdf(below);
    const correlation = Math.sqrt(touchFrom / touchTo);
    return 2 * bivariateCdf(below, (mean - start) / Math.sqrt(touchTo), correlation) - normalCdf(below);
  };
}
