/** Turns a window whose trigger counts closes into the windows that stand in for it. */
import { expectedExcess, normalCdf, normalDensity } from "../../engine/normal";
import type { Timeline, Window } from "../../engine/timeline";
import { SAME_TIME } from "../time";
import { closesBetween, YEARS_PER_CLOSE } from "./closes";
import { type Overshoot, overshootOf } from "./countingRule";

export interface CountedWindow {
  /** With the contract's own trigger. */
  readonly window: Window;
  readonly days: number;
  readonly closes: number;
  /** 1 for a call, which needs closes at or above the trigger, and -1 for a put. */
  readonly sign: 1 | -1;
  /** The issuer also waits for parity to be this fraction above the trigger. */
  readonly cushion: number;
}

export interface CountingMarket extends Pick<Timeline, "parity" | "drift" | "variance"> {
  readonly valuationDate: number | undefined;
}

/** The shift of the trigger changes with volatility, so a window is cut where that moves by more than this share. */
const SAME_VARIANCE = 0.01;
/** This many deviations of the overshoot beyond its mean, the count is as good as met. */
const SURELY_MET = 1.5;

export function isPastTrigger({ window, sign }: CountedWindow, parity: number): boolean {
  return parity >= window.trigger * (1 - 1e-12) === sign > 0;
}

export function standInsFor(counted: CountedWindow, market: CountingMarket): Window[] {
  const { window, sign } = counted;
  const { variance } = market;
  const windows: Window[] = [];
  const cuts = [window.from];
  for (const knot of variance.knots) {
    const change = Math.abs(variance.at(knot) / variance.at(cuts[cuts.length - 1]) - 1);
    if (knot > window.from && knot < window.to && change > SAME_VARIANCE) cuts.push(knot);
  }
  cuts.push(window.to);
  let touchFrom: number | undefined;
  for (let i = 1; i < cuts.length; i++) {
    const volatility = Math.sqrt(Math.max(variance.at(cuts[i - 1] - (cuts[i] > cuts[i - 1] ? 0 : SAME_TIME)), 1e-12));
    const { mean, variance: delay } = waitOf(counted, volatility);
    const from = touchFrom ?? Math.max(0, window.from - delay);
    const to = i + 1 < cuts.length ? Math.min(cuts[i], window.to - delay) : window.to - delay;
    if (to < from) continue;
    touchFrom = to;
    windows.push({
      ...window,
      from,
      to,
      trigger: window.trigger * Math.exp(sign * volatility * mean),
      delay,
      accrued: undefined,
    });
    // Deep in its range a put's count is surely met, so a holder who waits that long is paid at once.
    const deep = window.trigger * Math.exp(-volatility * (mean + SURELY_MET * Math.sqrt(delay)));
    if (sign < 0) windows.push({ ...window, from: cuts[i - 1], to: cuts[i], trigger: deep });
  }
  const opening = isPastTrigger(counted, market.parity) ? openingWithHistory(counted, market) : undefined;
  return opening ? [...windows, opening] : windows;
}

/** The overshoot when the right is used. With a cushion that is the larger of the two, and then of the count's. */
function waitOf({ days, closes, cushion, window }: CountedWindow, volatility: number): Overshoot {
  const { mean, variance } = overshootOf(days, closes);
  const span = closes * YEARS_PER_CLOSE;
  const length = window.to - window.from;
  // A window shorter than the count is met by the closes before it, which need not end as far past the trigger.
  const share = (days - 0.5) / closes;
  const neededOnOneDay = closes === 1 ? 0 : Math.sqrt((2 * span) / Math.PI) * (Math.sqrt(share) - Math.sqrt(1 - share));
  const eased = window.from > 0 ? (mean - neededOnOneDay) * Math.exp(-2 * Math.sqrt(length / span) - length / span) : 0;
  if (cushion === 0) return { mean: mean - eased, variance };

  const deviation = Math.sqrt(variance);
  const atLeast = (level: number): Overshoot => {
    const score = (mean - level) / deviation;
    const excess = expectedExcess(mean - level, deviation);
    const square = variance * ((score * score + 1) * normalCdf(score) + score * normalDensity(score));
    return { mean: level + excess, variance: square - excess * excess };
  };
  const [plain, cushioned] = [atLeast(0), atLeast(Math.log1p(cushion) / volatility)];
  const delay = (variance * cushioned.variance) / plain.variance;
  const correction = ((mean - plain.mean) * cushioned.variance) / plain.variance;
  return { mean: cushioned.mean + correction - eased, variance: delay < 1e-5 ? 0 : delay };
}

/**
 * A stock past the trigger today has met every close so far, and keeps the count until enough closes miss. So on its
 * first day the right is also open short of the shifted trigger, down to where that has the same value.
 */
function openingWithHistory(counted: CountedWindow, market: CountingMarket): Window | undefined {
  const { window, days, closes, sign, cushion } = counted;
  const time = window.from;
  const onFirstDay = (trigger: number): Window => ({
    ...window,
    to: time,
    trigger: cushion > 0 ? Math.max(trigger, window.trigger * (1 + cushion)) : trigger,
  });
  const misses = closes - days + 1;
  if (time > FORGOTTEN * closes * YEARS_PER_CLOSE) return undefined;
  if (closesBetween(0, time, market.valuationDate) < misses) return onFirstDay(sign > 0 ? 0 : Infinity);

  // Distances are in the direction of the trigger, from it, in units of the volatility.
  const volatility = Math.sqrt(market.variance.total(time) / time);
  const start = (sign * Math.log(market.parity / window.trigger)) / volatility;
  const drift = (sign * (market.drift.total(time) / time - (volatility * volatility) / 2)) / volatility;
  const shifted = overshootOf(days, closes).mean;
  const lost = overshootOf(misses, closes);
  const atRisk = Math.max(time - lost.variance, time / 10);
  const deviation = Math.sqrt(time);
  const shortfall = (from: number): number => expectedExcess(shifted - from - drift * time, deviation);
  const kept = shortfall(start) - lostShortfall(start, drift, -lost.mean, atRisk, time, shifted);
  const centre = start + drift * time;
  const shortfallAbove = (level: number): number =>
    shortfall(start) -
    expectedExcess(level - centre, deviation) -
    (shifted - level) * normalCdf((level - centre) / deviation);
  let [low, high] = [Math.min(centre, shifted) - 6 * deviation, shifted];
  for (let round = 0; round < 40; round++) {
    if (shortfallAbove((low + high) / 2) > kept) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return onFirstDay(window.trigger * Math.exp(sign * volatility * high));
}

/** Today's history has no weight left after this many windows. */
const FORGOTTEN = 6;

/** E[max(0, level - X) at `time`] over the walks from `start` that touch `barrier` by the time `atRisk`. */
function lostShortfall(
  start: number,
  drift: number,
  barrier: number,
  atRisk: number,
  time: number,
  level: number,
): number {
  const slices = 24;
  const touchedBy = (when: number): number => touchChance(start - barrier, -drift, when);
  let total = 0;
  for (let slice = 0; slice < slices; slice++) {
    const [from, to] = [slice, slice + 1].map((edge) => (atRisk * edge) / slices);
    const left = time - (from + to) / 2;
    total += (touchedBy(to) - touchedBy(from)) * expectedExcess(level - barrier - drift * left, Math.sqrt(left));
  }
  return total;
}

/** The chance that a walk of variance 1 a year, drifting toward a level `distance` away, has touched it by `time`. */
export function touchChance(distance: number, drift: number, time: number): number {
  if (time <= 0) return 0;
  if (distance <= 0) return 1;
  const deviation = Math.sqrt(time);
  const mirrored = normalCdf((-distance - drift * time) / deviation);
  return (
    normalCdf((drift * time - distance) / deviation) + (mirrored > 0 ? Math.exp(2 * drift * distance) * mirrored : 0)
  );
}
