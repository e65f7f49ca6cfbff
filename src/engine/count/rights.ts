/** Sorts the rights that need a count from those that do not. */
import type { OpenRights } from "../rights";
import { INSTANT, type Meeting, ON_TRIGGER, type Timeline, type Window } from "../timeline";

export function needsCount({ lostBelow }: Window): boolean {
  return lostBelow !== undefined;
}

export function withoutCount(open: OpenRights): OpenRights {
  return open.calls.some(needsCount) ? { ...open, calls: open.calls.filter((call) => !needsCount(call)) } : open;
}

/** The lowest parity at which an open call keeps its count, or Infinity if none needs one. */
export function lostBelow({ calls }: OpenRights): number {
  let lowest = Infinity;
  for (const call of calls) lowest = Math.min(lowest, call.lostBelow ?? Infinity);
  return lowest;
}

/** The easiest of the meetings that are open at `time`. */
export function meetingAt({ meetings }: Timeline, time: number): Meeting | undefined {
  let easiest: Meeting | undefined;
  for (const meeting of meetings) {
    const isOpen = time >= meeting.from - INSTANT && time <= meeting.to + INSTANT;
    if (isOpen && meeting.trigger < (easiest?.trigger ?? Infinity)) easiest = meeting;
  }
  return easiest;
}

/**
 * A coupon this soon after a count is held is paid whatever the issuer does, so it needs no date of its own.
 * A dividend or a cash part would make its date matter.
 */
export function sureCouponsWithin({ notice, credit, dividends }: Timeline): number {
  return credit.cashSpread === 0 && dividends.length === 0 ? notice : 0;
}

export function isHeldToday(timeline: Timeline): boolean {
  const meeting = meetingAt(timeline, 0);
  return meeting?.delay === 0 && meeting.trigger * ON_TRIGGER <= timeline.parity;
}

/** Whether a call that needs no count could pay less than a counted put, or later, at that put's trigger. */
export function forestalls(call: Window, put: Window, { makeWhole, notice }: Timeline): boolean {
  return (call.price < put.price || notice > 0) && call.delay === 0 && call.trigger < put.trigger && !makeWhole;
}
