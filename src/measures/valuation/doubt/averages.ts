/** The terms beside which the stand-ins for an average are further off. */
import { barrierInside, SLIGHT_OVERLAP } from "../../../contract/timeline/average/choice";
import { yieldBetween } from "../../../engine/cashFlows";
import { isAveraged } from "../../../engine/resetJump";
import type { ResetEvent, Timeline } from "../../../engine/timeline";
import { type Cause, combined, type Doubt, NO_DOUBT } from "./doubt";
import { bell } from "./exposure";

const WIDE_OVERLAP = 0.35;
/** Points: about a fifth of the worst that was found with a slight overlap, and with a wide one. */
const OVERLAPPING = { slightly: 0.06, widely: 0.6 };
/** Beyond this many the error grows, about as the cube root of their number. */
const FEW_AVERAGES = 25;

/** One average's period, as its stand-in has it. */
interface Period {
  readonly timeline: Timeline;
  readonly reset: ResetEvent;
  /** Of the log of the stock: over the period, and since the reset before it, or Infinity for the first. */
  readonly variance: number;
  readonly sinceReset: number;
  /** A floor on the initial price is reached sooner or later, and then the resets that remain do nothing. */
  readonly weight: number;
}

/** A mean's covariance with the stock's later return is this share of the period's variance. */
const COVARIANCE_SHARE = 1 / 6;

function periodsOf(timeline: Timeline): Period[] {
  const { resets, variance } = timeline;
  const periods: Period[] = [];
  for (const [i, reset] of resets.entries()) {
    const { time, averaging, earlier, floorLevel } = reset;
    if (!isAveraged(reset)) continue;
    periods.push({
      timeline,
      reset,
      variance: averaging ? averaging.covariance / COVARIANCE_SHARE : variance.between(earlier?.[0].time ?? time, time),
      sinceReset: i > 0 ? variance.between(resets[i - 1].time, time) : Infinity,
      weight: floorLevel > 0 ? 1 / Math.sqrt(periods.length + 1) : 1,
    });
  }
  return periods;
}

function backToBack({ variance, sinceReset, weight }: Period): number {
  return variance > 0 ? 100 * weight * variance * Math.min(1.3, variance / sinceReset) : 0;
}

/** In logs, from where the reset leaves the stock to the lowest call that is open soon after. */
function toCall({ reset: { multiplier, time }, timeline, variance }: Period): number {
  const length = variance / timeline.variance.at(time);
  return Math.log((barrierInside(time, time + 2 * length, timeline.calls) * multiplier) / 100);
}

function landsNearCall(period: Period): number {
  const { reset, variance, weight } = period;
  if (!reset.averaging || !(variance > 0)) return 0;
  const deviation = Math.sqrt(variance);
  return 100 * weight * variance * deviation * bell(toCall(period), deviation / 2);
}

/** However short the average, a few days' move can take the stock to a call that is this near. */
function volatileNearCall(period: Period): number {
  const { reset, timeline, variance, weight } = period;
  if (!(variance > 0)) return 0;
  const yearly = timeline.variance.at(reset.time);
  return weight * yearly * yearly * bell(Math.max(0, toCall(period)), Math.sqrt(yearly) / 4);
}

/** A reset to below the stock can leave the holder wanting to convert at once. */
function convertsOnLanding({ reset: { multiplier, offset, time }, timeline, variance }: Period): number {
  if (multiplier >= 1 || offset > 0 || !(variance > 0)) return 0;
  const paid = yieldBetween(timeline, time, time + variance / timeline.variance.at(time));
  return (100 * Math.max(0, paid) * (1 - multiplier)) / Math.sqrt(variance);
}

/** The errors of several resets have the same sign, so their stakes add up. */
const CAUSES: readonly Cause<Period>[] = [
  { size: 0.0013, stake: backToBack, because: "so many averages follow each other closely" },
  { size: 0.053, stake: landsNearCall, because: "a reset leaves the stock within reach of a call" },
  { size: 0.025, stake: volatileNearCall, because: "volatility is so high beside a call" },
  { size: 0.0092, stake: convertsOnLanding, because: "a reset lifts a stock with a high yield past par" },
];

/** At a volatility of 100%. It grows with the fourth power, as the moments that are left out do. */
const AT_FULL_VOLATILITY = 0.015;

export function doubtOfAverages(timeline: Timeline): Doubt {
  const periods = periodsOf(timeline);
  if (periods.length === 0) return NO_DOUBT;
  const { overlap = 0 } = periods[0].reset;
  if (overlap > SLIGHT_OVERLAP) {
    const ofFew = overlap > WIDE_OVERLAP ? OVERLAPPING.widely : OVERLAPPING.slightly;
    const points = ofFew * Math.max(1, Math.cbrt(periods.length / FEW_AVERAGES));
    return { points, because: "one reset's closes begin before the reset ahead of it" };
  }
  const highest = periods.reduce((most, { reset }) => Math.max(most, timeline.variance.at(reset.time)), 0);
  const ofVolatility = { points: AT_FULL_VOLATILITY * highest * highest, because: "volatility is so high" };
  const ofTerms = combined(
    CAUSES,
    CAUSES.map(({ stake }) => periods.reduce((sum, period) => sum + stake(period), 0)),
  );
  return ofTerms.points > ofVolatility.points ? ofTerms : ofVolatility;
}
