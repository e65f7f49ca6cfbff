/** Cuts a timeline into the dates on which something happens and the stretches between them. */
import { cashDiscount, firstCouponAfter, yieldBetween } from "./cashFlows";
import { forestalls, meetingAt, needsCount, sureCouponsWithin } from "./count/rights";
import { dividendsBetween } from "./notice/period";
import type { OpenRights } from "./rights";
import type { Stretch } from "./stepper";
import { type DividendEvent, INSTANT, type Meeting, type ResetEvent, type Timeline, type Window } from "./timeline";

export interface Stop {
  readonly time: number;
  readonly coupon: number;
  readonly dividend: DividendEvent | undefined;
  readonly reset: ResetEvent | undefined;
  /** The date's own rights, after its payments and its reset. */
  readonly open: OpenRights;
}

export interface Span extends Stretch {
  readonly open: OpenRights;
  readonly meeting: Meeting | undefined;
  /** Whether a right can be worth using inside the span, and not only at its ends. */
  readonly bounded: boolean;
  /** The value at `from` of the coupons inside the span. They are a bond, which needs no stepping. */
  readonly heldCoupons: number;
}

/** `spans[i]` runs from `stops[i]` to `stops[i + 1]`. The first stop is today and the last is maturity. */
export interface Schedule {
  readonly stops: readonly Stop[];
  readonly spans: readonly Span[];
}

/** A boundary moves fastest just before a date, so the steps there are shorter by this share. */
const GRADING = { conversion: 0.8, window: 0.7 };
/** Gamma beside a barrier depends on the very last step, so that one is short too. */
const LAST_PACE = 0.3;

/** While a call awaits its window, the stock does not fall this many deviations. */
const OUT_OF_REACH = 3.5;
const NO_WINDOWS: readonly Window[] = [];

export function scheduleOf(timeline: Timeline): Schedule {
  const { coupons, dividends, resets, maturity } = timeline;
  const times = stopTimes(timeline);
  const stops: Stop[] = [];
  const spans: Span[] = [];
  let dividend = 0;
  let reset = 0;
  for (let i = 0; i < times.length; i++) {
    const time = times[i];
    const coupon = firstCouponAfter(coupons, time - INSTANT);
    const isAt = (eventTime: number): boolean => i > 0 && eventTime <= time + INSTANT;

    stops.push({
      time,
      coupon: coupon < coupons.length && isAt(coupons[coupon].end) ? coupons[coupon].amount : 0,
      dividend: dividend < dividends.length && isAt(dividends[dividend].time) ? dividends[dividend++] : undefined,
      reset: reset < resets.length && isAt(resets[reset].time) ? resets[reset++] : undefined,
      open: openAt(timeline, time, time < maturity - timeline.notice - INSTANT),
    });
    if (i > 0) spans.push(spanOf(timeline, times[i - 1], time));
  }
  return { stops, spans };
}

function stopTimes(timeline: Timeline): number[] {
  const { maturity, calls, puts, coupons, dividends, notice, makeWhole } = timeline;
  const times = [timeline.conversionFrom, timeline.conversionTo];
  for (const curve of [timeline.discount, timeline.drift, timeline.variance])
    for (const knot of curve.knots) times.push(knot);
  for (const { time } of dividends) times.push(time);
  for (const { time, earlier, wait } of timeline.resets) {
    times.push(time);
    if (wait) times.push(wait.until, wait.count?.touchFrom ?? 0, wait.conversion?.from ?? 0);
    if (earlier) for (const part of earlier) times.push(part.time);
  }
  for (const { firstClose, right } of timeline.countedDates) times.push(firstClose, right.from);
  for (const { end } of coupons) {
    // A coupon that is held apart would let the holder convert ahead of it, and so save the stock's yield until then.
    const isHeld = calls.some((call) => holdsCoupon(call, end)) && yieldBetween(timeline, end - 1e-6, end + 1e-6) <= 0;
    if (convertsEarlyAround(timeline, end) && !isHeld) times.push(end);
  }

  // What a call pays jumps whenever the start or the end of its waiting period passes a payment.
  const addWindow = (window: Window, leads: readonly number[], isCall: boolean): void => {
    const { from, to, delay, earliest = 0 } = window;
    times.push(from, to);
    for (const lead of leads) {
      // Earlier touches all lead to a use on the window's first day, so no payment parts them.
      const first = lead > 0 && delay > 0 ? Math.max(from, earliest - delay + INSTANT) : from;
      const addInside = (time: number): unknown => time - lead > first && time - lead < to && times.push(time - lead);
      for (let i = firstCouponAfter(coupons, from); i < coupons.length && coupons[i].end < to + lead; i++)
        if (lead > 0 || !isCall || !isPaidAnyway(timeline, window, coupons[i].end)) addInside(coupons[i].end);
      if (coupons.length > 0) addInside(coupons[0].start);
      if (lead > 0) for (const { time } of dividends) addInside(time);
    }
    // So it does where the delay passes a reset that lifts parity.
    for (const { missedBy = Infinity } of isCall && delay > 0 ? timeline.resets : [])
      if (missedBy - delay > from && missedBy - delay < to) times.push(missedBy - delay);
  };
  for (const put of puts) {
    addWindow(put, [0], false);
    for (const call of put.delay > 0 ? calls : []) {
      const touch = call.from - put.delay;
      if (forestalls(call, put, timeline) && touch > put.from && touch < put.to) times.push(touch);
    }
    // A step would overshoot the corner in a put's worth where its delay starts to end after the window's first day.
    if (put.earliest && put.earliest - put.delay > put.from) times.push(put.earliest - put.delay);
  }
  for (const meeting of timeline.meetings) {
    const { from, to, delay } = meeting;
    addWindow(meeting, sureCouponsWithin(timeline) > 0 ? [0, delay + notice] : [0, delay, delay + notice], true);
    // So does the worth of meeting a count, when the end of its delay passes the last date of another right.
    const ends = [timeline.conversionTo, ...calls.filter((call) => !needsCount(call)).map((call) => call.to)];
    for (const end of ends) if (end - delay > from && end - delay < to) times.push(end - delay);
  }
  for (const call of calls) {
    if (call.delay > 0) addWindow(call, [0, call.delay, call.delay + notice], true);
    else addWindow(call, notice > 0 ? [0, notice] : [0], true);
    if (!makeWhole) continue;
    for (const time of [makeWhole.until, ...(makeWhole.table?.times ?? [])]) {
      if (time - call.delay > call.from && time - call.delay < call.to) times.push(time - call.delay);
    }
  }

  const distinct = [0];
  for (const time of sorted(times)) {
    if (time > distinct[distinct.length - 1] + INSTANT && time < maturity - INSTANT) distinct.push(time);
  }
  distinct.push(maturity);
  return distinct;
}

function sorted(times: number[]): number[] {
  return times.sort((first, second) => first - second);
}

/** A coupon that falls within a call's delay is paid whether or not the call comes, so it needs no date of its own. */
function holdsCoupon({ from, to, delay, earliest = 0 }: Window, paid: number): boolean {
  return delay > 0 && paid - delay > from + INSTANT && paid > earliest + INSTANT && paid < to - INSTANT;
}

/** So is a coupon within the notice period. Under TF a call would still take it out of the cash part. */
function isPaidAnyway(timeline: Timeline, call: Window, paid: number): boolean {
  const { notice, credit, meetings } = timeline;
  // Today's span holds nothing apart, since today's rights are measured against the whole value.
  if (needsCount(call) || meetings.some((meeting) => meeting === call))
    return sureCouponsWithin(timeline) > 0 && (call.from > 0 || paid - notice > (call.earliest ?? 0) + INSTANT);
  if (call.delay > 0 && call.from > 0 && paid < (call.earliest ?? 0) + INSTANT) return true;
  if (call.delay > 0 || call.earliest) return holdsCoupon(call, paid);
  return notice > 0 && credit.cashSpread === 0 && paid - notice > INSTANT;
}

/** Converting early pays only if the stock has a yield, or if the cash part bears a spread of its own. */
export function convertsEarly(timeline: Timeline, from: number, to: number): boolean {
  if (from > timeline.conversionTo || to < timeline.conversionFrom) return false;
  return timeline.credit.cashSpread > 0 || yieldBetween(timeline, from, to) > 0;
}

function convertsEarlyAround(timeline: Timeline, time: number): boolean {
  return convertsEarly(timeline, time - 1e-6, time) || convertsEarly(timeline, time, time + 1e-6);
}

function spanOf(timeline: Timeline, from: number, to: number): Span {
  const middle = (from + to) / 2;
  let open = openAt(timeline, middle, true);
  if (open.calls.some(({ delay }) => delay > 0)) {
    const delaysForce = open.calls.every((call) => call.delay === 0 || forcesConversion(timeline, call, from, to));
    open = { conversion: open.conversion, calls: open.calls, puts: open.puts, heldUntil: to, delaysForce };
  } else if (open.calls.length > 0 && timeline.notice > 0) {
    open = { conversion: open.conversion, calls: open.calls, puts: open.puts, heldUntil: to, delaysForce: false };
  }
  const meeting = meetingAt(timeline, middle);
  const hasWindows = open.calls.length + open.puts.length > 0 || meeting !== undefined;
  const bounded = hasWindows || (open.conversion && convertsEarly(timeline, from, to));
  const grading = hasWindows ? GRADING.window : bounded ? GRADING.conversion : 0;
  const drift = timeline.drift.at(middle);
  const { coupons } = timeline;
  let heldCoupons = 0;
  for (let i = firstCouponAfter(coupons, from + INSTANT); i < coupons.length && coupons[i].end < to - INSTANT; i++) {
    heldCoupons += coupons[i].amount * cashDiscount(timeline, from, coupons[i].end);
  }
  return {
    from,
    to,
    discount: timeline.discount.at(middle),
    drift,
    variance: timeline.variance.at(middle),
    // A grid that follows the forward has no drift to resolve. It stands still where a boundary does.
    frameDrift: hasWindows || (bounded && drift < 0) ? 0 : drift,
    convertible: open.conversion,
    firstPace: 1 - grading,
    lastPace: hasWindows && from === 0 ? LAST_PACE : 1 + grading,
    isLast: from === 0,
    open,
    meeting,
    bounded,
    heldCoupons,
  };
}

/** Whether a delayed call leaves the holder nothing but the shares, whenever in this stretch its trigger is met. */
function forcesConversion(timeline: Timeline, call: Window, from: number, to: number): boolean {
  const { notice, makeWhole, credit, coupons, variance } = timeline;
  const { delay, earliest = 0 } = call;
  if (notice > 0 || makeWhole || credit.hazard * (credit.recovery + credit.stockRecovery) !== 0) return false;
  const lastUse = Math.max(to + delay - 2 * INSTANT, earliest + 2 * INSTANT);
  const next = firstCouponAfter(coupons, to - INSTANT);
  if ((next < coupons.length && coupons[next].end < lastUse) || yieldBetween(timeline, from, lastUse) < 0) return false;
  if (dividendsBetween(timeline, from + INSTANT, lastUse).length > 0) return false;
  if (timeline.resets.some(({ time, missedBy = Infinity }) => time > from + INSTANT && missedBy < lastUse))
    return false;
  const fall = OUT_OF_REACH * Math.sqrt(variance.between(Math.min(from + delay, earliest), earliest));
  return call.trigger * Math.exp(-fall) > call.price + (coupons.at(next)?.amount ?? 0);
}

export function openAt(timeline: Timeline, time: number, callable: boolean): OpenRights {
  return {
    conversion: time >= timeline.conversionFrom - INSTANT && time <= timeline.conversionTo + INSTANT,
    calls: callable ? windowsAt(timeline.calls, time) : NO_WINDOWS,
    puts: windowsAt(timeline.puts, time),
  };
}

function windowsAt(windows: readonly Window[], time: number): readonly Window[] {
  let found: Window[] | undefined;
  for (const window of windows) {
    if (time >= window.from - INSTANT && time <= window.to + INSTANT) (found ??= []).push(window);
  }
  return found ?? NO_WINDOWS;
}

/** Whether every right in `some` is also in `all`. */
export function isWithin(some: OpenRights, all: OpenRights): boolean {
  return (
    (all.conversion || !some.conversion) &&
    some.calls.every((call) => all.calls.includes(call)) &&
    some.puts.every((put) => all.puts.includes(put))
  );
}
