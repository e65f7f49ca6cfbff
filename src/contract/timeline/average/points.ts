/**
 * Stands in for the closes by the stock at a few times, where a right inside the period must see the old conversion
 * price. Each block of closes gets two: its end, and the one earlier time that matches the block's variance and its
 * covariance with the stock.
 */
import type { Curve } from "../../../engine/curve";
import { SAME_TIME } from "../../time";
import { type Closes, momentsOf, sumOf, timeOfVariance } from "./moments";

/** The stock at `time` stands in for this share of the closes to come. */
export interface Point {
  readonly time: number;
  readonly share: number;
}

/** Keeps points apart and in order when two resets' averaging periods overlap. */
export const LEAST_GAP = 1e-5;
/** A block lacks a third of its skew, which grows with the square of its length. */
const LONGEST_BLOCK = { usual: 10, atStake: 4 };
const MOST_BLOCKS = 8;
const LEAST_VARIANCE = 1e-12;

/** The period of one reset. */
export interface Period {
  /** The previous reset's time, or today. */
  readonly notBefore: number;
  /** The reset's own. */
  readonly date: number;
  /** Days on which a choice is made on the mean so far, so that a block should end there. */
  readonly choices: readonly number[];
  /** Whether a call in the period would forestall much of the reset. */
  readonly isAtStake: boolean;
}

/** In order, from just after `notBefore`. The last is on the reset's date. */
export function pointsFor(closes: Closes, { notBefore, date, choices, isAtStake }: Period, variance: Curve): Point[] {
  const { times, forwards, variances } = closes;
  const total = sumOf(forwards);
  const points: Point[] = [];
  let from = 0;
  for (const to of blockEnds(times, choices, isAtStake ? LONGEST_BLOCK.atStake : LONGEST_BLOCK.usual)) {
    const block = {
      times: times.slice(from, to),
      forwards: forwards.slice(from, to),
      variances: variances.slice(from, to).map((since) => since - variances[from]),
    };
    const weight = sumOf(block.forwards) / total;
    for (const point of pairFor(block, to === times.length ? date : times[to - 1], variance)) {
      const time = Math.min(date, Math.max(point.time, notBefore + LEAST_GAP));
      const merged = points.length > 0 && time < points[points.length - 1].time + LEAST_GAP ? points.pop() : undefined;
      points.push({ time, share: weight * point.share + (merged?.share ?? 0) });
    }
    from = to;
  }
  return points;
}

/** How many closes are past at the end of each block. */
function blockEnds(times: readonly number[], choices: readonly number[], wanted: number): number[] {
  const longest = Math.max(wanted, times.length / MOST_BLOCKS);
  const cuts = choices.map((day) => times.filter((time) => time < day + SAME_TIME).length);
  const ends: number[] = [];
  for (const to of [...cuts.sort((first, second) => first - second), times.length]) {
    const from = ends.at(-1) ?? 0;
    const blocks = Math.ceil((to - from) / longest);
    for (let i = 1; i <= blocks; i++) ends.push(from + Math.round((i * (to - from)) / blocks));
  }
  return ends;
}

function pairFor(block: Closes, end: number, variance: Curve): Point[] {
  const moments = momentsOf(block);
  const whole = variance.between(block.times[0], end);
  // The integrals over the block's variance of the share of its closes that is past, and of that share's square.
  const past = whole - moments.variance - moments.covariance;
  const pastSquared = past - moments.covariance;
  if (!(pastSquared > LEAST_VARIANCE)) return [{ time: end, share: 1 }];
  const time = timeOfVariance(block, whole - (past * past) / pastSquared);
  const share = Math.min(1, past / variance.between(time, end));
  return [
    { time, share },
    { time: end, share: 1 - share },
  ];
}
