/**
 * The opening of a counted window. Closes before it count, so the right is used on its first day by every path that
 * holds the count then, even one that has since fallen back. What such paths are worth goes by their shortfall: how
 * far short of the mean overshoot the stock is expected to stand when the wait for a fresh count begins.
 * Distances are from the trigger and toward the right's side, for a stock whose variance is 1 a year.
 */
import { expectedExcess, normalCdf } from "../../engine/normal";
import { DAYS_PER_YEAR } from "../time";
import { closesAfterToday, closesUpTo, countCloses } from "./closes";
import { lossOf, missesOf, overshootOf, type Rule } from "./countingRule";
import { gainFromLosses, gainFromWeekday, isRemembered, leadOf, shortfallOfOneClose } from "./countingWalk";
import { shortfallOfFirstMiss } from "./firstMiss";

export interface Opening {
  /** A touch of the mean overshoot from this time on leads to the right's use, on the first day at the earliest. */
  readonly touchFrom: number;
  /** Where today's closes still count: the right is also open on the first day, from this distance on. */
  readonly threshold: number | undefined;
  /** The shortfall that these two leave, by today's distance. */
  readonly shortfall: (start: number) => number;
}

/** Today's closes need no threshold once the stock has this share of the squared overshoot as variance before the lead. */
const FORGOTTEN = 0.4;
/** The leads are measured on a clock of evenly spaced closes, and real ones come this much earlier on average. */
const EARLY_CLOSE = 0.47 / DAYS_PER_YEAR;
/** Where the threshold lies between its two levels, as set against simulations. */
const TOWARD_WHOLE = 0.55;

export function openingOf(rule: Rule, time: number, hasHistory: boolean, valuationDate: number | undefined): Opening {
  const { mean } = overshootOf(rule);
  const lead = leadOf(rule);
  const closes = countCloses(time, valuationDate);
  if (!hasHistory || (closes >= missesOf(rule) && time > lead + FORGOTTEN * mean * mean)) {
    // A count that is met from nothing cannot be lost within one window.
    const [lastClose] = closesUpTo(time, 1, valuationDate);
    const touchFrom = !hasHistory && closes <= rule.closes ? 0 : Math.max(0, lastClose + EARLY_CLOSE - lead);
    return {
      touchFrom,
      threshold: undefined,
      shortfall: (start) => expectedExcess(mean - start, Math.sqrt(touchFrom)),
    };
  }
  if (closes < missesOf(rule)) return { touchFrom: time, threshold: -Infinity, shortfall: () => 0 };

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

/** Further ahead than this, in years, the drift matters more than the weekday on which a window opens. */
const WEEKDAY_HORIZON = 0.5;

/** The shortfall that the rule itself leaves, by today's distance, where that differs from its stand-in's. */
export function shortfallOf(
  rule: Rule,
  time: number,
  hasHistory: boolean,
  valuationDate: number | undefined,
): Opening["shortfall"] | undefined {
  const count = countCloses(time, valuationDate);
  if (rule.closes === 1 && count > 0 && time < WEEKDAY_HORIZON)
    return shortfallOfOneClose(closesAfterToday(count, valuationDate)[count - 1], valuationDate);
  const { mean } = overshootOf(rule);
  if (hasHistory && rule.days === rule.closes && count > 0 && count <= rule.closes)
    return shortfallOfFirstMiss(closesAfterToday(count, valuationDate), mean);
  const sinceFirstLoss = count - (hasHistory ? missesOf(rule) : rule.closes + 1);
  if (!isRemembered(rule, sinceFirstLoss) || (hasHistory && sinceFirstLoss < 0)) return undefined;
  const fromLosses = gainFromLosses(rule, hasHistory, closesAfterToday(count, valuationDate));
  if (hasHistory) return fromLosses;
  const fromWeekday = valuationDate === undefined ? () => 0 : gainFromWeekday(rule, valuationDate);
  return (start) => mean - start + fromLosses(-start) + fromWeekday(-start);
}
