/** A reset can take a stock to a counted call's trigger at once, where it has yet to count its closes. */
import type { FreshCount, ResetEvent } from "../../../engine/timeline";
import { DAYS_PER_YEAR, SAME_TIME } from "../../time";
import type { StatedReset } from "../average";
import { LEAST_GAP } from "../average/points";
import { closesFrom, closesUpTo, YEARS_PER_CLOSE } from "../closes";
import { type CountedWindow, depthOf } from "./counted";
import { overshootAt, overshootOf } from "./countingRule";
import { TYPICAL_VOLATILITY } from "./standIns";

/** In logs below the trigger: a market reset that leaves parity further off than this starts no count that matters. */
const REACH = { least: 0.08, perClose: 0.005 };
/** In delays. It is 1 for a value that is straight up to the touch, and is set against grids that carry the count. */
const FRESH_WAIT = 0.85;
/** Half the gap between two closes, where each gap is weighted by its length. */
const HALF_GAP = 13 / 14 / DAYS_PER_YEAR;

/** `event` stands in for the `stated` reset. Nothing may wait past `latest`. */
export function freshCountOf(
  event: ResetEvent,
  stated: StatedReset,
  counted: readonly CountedWindow[],
  latest: number,
  valuationDate: number | undefined,
): { missedBy?: number; count?: FreshCount } {
  const date = stated.event.time;
  const call = easiestAround(date, counted);
  if (!call) return {};
  const lifts = event.offset > 0 || event.earlier !== undefined;
  const distance = Math.log((call.window.trigger * event.multiplier) / 100);
  if (!lifts && distance > REACH.least + REACH.perClose * (stated.days - 1)) return {};

  const [lastClose] = closesUpTo(date - 1 / DAYS_PER_YEAR, 1, valuationDate);
  const missedBy = lifts ? lastCallBefore(event.time, lastClose, counted) : undefined;
  const closes = closesFrom(date, call.days, valuationDate);
  const { wait, delay } = waitOf(call);
  const last = Math.min(latest, call.window.to - LEAST_GAP);
  const touchFrom = Math.min(Math.max((lastClose + closes[0]) / 2 + wait, date + LEAST_GAP), last);
  if (touchFrom < event.time + LEAST_GAP / 2) return { missedBy };
  const earliest = closes[closes.length - 1];
  const until = call.mayHold ? touchFrom : Math.min(Math.max(earliest - delay, touchFrom), last);
  return { missedBy, count: { touchFrom, earliest, until } };
}

/** Counts are met at closes, so it lies between those on either side of the reset, unless a window opens later still. */
function lastCallBefore(time: number, lastClose: number, counted: readonly CountedWindow[]): number {
  const openings = counted.filter(({ window, sign }) => sign > 0 && window.from < time - SAME_TIME);
  return Math.min(time, Math.max(lastClose + HALF_GAP, ...openings.map(({ window }) => window.from + LEAST_GAP)));
}

/** Of the calls whose closes count at this time, or are about to. */
function easiestAround(time: number, counted: readonly CountedWindow[]): CountedWindow | undefined {
  let easiest: CountedWindow | undefined;
  for (const call of counted) {
    const { window, sign, closes, isLoneDate } = call;
    const counts = time > window.from - 2 * closes * YEARS_PER_CLOSE && time < window.to + SAME_TIME;
    if (sign > 0 && !isLoneDate && counts && window.trigger < (easiest?.window.trigger ?? Infinity)) easiest = call;
  }
  return easiest;
}

/**
 * A count that starts from nothing is worth what a stock is whose touches begin about one delay later. Behind a deep
 * cushion the delay is nothing, and the wait is the whole count.
 */
function waitOf(call: CountedWindow): { wait: number; delay: number } {
  const { variance: plain } = overshootOf(call);
  const { variance: delay } = overshootAt(call, depthOf(call, TYPICAL_VOLATILITY));
  const length = call.days * YEARS_PER_CLOSE;
  return { wait: length - (delay / plain) * (length - FRESH_WAIT * plain), delay };
}
