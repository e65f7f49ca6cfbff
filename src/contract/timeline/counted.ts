/** Turns a window whose trigger counts closes into the windows that stand in for it. */
import { ON_TRIGGER, type Timeline, type Window } from "../../engine/timeline";
import { SAME_TIME } from "../time";
import { closesUpTo, countCloses, YEARS_PER_CLOSE } from "./closes";
import { type Count, LEAST_DELAY, missesOf, overshootAt, type Rule } from "./countingRule";
import { LastWindow } from "./lastWindow";
import { openingOf } from "./opening";

export interface CountedWindow extends Rule {
  /** With the contract's own trigger. */
  readonly window: Window;
  /** 1 for a call, which needs closes at or above the trigger, and -1 for a put. */
  readonly sign: 1 | -1;
  /** The count is on the contract's trigger, and the issuer also waits for parity to be this fraction above it. */
  readonly cushion: number;
  /** Another window is open until this one opens, and is no harder to meet, so no path arrives with the count. */
  readonly follows: boolean;
  /** No window that is as easy to meet opens before it. */
  readonly comesFirst: boolean;
  /** The window's end, or the opening of a later one that needs no count and is no harder to meet. */
  readonly decidesUntil: number;
  /** The same where later rows carry on its trigger and its count. */
  readonly runsUntil: number;
  /** Whether the issuer may hold the count and not call, for a make-whole. See `heldCount.ts`. */
  readonly mayHold: boolean;
}

export interface CountingMarket extends Pick<Timeline, "parity" | "variance"> {
  readonly valuationDate: number | undefined;
}

/** The shift of the trigger changes with volatility, so a window is cut where that moves by more than this share. */
const SAME_VARIANCE = 0.01;
/**
 * A holder may wait for the stock to fall further before putting, and the further it falls the less the count delays
 * them. They get that choice at these depths, in deviations of the overshoot beyond its mean.
 */
const PUT_DEPTHS = [0, 1.5];

export function isPastTrigger({ window, sign }: CountedWindow, parity: number): boolean {
  return parity >= window.trigger * ON_TRIGGER === sign > 0;
}

/** Whether the issuer can call today, since the stock is past both the trigger and its cushion. */
export function isPastCushion({ window, cushion }: CountedWindow, parity: number): boolean {
  return cushion > 0 && window.from === 0 && parity >= window.trigger * (1 + cushion) * ON_TRIGGER;
}

/** Whether the window is open for less than twice the time over which it counts. */
export function closesSoon({ window, closes, runsUntil }: CountedWindow): boolean {
  return Math.max(window.to, runsUntil) - window.from < 2 * closes * YEARS_PER_CLOSE;
}

/** How far past the trigger the cushion lies, for a stock whose variance is 1 a year. */
export function depthOf({ cushion }: CountedWindow, volatility: number): number {
  return Math.log1p(cushion) / volatility;
}

export function countOf(
  counted: CountedWindow,
  parity: number,
  volatility: number,
  valuationDate: number | undefined,
): Count {
  const [depth, hasHistory] = [depthOf(counted, volatility), isPastTrigger(counted, parity)];
  return { rule: counted, depth, opens: counted.window.from, ends: counted.runsUntil, hasHistory, valuationDate };
}

export function standInsFor(counted: CountedWindow, market: CountingMarket): Window[] {
  const { window, sign } = counted;
  if (isLaterDate(counted, market.valuationDate)) return [standInForDate(counted, market)];
  const cuts = cutsOf(window, market);
  const windows: Window[] = [];
  let from = NaN;
  for (let i = 1; i < cuts.length; i++) {
    const volatility = volatilityOver(cuts[i - 1], cuts[i], market);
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
      windows.push({ ...window, from, to, trigger: triggerAt(mean), delay, earliest: window.from, accrued: undefined });
      from = to;
    }
    for (const deviations of sign < 0 && to >= cuts[i - 1] ? PUT_DEPTHS : []) {
      const deeper = overshootAt(counted, mean + deviations * Math.sqrt(delay));
      windows.push({ ...window, from: cuts[i - 1], to, trigger: triggerAt(deeper.mean), delay: deeper.variance });
    }
  }
  return windows;
}

/** The closes that count on the first day come before it, and so may have another volatility than the later ones. */
function standInsAtOpening(
  counted: CountedWindow,
  market: CountingMarket,
  later: number,
): { windows: Window[]; touchFrom: number } {
  const { window, closes } = counted;
  const first = Math.max(0, window.from - closes * YEARS_PER_CLOSE);
  const variance =
    window.from > 0 ? market.variance.between(first, window.from) / (window.from - first) : later * later;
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
  const early = {
    ...window,
    from: touchFrom,
    to,
    trigger: triggerAt(mean),
    delay,
    earliest: window.from,
    accrued: undefined,
  };
  return { windows: [early], touchFrom: to };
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
  const [from, to] = [closes[0], closes[closes.length - 1]].map((close, i) => close - (2 - i) * LEAST_DELAY);
  const { lag } = LastWindow.endingWith(counted, closes, market.valuationDate);
  const volatility = Math.sqrt(market.variance.between(from, to) / (to - from));
  const trigger = scaleOf(
    counted,
    volatility,
  )(lag + Math.sqrt((2 * (closes[closes.length - 1] - closes[0])) / Math.PI));
  return { ...window, from, to, trigger, delay: window.from - to, earliest: window.from, accrued: undefined };
}

/** The parity at a distance past the trigger, which is measured for a stock whose variance is 1 a year. */
type Scale = (distance: number) => number;

export function scaleOf({ window, sign }: CountedWindow, volatility: number): Scale {
  return (distance) => window.trigger * Math.exp(sign * volatility * distance);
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
