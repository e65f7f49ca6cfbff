/** Turns a window whose trigger counts closes into the windows that stand in for it. */
import { expectedExcess, normalCdf, normalDensity } from "../../engine/normal";
import type { Timeline, Window } from "../../engine/timeline";
import { SAME_TIME } from "../time";
import { YEARS_PER_CLOSE } from "./closes";
import { lossOf, missesOf, type Overshoot, overshootOf, type Rule } from "./countingRule";
import { type Opening, openingOf } from "./opening";

export interface CountedWindow extends Rule {
  /** With the contract's own trigger. */
  readonly window: Window;
  /** 1 for a call, which needs closes at or above the trigger, and -1 for a put. */
  readonly sign: 1 | -1;
  /** The count is on the contract's trigger, and the issuer also waits for parity to be this fraction above it. */
  readonly cushion: number;
  /** Another window is open until this one opens, and is no harder to meet, so no path arrives with the count. */
  readonly follows: boolean;
  /** Whether it can pay to wait once the count is met: for any put, and for a call with a make-whole or a cushion. */
  readonly mayWait: boolean;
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
  return parity >= window.trigger * (1 - 1e-12) === sign > 0;
}

export function standInsFor(counted: CountedWindow, market: CountingMarket): Window[] {
  const { window, sign, follows } = counted;
  const hasHistory = isPastTrigger(counted, market.parity);
  const opening = follows ? undefined : openingOf(counted, window.from, hasHistory, market.valuationDate);
  const cuts = cutsOf(window, market);
  const windows: Window[] = [];
  let from: number | undefined;
  for (let i = 1; i < cuts.length; i++) {
    const scale = scaleOf(counted, market.variance.at(cuts[i - 1] - (cuts[i] > cuts[i - 1] ? 0 : SAME_TIME)));
    const { mean, variance: delay } = waitOf(counted, scale.cushion);
    if (i === 1 && opening?.threshold !== undefined) windows.push(...withHistory(counted, opening.threshold, scale));
    from ??= firstTouch(counted, opening, delay, scale);
    const to = Math.min(cuts[i], window.to - delay);
    if (to >= from) {
      const trigger = scale.triggerAt(mean);
      windows.push({ ...window, from, to, trigger, delay, earliest: window.from, accrued: undefined });
      from = to;
    }
    for (const depth of sign < 0 && to >= cuts[i - 1] ? PUT_DEPTHS : []) {
      const deeper = waitOf(counted, mean + depth * Math.sqrt(delay));
      windows.push({ ...window, from: cuts[i - 1], to, trigger: scale.triggerAt(deeper.mean), delay: deeper.variance });
    }
  }
  return windows;
}

/** Distances past the trigger, for a stock whose variance is 1 a year, at one volatility. */
interface Scale {
  readonly triggerAt: (distance: number) => number;
  /** -Infinity without one. */
  readonly cushion: number;
}

function scaleOf({ window, sign, cushion }: CountedWindow, variance: number): Scale {
  const volatility = Math.sqrt(Math.max(variance, 1e-12));
  return {
    triggerAt: (distance) => window.trigger * Math.exp(sign * volatility * distance),
    cushion: cushion > 0 ? Math.log1p(cushion) / volatility : -Infinity,
  };
}

function firstTouch(counted: CountedWindow, opening: Opening | undefined, delay: number, { cushion }: Scale): number {
  const justInTime = Math.max(0, counted.window.from - delay);
  if (!opening) return justInTime;
  if (cushion === -Infinity) return opening.touchFrom;
  // A cushion keeps the issuer from calling the paths that have fallen back.
  return justInTime + (opening.touchFrom - justInTime) * Math.max(0, 1 - cushion / overshootOf(counted).mean) ** 2;
}

/** The right that today's closes give on the first day, and for a while after it where it can pay to wait. */
function withHistory(counted: CountedWindow, threshold: number, { triggerAt, cushion }: Scale): Window[] {
  const { window, mayWait } = counted;
  const firstDay = { ...window, to: window.from, trigger: triggerAt(Math.max(threshold, cushion)) };
  const to = Math.min(lifeOfHistory(counted, cushion), window.to);
  if (threshold > -Infinity || !mayWait || to <= window.from) return [firstDay];
  return [firstDay, { ...window, to, trigger: triggerAt(Math.max(0, cushion)) }];
}

/** The window's ends, and between them the times at which volatility changes. */
function cutsOf({ from, to }: Window, { variance }: CountingMarket): number[] {
  const cuts = [from];
  for (const knot of variance.knots) {
    const change = Math.abs(variance.at(knot) / variance.at(cuts[cuts.length - 1]) - 1);
    if (knot > from && knot < to && change > SAME_VARIANCE) cuts.push(knot);
  }
  return [...cuts, to];
}

/**
 * How long today's full count is taken to last: the closes that it takes to lose it and a window more, or so long that
 * a cushion is missed as often as the count is lost before it.
 */
function lifeOfHistory(rule: Rule, cushioned: number): number {
  if (cushioned === -Infinity) return YEARS_PER_CLOSE * (missesOf(rule) + rule.closes);
  return (2 / Math.PI) * (cushioned + lossOf(rule)) ** 2;
}

/** The overshoot when the right is used: the count's own, or the cushion's distance where that is the larger. */
function waitOf(rule: Rule, cushioned: number): Overshoot {
  const { mean, variance } = overshootOf(rule);
  if (cushioned === -Infinity) return { mean, variance };
  const deviation = Math.sqrt(variance);
  const atLeast = (level: number): Overshoot => {
    const score = (mean - level) / deviation;
    // A count met short of the level may be lost before the stock gets there, and then overshoots afresh.
    const tries = 1 / (1 - expectedExcess(level - mean, deviation) / (level + lossOf(rule)));
    const excess = tries * expectedExcess(mean - level, deviation);
    const square = tries * variance * ((score * score + 1) * normalCdf(score) + score * normalDensity(score));
    return { mean: level + excess, variance: square - excess * excess };
  };
  const [plain, raised] = [atLeast(0), atLeast(cushioned)];
  const share = raised.variance / plain.variance;
  return { mean: raised.mean + (mean - plain.mean) * share, variance: variance * share < 1e-5 ? 0 : variance * share };
}
