/**
 * What a counting rule does from today's stock price. Until the stock reaches the trigger its closes are all met or
 * all missed, so everything follows from when it gets there and from the tabulated walk that starts there.
 * Distances are for a stock whose variance is 1 a year.
 */
import { normalCdf } from "../../../engine/normal";
import { DAYS_PER_YEAR } from "../../time";
import { closesAfterToday } from "../closes";
import { missesOf, neighboursOf, type Rule, TABLE_UNIT } from "./countingRule";
import { cubicAt, polynomialAt } from "./cubic";
import { keyOf, memo } from "./memo";
import { IN_A_ROW, OF_THIRTY, type Phases } from "./phases";
import { SPACING, WALKS } from "./walks";

/** A quantity as a function of the distance from today's stock to the trigger. */
export type ByDistance = (distance: number) => number;

const gainFor = memo<ByDistance>(4, () => 1000);
const POINTS = WALKS[0].met[0].length;

/** The chance that a walk without drift has touched a level `distance` away by `time`. */
export function touchChance(distance: number, time: number): number {
  return time > 0 ? 2 * normalCdf(-distance / Math.sqrt(time)) : 0;
}

/** The tables follow a walk for about five windows. After that, how it started no longer matters. */
export function closesRemembered({ closes }: Rule): number {
  return Math.floor((closes + 2) * (SPACING * (POINTS - 1)) ** 2);
}

/** Two weeks of closes. Later than that, a walk is as likely to reach the trigger on one weekday as on another. */
const PHASED_CLOSES = 10;
/** Each wait for a close is cut at these shares. A stock near the trigger reaches it early in the first. */
const FIRST_CUTS = [0.01, 0.04, 0.1, 0.2, 0.35, 0.5, 0.7, 0.9, 1];
const LATER_CUTS = [0.4, 0.8, 1];

function phasesOf(table: Phases, days: number): number[] {
  const found = table.findIndex((row, i) => i > 0 && row.days >= days);
  const [fewer, more] = found < 0 ? table.slice(-2) : table.slice(found - 1);
  const weight = Math.min(1, (days - fewer.days) / (more.days - fewer.days));
  const unit = TABLE_UNIT / Math.sqrt(DAYS_PER_YEAR * Math.max(1, days / more.days));
  return fewer.beyond.map((value, i) => unit * (value + weight * (more.beyond[i] - value)));
}

/** How much further past the trigger a fresh count is met for the weekday: a weekend lets the stock run. */
export function gainFromWeekday(rule: Rule, valuationDate: number): ByDistance {
  return gainFor(keyOf(rule, valuationDate), () => findGain(rule, valuationDate));
}

function findGain(rule: Rule, valuationDate: number): ByDistance {
  // The fewer misses a rule forgives, the more it is like closes in a row.
  const inARow = phasesOf(IN_A_ROW, rule.days);
  const beyond = phasesOf(OF_THIRTY, rule.days).map((value, i) => value + (inARow[i] - value) / missesOf(rule));
  const [times, gains]: number[][] = [[], []];
  const closes = closesAfterToday(PHASED_CLOSES, valuationDate);
  closes.forEach((close, i) => {
    const weekday = ((valuationDate + Math.round(close * DAYS_PER_YEAR)) % 7) - 2;
    const wait = close - (i > 0 ? closes[i - 1] : 0);
    const gap = (weekday === 0 ? 3 : 1) / DAYS_PER_YEAR;
    const fading = Math.min(1, 2 * (1 - i / PHASED_CLOSES));
    (i === 0 ? FIRST_CUTS : LATER_CUTS).forEach((cut, j, cuts) => {
      const left = wait * (1 - (cut + (j > 0 ? cuts[j - 1] : 0)) / 2);
      times.push(close - wait * (1 - cut));
      gains.push(fading * polynomialAt(beyond, 3 * weekday, 3, 2 * Math.sqrt(left / gap)));
    });
  });
  return byArrival(times, gains);
}

/** The chance that a count with no close met so far is met within these closes. */
export function chanceMet(rule: Rule, closes: readonly number[]): ByDistance {
  const row = new Array<number>(POINTS).fill(0);
  for (const [walks, index, weight] of neighboursOf(WALKS, rule)) {
    for (let point = 0; point < POINTS; point++) row[point] += weight * TABLE_UNIT * walks.met[index][point];
  }
  const times = closes.slice(0, Math.max(0, closes.length - rule.days + 1));
  const values = times.map((_, i) => cubicAt(row, Math.sqrt((times.length - 1 - i) / (rule.closes + 2)) / SPACING));
  return byArrival(times, values);
}

/** The mean of `values[i]` over the walks that reach the trigger after `times[i - 1]` and by `times[i]`. */
function byArrival(times: readonly number[], values: readonly number[]): ByDistance {
  return (distance) => {
    let total = 0;
    for (let i = 0; i < times.length; i++)
      total += touchChance(distance, times[i]) * (values[i] - (i + 1 < times.length ? values[i + 1] : 0));
    return total;
  };
}
