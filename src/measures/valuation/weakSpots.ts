/** The terms beside which a counted trigger is known to be further off. The sizes are those in docs/daily-closes.md. */
import type { Convertible } from "../../contract/terms";
import { SAME_TIME, yearsTo } from "../../contract/time";
import { YEARS_PER_CLOSE } from "../../contract/timeline/closes";
import { closesSoon, type CountedWindow, isPastTrigger } from "../../contract/timeline/count/counted";
import { isMarketReset, liveResets, risesOf } from "../../contract/timeline/resets";
import { fallOf, yieldBetween } from "../../engine/cashFlows";
import { dividendsBetween } from "../../engine/notice/period";
import { levelAfter } from "../../engine/resetJump";
import type { Timeline, Window } from "../../engine/timeline";

/** Years. What comes sooner than this meets a count that today's stock has a part in. */
const SOON = 0.27;
const LONGEST_MEASURED = 30;
/** A call's trigger over its price: for any stock price, and where a count that is held today outlasts a fall. */
const NEAR_PRICE = { any: 1.051, held: 1.201 };
/** A call's trigger over the parity that a reset leaves. */
const NEAR_RESET = { past: 1.001, near: 1.13 };
/** In logs: just over a tenth of the stock. */
const LARGE_DIVIDEND = 0.106;

export function offBy(points: number, cause: string): string {
  return ` It can be ${points} points off, since ${cause}.`;
}

function upTo(points: number, cause: string): string {
  return ` Near the trigger it can be ${points} ${points === 1 ? "point" : "points"} off, since ${cause}.`;
}

/** The first that applies of the weak spots, as a further sentence. */
export function weaknessOf(windows: readonly CountedWindow[], timeline: Timeline, convertible: Convertible): string {
  const { dividends, parity, variance } = timeline;
  const opensSoon = windows.filter(({ window, follows, isLoneDate }) => window.from < SOON && !follows && !isLoneDate);
  if (windows.some(({ closes }) => closes > LONGEST_MEASURED))
    return ` That was measured for a Window of up to ${LONGEST_MEASURED} closes only.`;
  const gap = Math.max(...windows.map((counted) => forestalledBy(counted, timeline)));
  const forestalled = "the other side can end the bond on better terms while its closes count";
  if (gap > 0 && timeline.makeWhole) return upTo(Math.ceil(gap), forestalled);
  if (windows.some((counted) => paysMuch(counted, timeline))) return upTo(3, "a dividend is so large");
  if (windows.some((counted) => closesSoon(counted) && !counted.follows && !counted.isLoneDate))
    return upTo(0.8, "it is open so briefly");
  if (windows.some((counted) => opensBeforeConversion(counted, timeline)))
    return upTo(0.7, "the call opens before conversion does, on a stock that pays");
  if (windows.some((counted) => resetsWithin(NEAR_RESET.past, counted, convertible)))
    return offBy(0.6, "a reset leaves the stock past the trigger");
  if (gap > 0) return upTo(0.6, forestalled);
  const steps = stepsOf(convertible);
  if (windows.some((counted) => counted.sign < 0 && steps.some(({ time, rises }) => rises && countsAt(counted, time))))
    return offBy(0.6, "a step up in the conversion price can take parity below the trigger at once");
  const stepsDown = (counted: CountedWindow, until: number): boolean =>
    counted.sign > 0 && steps.some(({ time }) => time <= until && countsAt(counted, time));
  if (windows.some((counted) => stepsDown(counted, counted.window.from)))
    return offBy(0.4, "the conversion price steps while the closes before the opening count");
  if (windows.some((counted) => paysToPutLate(counted, timeline)))
    return upTo(0.4, "the coupon pays the holder to keep the count and put late");
  if (windows.some((counted) => holdsAcrossRise(counted, timeline)))
    return upTo(0.3, "the issuer may hold the count across a reset that raises the conversion price");
  if (windows.some(({ window, sign }) => sign > 0 && window.trigger < NEAR_PRICE.any * window.price))
    return upTo(0.3, "the trigger is so near the call price");
  if (opensSoon.length > 0 && dividends.some(({ time }) => time < SOON)) return upTo(0.3, "a dividend comes so soon");
  if (windows.some((counted) => counted.isLoneDate && paysWhileCounting(counted, timeline)))
    return upTo(0.3, "the stock pays a dividend while the closes are counted");
  if (opensSoon.some((counted) => (counted.cushion > 0 || counted.mayHold) && isPastTrigger(counted, parity)))
    return upTo(0.2, "the issuer holds the count and may wait");
  if (opensSoon.some((counted) => mayFallToPrice(counted, parity)))
    return upTo(0.2, "the count can outlast a fall to the call price");
  if (windows.some((counted) => stepsDown(counted, Infinity)))
    return offBy(0.2, "the conversion price steps while its closes count");
  if (windows.some((counted) => liftsAtTrigger(counted, timeline)))
    return upTo(0.2, "the closes averaged so far are so far below it");
  if (windows.some((counted) => counted.sign < 0 && timeline.resets.some(({ time }) => countsAt(counted, time))))
    return upTo(0.2, "a reset can break the count");
  if (windows.some((counted) => outlastsMakeWhole(counted, timeline)))
    return upTo(0.1, "the make-whole ends within a year and the issuer may wait for that");
  if (windows.some(({ mayHold }) => mayHold) && timeline.notice > 0 && Boolean(timeline.makeWhole?.shares))
    return upTo(0.1, "the make-whole is in shares and the call has a notice period");
  if (windows.some((counted) => resetsWithin(NEAR_RESET.near, counted, convertible)))
    return offBy(0.1, "a reset leaves the stock so near the trigger");
  if (windows.filter(({ isLoneDate }) => isLoneDate).length > 1) return upTo(0.1, "the errors of its dates add up");
  if (opensSoon.length > 1) return upTo(0.1, "a second window opens so soon");
  const changesSoon = variance.knots.some((knot) => knot < SOON);
  return opensSoon.length > 0 && changesSoon ? upTo(0.1, "volatility changes so soon") : "";
}

function holdsAcrossRise({ window, mayHold }: CountedWindow, { resets }: Timeline): boolean {
  return mayHold && resets.some(({ time, cap, multiplier }) => cap > 1 && multiplier > 0 && time <= window.to);
}

/** Whether a close at this time counts toward the window. */
function countsAt({ window, closes }: CountedWindow, time: number): boolean {
  return time > window.from - (closes + 1) * YEARS_PER_CLOSE && time < window.to;
}

/**
 * The most that the other side gains by ending the bond inside a count's delay: by a call
 * below a counted put's price, or a put above a counted call's trigger. A counted right lies too far off to do so.
 */
function forestalledBy(counted: CountedWindow, { calls, puts }: Timeline): number {
  const { window, sign, isLoneDate } = counted;
  const isInReach = ({ from, to, trigger, delay }: Window): boolean =>
    delay === 0 &&
    sign * (trigger - window.trigger) > 0 &&
    from < window.to &&
    countsAt(counted, Math.min(to, window.to - SAME_TIME));
  const paid = sign > 0 ? Math.max(window.trigger, window.price) : window.price;
  const gains = (sign > 0 ? puts : calls).filter(isInReach).map(({ price }) => sign * (price - paid));
  return isLoneDate ? 0 : Math.max(0, ...gains);
}

/** Whether an average that has begun lowers the conversion price even if the stock now stays at a call's trigger. */
function liftsAtTrigger(counted: CountedWindow, { resets }: Timeline): boolean {
  const { window, sign } = counted;
  return resets.some(
    (reset) =>
      sign > 0 && reset.fromPast && countsAt(counted, reset.time) && levelAfter(reset, 1, window.trigger / 100) < 1,
  );
}

function paysMuch(counted: CountedWindow, { dividends }: Timeline): boolean {
  const { trigger } = counted.window;
  return dividends.some((dividend) => countsAt(counted, dividend.time) && fallOf(dividend, trigger) > LARGE_DIVIDEND);
}

/** The rows that set the conversion price. */
function stepsOf(convertible: Convertible): { time: number; rises: boolean }[] {
  if (!convertible.bond.resets) return [];
  const rises = risesOf(convertible);
  return liveResets(convertible)
    .filter((reset) => !isMarketReset(reset))
    .map(({ date }) => yearsTo(date, convertible.market.valuationDate))
    .map((time) => ({ time, rises: rises.includes(time) }));
}

/** Whether a market reset, while a call's closes count, leaves parity within `ratio` of its trigger. */
function resetsWithin(ratio: number, counted: CountedWindow, convertible: Convertible): boolean {
  const { window, sign } = counted;
  if (sign < 0) return false;
  return liveResets(convertible)
    .filter(isMarketReset)
    .some(({ date, multiplier = 1 }) => {
      const time = yearsTo(date, convertible.market.valuationDate);
      return countsAt(counted, time) && window.trigger * multiplier < 100 * ratio;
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
