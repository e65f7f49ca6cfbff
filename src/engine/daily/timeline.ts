/** What the close-by-close solver prices: the contract's own counts and averages, with nothing standing in for them. */
import type { ResetEvent, Timeline, Window } from "../timeline";

/** A running count of the closes that met a trigger. Rows of a schedule with the same rule share one. */
export interface Counter {
  readonly trigger: number;
  /** 1 for a call, which needs closes at or above the trigger, and -1 for a put. */
  readonly sign: 1 | -1;
  readonly days: number;
  readonly window: number;
  /** The first and the last close that count, by their places in `DailyTimeline.closes`. Those up to 0 are past. */
  readonly first: number;
  readonly last: number;
}

/** With a `counter` it is open only while that count is held, and its own trigger is a cushion or nothing. */
export interface DailyWindow extends Window {
  readonly counter?: Counter;
}

/** `multiplier` applies to the mean of the closes to come, and `offset` holds those that are past. */
export interface DailyReset extends ResetEvent {
  /** The times of the closes that it averages, after today and before its own time. */
  readonly earlierCloses: readonly number[];
  /** Their part of `multiplier`. */
  readonly onEarlier: number;
}

export interface DailyTimeline extends Timeline {
  readonly calls: readonly DailyWindow[];
  readonly puts: readonly DailyWindow[];
  readonly resets: readonly DailyReset[];
  readonly counters: readonly Counter[];
  /** The time of every close up to maturity. The first is 0, and stands for all that are past. */
  readonly closes: readonly number[];
  /** Years: a calendar day, or the time between closes where there is no calendar. */
  readonly day: number;
}
