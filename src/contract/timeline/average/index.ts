/**
 * A reset on the mean of several closes, kept on one grid. The mean of the closes to come is nearly lognormal, so it
 * is stood in for by the stock at the earlier time when the stock has the same variance, scaled to the same forward.
 * What is left over is the mean's covariance with the stock after that time, and its skew, which the jump adds back.
 * That changes the conversion price early, so where a right inside the period would notice, several times stand in.
 */
import type { ResetEvent, Timeline } from "../../../engine/timeline";
import type { Convertible } from "../../terms";
import { SAME_TIME } from "../../time";
import { closesUpTo } from "../closes";
import { conversionOf } from "../stated";
import { lastChanceOf } from "./lastChance";
import { type Closes, momentsOf, sumOf, timeOfVariance } from "./moments";
import { onDefaultOf } from "./onDefault";
import { LEAST_GAP, type Point, pointsFor } from "./points";
import {
  barrierInside,
  isSeenByRights,
  outgrowsOnePoint,
  resetsNearBarrier,
  SLIGHT_OVERLAP,
  type StatedRights,
} from "./choice";

export type AveragingMarket = Pick<Timeline, "discount" | "drift" | "variance" | "dividends" | "credit" | "calls"> &
  StatedRights;

/** The forward per unit of that at the first close, and the cash that has left it by then. */
interface Forward {
  readonly growth: number;
  readonly paid: number;
}

/** A reset as if on its date's stock price, and the closes that it averages. */
export interface StatedReset {
  readonly event: ResetEvent;
  readonly days: number;
}

interface Average extends StatedReset {
  /** Of the closes to come. */
  readonly times: readonly number[];
  readonly overlap: number;
  /** The previous reset's time, or today. */
  readonly notBefore: number;
}

export function closesToCome({ event, days }: StatedReset, { market }: Convertible): number[] {
  return closesUpTo(event.time, days, market.valuationDate).filter((time) => time > SAME_TIME);
}

/** The part of the new conversion price, as a fraction of today's, that the closes up to today give. */
export function fromPastCloses({ event, days }: StatedReset, toCome: number, { bond, market }: Convertible): number {
  return (event.multiplier * (1 - toCome / days) * (market.averageSoFar ?? market.stockPrice)) / bond.conversionPrice;
}

export function withAverages(
  stated: readonly StatedReset[],
  convertible: Convertible,
  dynamics: AveragingMarket,
): ResetEvent[] {
  if (stated.every(({ days }) => days === 1)) return stated.map(({ event }) => event);
  const periods = stated.map((reset) => closesToCome(reset, convertible));
  const overlaps = stated.map(({ days }, i) =>
    i > 0 && days > 1 ? periods[i].filter((time) => time < stated[i - 1].event.time - SAME_TIME).length / days : 0,
  );
  const overlap = Math.max(...overlaps);
  const events: ResetEvent[] = [];
  for (const [i, { event, days }] of stated.entries()) {
    const average = { event, days, times: periods[i], overlap, notBefore: events.at(-1)?.time ?? 0 };
    events.push(days > 1 ? standInFor(average, convertible, dynamics) : event);
  }
  return events;
}

function standInFor(
  { event: reset, days, times, overlap, notBefore }: Average,
  convertible: Convertible,
  dynamics: AveragingMarket,
): ResetEvent {
  const { market } = convertible;
  const { variance } = dynamics;
  const fromPast = fromPastCloses({ event: reset, days }, times.length, convertible);
  if (times.length === 0) return { ...reset, offset: fromPast, multiplier: 0, fromPast };

  const forwardAt = forwardsFrom(times[0], reset.time, dynamics);
  const forwards = times.map(forwardAt);
  const closes: Closes = {
    times,
    forwards: forwards.map(({ growth }) => growth),
    variances: times.map((time) => variance.between(times[0], time)),
  };
  const perClose = reset.multiplier / days;
  const standIn = (points: readonly Point[]): ResetEvent => {
    let offset = fromPast - perClose * sumOf(forwards.map(({ paid }) => paid));
    const parts = points.map(({ time, share }) => {
      const { growth, paid } = forwardAt(time);
      const multiplier = (perClose * share * sumOf(closes.forwards)) / growth;
      offset += multiplier * paid;
      return { time, multiplier };
    });
    return {
      ...reset,
      time: parts[parts.length - 1].time,
      offset,
      // A cash dividend to come must not take the price to nothing where the stock is all but gone.
      floorLevel: Math.max(reset.floorLevel, -offset),
      multiplier: sumOf(parts.map(({ multiplier }) => multiplier)),
      fromPast,
      overlap,
      earlier: parts.length > 1 ? parts.slice(0, -1) : undefined,
    };
  };

  const isSeen = isSeenByRights(reset, days, times, dynamics);
  const isAtStake = market.averageSoFar !== undefined && resetsNearBarrier(reset, days, times, fromPast, dynamics);
  const isRough = overlap <= SLIGHT_OVERLAP && outgrowsOnePoint(reset, days, times, convertible, dynamics);
  if (isSeen || isAtStake || isRough) {
    const choices = dynamics.puts.map(({ to }) => to);
    return standIn(pointsFor(closes, { notBefore, date: reset.time, choices, isAtStake }, variance));
  }
  const moments = momentsOf(closes);
  const time = Math.min(reset.time, Math.max(timeOfVariance(closes, moments.variance), notBefore + LEAST_GAP));
  const averaging = {
    covariance: moments.covariance,
    skew: moments.skew,
    barrier: barrierInside(time, reset.time, dynamics.calls),
    gathered: Math.max(variance.between(notBefore, time), moments.variance),
    onDefault: onDefaultOf(time, reset.time, conversionOf(convertible), dynamics),
    lastChance: reset.cap > 1 ? lastChanceOf(time, reset.time, convertible, dynamics) : undefined,
  };
  return { ...standIn([{ time, share: 1 }]), averaging };
}

function forwardsFrom(first: number, last: number, { drift, dividends }: AveragingMarket): (time: number) => Forward {
  const inPeriod = dividends.filter(({ time }) => time > first && time <= last + SAME_TIME);
  return (time) => {
    let growth = Math.exp(drift.between(first, time));
    let paid = 0;
    for (const dividend of inPeriod) {
      if (dividend.time > time + SAME_TIME) break;
      growth *= 1 - dividend.fraction;
      paid += dividend.cash / 100;
    }
    return { growth, paid };
  };
}
