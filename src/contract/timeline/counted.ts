/** Turns a window whose trigger counts closes into the windows that stand in for it. */
import { expectedExcess, normalCdf, normalDensity } from "../../engine/normal";
import type { Timeline, Window } from "../../engine/timeline";
import { SAME_TIME } from "../time";
import { YEARS_PER_CLOSE } from "./closes";
import { lossOf, missesOf, type Overshoot, overshootOf, type Rule } from "./countingRule";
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
  /** Whether it can pay to wait once the count is met: for any put, and for a call with a make-whole. */
  readonly mayWait: boolean;
}

export interface CountingMarket extends Pick<Timeline, "parity" | "variance"> {
  readonly valuationDate: number | undefined;
}

/** The shift of the trigger changes with volatility, so a window is cut where that moves by more than this share. */
const SAME_VARIANCE = 0.01;
/** This many deviations of the overshoot beyond its mean, the count is as good as met. */
const SURELY_MET = 2;
/** A full count lasts, as a rule, for the closes that it takes to lose it and for this many windows more. */
const LINGERS = 1.5;
/** A full count is lost later than one just met, as if this many times as far back. */
const SLOW_LOSS = 1.4;

export function isPastTrigger({ window, sign }: CountedWindow, parity: number): boolean {
  return parity >= window.trigger * (1 - 1e-12) === sign > 0;
}

export function standInsFor(counted: CountedWindow, market: CountingMarket): Window[] {
  const { window, sign, cushion, follows } = counted;
  const hasHistory = isPastTrigger(counted, market.parity);
  const opening = follows ? undefined : openingOf(counted, window.from, hasHistory, market.valuationDate);
  const cuts = cutsOf(window, market);
  const windows: Window[] = [];
  let from: number | undefined;
  for (let i = 1; i < cuts.length; i++) {
    const variance = market.variance.at(cuts[i - 1] - (cuts[i] > cuts[i - 1] ? 0 : SAME_TIME));
    const volatility = Math.sqrt(Math.max(variance, 1e-12));
    const triggerAt = (distance: number): number => window.trigger * Math.exp(sign * volatility * distance);
    const cushioned = cushion > 0 ? Math.log1p(cushion) / volatility : -Infinity;
    const { mean, variance: delay } = waitOf(counted, cushioned);
    if (from === undefined) {
      const usual = Math.max(0, window.from - delay);
      // A cushion keeps the issuer from calling the paths that have fallen back.
      const fallenBack = Math.max(0, Math.min(1, 1 - cushioned / overshootOf(counted).mean)) ** 2;
      from = opening ? usual + (opening.touchFrom - usual) * (cushion > 0 ? fallenBack : 1) : usual;
      if (opening?.threshold !== undefined) {
        const lasts = lifeOfHistory(counted, cushioned);
        const lingers = opening.threshold === -Infinity && (counted.mayWait || cushion > 0) && lasts > window.from;
        windows.push({ ...window, to: window.from, trigger: triggerAt(Math.max(opening.threshold, cushioned)) });
        if (lingers)
          windows.push({ ...window, to: Math.min(lasts, window.to), trigger: triggerAt(Math.max(0, cushioned)) });
      }
    }
    const to = Math.min(cuts[i], window.to - delay);
    if (to >= from) {
      windows.push({ ...window, from, to, trigger: triggerAt(mean), delay, earliest: window.from, accrued: undefined });
      from = to;
    }
    // Far enough past the trigger the count is surely met, so a holder who waits that long is paid at once.
    const surelyMet = triggerAt(mean + SURELY_MET * Math.sqrt(delay));
    if (sign < 0) windows.push({ ...window, from: cuts[i - 1], to: cuts[i], trigger: surelyMet });
  }
  return windows;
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

/** How long today's full count is taken to last. A cushion is then missed as often as the count is lost before it. */
function lifeOfHistory(rule: Rule, cushioned: number): number {
  if (cushioned === -Infinity) return YEARS_PER_CLOSE * (missesOf(rule) + LINGERS * rule.closes);
  return (2 / Math.PI) * (cushioned + SLOW_LOSS * lossOf(rule)) ** 2;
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
