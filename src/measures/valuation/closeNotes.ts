/** What the explanation says of counted triggers and averaged resets. The sizes are those in docs/daily-closes.md. */
import type { Convertible } from "../../contract/terms";
import { SAME_TIME, yearsTo } from "../../contract/time";
import type { ResolvedTimeline } from "../../contract/timeline";
import { SLIGHT_OVERLAP } from "../../contract/timeline/average/choice";
import { YEARS_PER_CLOSE } from "../../contract/timeline/closes";
import { closesSoon, type CountedWindow, isPastTrigger } from "../../contract/timeline/count/counted";
import { isMarketReset, liveResets } from "../../contract/timeline/resets";
import { yieldBetween } from "../../engine/cashFlows";
import { dividendsBetween } from "../../engine/notice/period";
import type { ResetEvent, Timeline } from "../../engine/timeline";

/** Years. What comes sooner than this meets a count that today's stock has a part in. */
const SOON = 0.27;
const LONGEST_MEASURED = 30;
/** A call's trigger over its price: for any stock price, and where a count that is held today outlasts a fall. */
const NEAR_PRICE = { any: 1.051, held: 1.201 };
/** A call's trigger over the parity that a reset leaves: for any reset, and for an average of more than `days`. */
const NEAR_RESET = { any: 1.13, longAverage: 1.26, days: 30 };
const WIDE_OVERLAP = 0.35;

export function notesOnCounts(timeline: ResolvedTimeline, convertible: Convertible): string[] {
  const notes: string[] = [];
  for (const sign of [1, -1]) {
    const windows = timeline.counted.filter((window) => window.sign === sign);
    if (windows.length === 0) continue;
    const means = windows.every(({ isLoneDate }) => isLoneDate)
      ? "the chance that the count is held on each date"
      : "a shifted trigger and a delay";
    const note = `Days of Window on a ${sign > 0 ? "call" : "put"} is approximated by ${means}`;
    notes.push(`${note}, as a rule to 0.05 points.${weaknessOf(windows, timeline, convertible)}`);
  }
  return notes;
}

export function notesOnAverages({ resets }: Timeline): string[] {
  const averaged = resets.filter(({ overlap }) => overlap !== undefined);
  if (averaged.length === 0) return [];
  const means = averaged.some(({ earlier }) => earlier)
    ? "the stock at a few times in the period"
    : "an earlier reset with the same moments";
  return [`Average days is approximated by ${means}, as a rule to 0.02 points.${weaknessOfAverages(averaged)}`];
}

function offBy(points: number, cause: string): string {
  return ` It can be ${points} points off, since ${cause}.`;
}

function weaknessOfAverages(averaged: readonly ResetEvent[]): string {
  const { overlap = 0 } = averaged[0];
  if (overlap > WIDE_OVERLAP) return offBy(2, "so many of one reset's closes come before the reset ahead of it");
  if (averaged.some(({ averaging }) => averaging?.isRough))
    return offBy(2, "an issuer who may hold a count rules out the finer method that these terms need");
  return overlap > SLIGHT_OVERLAP ? offBy(0.3, "one reset's closes begin before the reset ahead of it") : "";
}

/** The first that applies of the weak spots, as a further sentence. */
function weaknessOf(windows: readonly CountedWindow[], timeline: Timeline, convertible: Convertible): string {
  const { dividends, parity, variance } = timeline;
  const upTo = (points: number, cause: string): string =>
    ` Near the trigger it can be ${points} points off, since ${cause}.`;
  const opensSoon = windows.filter(({ window, follows, isLoneDate }) => window.from < SOON && !follows && !isLoneDate);
  if (windows.some(({ closes }) => closes > LONGEST_MEASURED))
    return ` That was measured for a Window of up to ${LONGEST_MEASURED} closes only.`;
  if (windows.some((counted) => holdsAcrossRise(counted, timeline)))
    return upTo(2, "the issuer may hold the count across a reset that raises the conversion price");
  if (windows.some((counted) => closesSoon(counted) && !counted.follows && !counted.isLoneDate))
    return upTo(0.8, "it is open so briefly");
  if (windows.some((counted) => resetsWithin(NEAR_RESET.any, 0, counted, convertible)))
    return offBy(0.5, "a reset leaves the stock so near the trigger");
  if (windows.some((counted) => paysToPutLate(counted, timeline)))
    return upTo(0.4, "the coupon pays the holder to keep the count and put late");
  if (windows.some((counted) => opensBeforeConversion(counted, timeline)))
    return upTo(0.4, "the call opens before conversion does, on a stock that pays");
  if (windows.some(({ window, sign }) => sign > 0 && window.trigger < NEAR_PRICE.any * window.price))
    return upTo(0.3, "the trigger is so near the call price");
  if (opensSoon.length > 0 && dividends.some(({ time }) => time < SOON)) return upTo(0.3, "a dividend comes so soon");
  if (opensSoon.some((counted) => (counted.cushion > 0 || counted.mayHold) && isPastTrigger(counted, parity)))
    return upTo(0.2, "the issuer holds the count and may wait");
  if (opensSoon.some((counted) => mayFallToPrice(counted, parity)))
    return upTo(0.2, "the count can outlast a fall to the call price");
  if (windows.some((counted) => counted.isLoneDate && paysWhileCounting(counted, timeline)))
    return upTo(0.1, "the stock pays a dividend while the closes are counted");
  if (windows.some((counted) => outlastsMakeWhole(counted, timeline)))
    return upTo(0.1, "the make-whole ends within a year and the issuer may wait for that");
  if (windows.some(({ mayHold }) => mayHold) && timeline.notice > 0 && Boolean(timeline.makeWhole?.shares))
    return upTo(0.1, "the make-whole is in shares and the call has a notice period");
  if (windows.some((counted) => resetsWithin(NEAR_RESET.longAverage, NEAR_RESET.days, counted, convertible)))
    return offBy(0.1, "a reset on so long an average can leave the stock past the trigger");
  if (windows.filter(({ isLoneDate }) => isLoneDate).length > 1) return upTo(0.1, "the errors of its dates add up");
  if (opensSoon.length > 1) return upTo(0.1, "a second window opens so soon");
  const changesSoon = variance.knots.some((knot) => knot < SOON);
  return opensSoon.length > 0 && changesSoon ? upTo(0.1, "volatility changes so soon") : "";
}

function holdsAcrossRise({ window, mayHold }: CountedWindow, { resets }: Timeline): boolean {
  return mayHold && resets.some(({ time, cap, multiplier }) => cap > 1 && multiplier > 0 && time <= window.to);
}

/** Whether a reset on more than `days` closes, while a call's closes count, leaves parity within `ratio` of its trigger. */
function resetsWithin(ratio: number, days: number, counted: CountedWindow, convertible: Convertible): boolean {
  const { window, sign, closes } = counted;
  if (sign < 0) return false;
  return liveResets(convertible)
    .filter(isMarketReset)
    .some(({ date, multiplier = 1, averageDays = 1 }) => {
      const time = yearsTo(date, convertible.market.valuationDate);
      const counts = time > window.from - closes * YEARS_PER_CLOSE && time < window.to;
      return counts && averageDays > days && window.trigger * multiplier < 100 * ratio;
    });
}

function mayFallToPrice(counted: CountedWindow, parity: number): boolean {
  const { window, sign, closes } = counted;
  const isRemembered = window.from > 0 && window.from < 1.5 * closes * YEARS_PER_CLOSE;
  return sign > 0 && isRemembered && window.trigger < NEAR_PRICE.held * window.price && isPastTrigger(counted, parity);
}

function opensBeforeConversion({ window, sign }: CountedWindow, timeline: Timeline): boolean {
  const { conversionFrom } = timeline;
  return sign > 0 && conversionFrom > window.from + SAME_TIME && paysBetween(timeline, window.from, conversionFrom);
}

/** The put beats redemption, and a coupon beats the interest on it. */
function paysToPutLate({ window, sign, isLoneDate }: CountedWindow, timeline: Timeline): boolean {
  const { coupons, redemption, discount, credit } = timeline;
  if (sign > 0 || isLoneDate || window.price <= redemption) return false;
  return coupons.some(({ start, end, amount }) => {
    const interest = window.price * (discount.at(Math.max(start, 0)) + credit.cashSpread) * (end - start);
    return end > window.from && start < window.to && amount > interest;
  });
}

function outlastsMakeWhole({ window, mayHold }: CountedWindow, { makeWhole }: Timeline): boolean {
  const until = makeWhole?.until ?? Infinity;
  return mayHold && window.from < until && until < Math.min(window.to, 1);
}

function paysWhileCounting({ window: { from }, closes }: CountedWindow, timeline: Timeline): boolean {
  return paysBetween(timeline, from - closes * YEARS_PER_CLOSE, from);
}

function paysBetween(timeline: Timeline, from: number, to: number): boolean {
  return yieldBetween(timeline, from, to) > 0 || dividendsBetween(timeline, from, to).length > 0;
}
