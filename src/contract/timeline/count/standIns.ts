/** Turns a window whose trigger counts closes into the windows that stand in for it. */
import { meanVolatility } from "../../../engine/curve";
import type { Closing, Timeline, Window } from "../../../engine/timeline";
import { SAME_TIME } from "../../time";
import { closesUpTo, countCloses, YEARS_PER_CLOSE } from "../closes";
import { type CountedWindow, countOf, depthOf, type Scale, scaleOf } from "./counted";
import { LEAST_DELAY, missesOf, overshootAt, type Rule } from "./countingRule";
import { LastWindow } from "./lastWindow";
import { openingOf } from "./opening";

export interface CountingMarket extends Pick<Timeline, "parity" | "drift" | "variance" | "dividends" | "notice"> {
  readonly valuationDate: number | undefined;
}

/** The shift of the trigger changes with volatility, so a window is cut where that moves by more than this share. */
const SAME_VARIANCE = 0.01;
/**
 * A holder may wait for the stock to fall further before putting, and the further it falls the less the count delays
 * them. They get that choice at these depths, in deviations of the overshoot beyond its mean.
 */
const PUT_DEPTHS = [0, 0.8, 2];
/** A rule that forgives misses is often decided before its last closes. It is set against simulations. */
const DECIDED_EARLY = 0.3;

/** For a choice that the market must not move. */
export const TYPICAL_VOLATILITY = 0.4;

export function standInsFor(counted: CountedWindow, market: CountingMarket): Window[] {
  const { window, sign } = counted;
  if (isLaterDate(counted, market.valuationDate)) return [standInForDate(counted, market)];
  const cuts = cutsOf(window, market);
  const windows: Window[] = [];
  let from = NaN;
  for (let i = 1; i < cuts.length; i++) {
    const volatility = volatilityOfCounts(counted, cuts[i - 1], cuts[i], market);
    const [triggerAt, depth] = [scaleOf(counted, volatility), depthOf(counted, volatility)];
    const { mean, variance: delay } = overshootAt(counted, depth);
    if (i === 1 && counted.follows) from = Math.max(0, window.from - delay);
    else if (i === 1) {
      const opening = standInsAtOpening(counted, market, volatility);
      windows.push(...opening.windows);
      from = opening.touchFrom;
    }
    const to = Math.min(cuts[i], window.to - delay);
    if (to >= from) {
      windows.push(touchOf(window, from, to, triggerAt(mean), delay));
      from = to;
    }
    for (const deviations of sign < 0 && to >= cuts[i - 1] ? PUT_DEPTHS : []) {
      const deeper = overshootAt(counted, mean + deviations * Math.sqrt(delay));
      windows.push({ ...window, from: cuts[i - 1], to, trigger: triggerAt(deeper.mean), delay: deeper.variance });
    }
  }
  return windows;
}

/** About where and when the stand-ins are, by the terms alone, for a choice of method that the market must not move. */
export function typicalBarrierOf(counted: CountedWindow): Window {
  const { window, closes } = counted;
  const { mean } = overshootAt(counted, depthOf(counted, TYPICAL_VOLATILITY));
  return {
    ...window,
    from: window.from - closes * YEARS_PER_CLOSE,
    trigger: scaleOf(counted, TYPICAL_VOLATILITY)(mean),
  };
}

/** A window that closes unused leaves the rest of the bond's life, which the corrections for today need to know. */
export function closingOf(counted: CountedWindow, standIns: readonly Window[], market: CountingMarket): Closing {
  const { window } = counted;
  const volatility = volatilityOver(window.from, window.to, market);
  const { mean } = overshootAt(counted, depthOf(counted, volatility));
  const time = Math.max(0, ...standIns.map(({ to }) => to));
  return { window, time, parity: scaleOf(counted, volatility)(mean) };
}

/** The closes that count on the first day come before it, and so may have another volatility than the later ones. */
function standInsAtOpening(
  counted: CountedWindow,
  market: CountingMarket,
  later: number,
): { windows: Window[]; touchFrom: number } {
  const { window, closes } = counted;
  const first = Math.max(0, window.from - closes * YEARS_PER_CLOSE);
  const last = window.from - DECIDED_EARLY * forgivenOf(counted) * (window.from - first);
  const variance = window.from > 0 ? market.variance.between(first, last) / (last - first) : later * later;
  const changes = Math.abs(variance / (later * later) - 1) > SAME_VARIANCE;
  const volatility = changes ? Math.sqrt(Math.max(variance, 1e-12)) : later;
  const { overshoot, touchFrom, threshold } = openingOf(
    countOf(counted, market.parity, volatility, market.valuationDate),
  );
  const triggerAt = scaleOf(counted, volatility);
  if (threshold !== undefined) return { windows: withHistory(counted, threshold, triggerAt), touchFrom };
  const { mean, variance: delay } = overshoot;
  const to = Math.min(window.from, window.to - delay);
  if (!changes || to <= touchFrom) return { windows: [], touchFrom };
  return { windows: [touchOf(window, touchFrom, to, triggerAt(mean), delay)], touchFrom: to };
}

/** Whether it is open for one day, and is not the window that today's corrections cover (see `valuation/closes.ts`). */
function isLaterDate(
  { window, closes, cushion, comesFirst }: CountedWindow,
  valuationDate: number | undefined,
): boolean {
  const isOneDay = window.to < window.from + SAME_TIME;
  return isOneDay && !comesFirst && cushion === 0 && countCloses(window.from, valuationDate) >= closes;
}

/**
 * A count is held on a date if one of its closes, taken in order of size, is past the trigger. Any of those varies as
 * much as the highest, so a touch within the same closes stands in, at the level that gives the same mean.
 */
function standInForDate(counted: CountedWindow, market: CountingMarket): Window {
  const { window } = counted;
  const closes = closesUpTo(window.from, counted.closes, market.valuationDate);
  const [first, last] = [closes[0], closes[closes.length - 1]];
  const [from, to] = [first - 2 * LEAST_DELAY, last - LEAST_DELAY];
  const lag = LastWindow.endingWith(counted, closes, market.valuationDate).level.mean;
  const triggerAt = scaleOf(counted, Math.sqrt(market.variance.between(from, to) / (to - from)));
  return touchOf(window, from, to, triggerAt(lag + Math.sqrt((2 * (last - first)) / Math.PI)), window.from - to);
}

/** A touch of `trigger` between two times, which leads to the right's use after `delay` and once `window` is open. */
function touchOf(window: Window, from: number, to: number, trigger: number, delay: number): Window {
  return { ...window, from, to, trigger, delay, earliest: window.from, accrued: undefined };
}

/** The closes that make a count come on the whole before the touch that stands in for it, and so does their volatility. */
function volatilityOfCounts(counted: CountedWindow, from: number, to: number, market: CountingMarket): number {
  const own = volatilityOver(from, to, market);
  if (market.variance.knots.length === 0 || to <= from) return own;
  const length = counted.days * (1 + forgivenOf(counted)) * YEARS_PER_CLOSE;
  const lag = length / 2 - overshootAt(counted, depthOf(counted, own)).variance;
  return meanVolatility(market.variance, Math.max(0, from - lag), Math.max(to - lag, (to - from) / 2));
}

function forgivenOf({ days, closes }: Rule): number {
  return 1 - days / closes;
}

export function volatilityOver(from: number, to: number, { variance }: CountingMarket): number {
  return Math.sqrt(Math.max(variance.at(from - (to > from ? 0 : SAME_TIME)), 1e-12));
}

/** The right that today's closes give on the first day. A holder may wait, so a put lasts for a while after it. */
function withHistory(counted: CountedWindow, threshold: number, triggerAt: Scale): Window[] {
  const { window, sign } = counted;
  const firstDay = { ...window, to: window.from, trigger: triggerAt(threshold) };
  // The closes that it takes to lose the count, and a window more.
  const to = Math.min(YEARS_PER_CLOSE * (missesOf(counted) + counted.closes), window.to);
  return threshold > -Infinity || sign > 0 || to <= window.from ? [firstDay] : [firstDay, { ...window, to }];
}

/** The window's ends, and between them the times at which volatility changes. */
export function cutsOf({ from, to }: Window, { variance }: CountingMarket): number[] {
  const cuts = [from];
  for (const knot of variance.knots) {
    const change = Math.abs(variance.at(knot) / variance.at(cuts[cuts.length - 1]) - 1);
    if (knot > from && knot < to && change > SAME_VARIANCE) cuts.push(knot);
  }
  return [...cuts, to];
}
