/** Chooses the means so far for which the value is solved through an averaging period. See `averagePeriod.ts`. */
import { fallOf } from "./cashFlows";
import { REACH, type Spread } from "./design";
import { dividendsBetween } from "./notice/period";
import { freeRange } from "./resetJump";
import { INSTANT, type ResetEvent, type Timeline } from "./timeline";

/** The samples reach this many of the average's deviations past the floor and the cap. */
const MARGIN = 3;
/** The most that they are apart: in those deviations, in the stock's up to the first earlier time, and in logs. */
const SPACING = { average: 0.8, stock: 0.8, log: 0.06 };
/** A corner this far from a sample, in spacings, adds next to no area to the curve through them. */
const CORNER_OFFSET = 1 / 4;
/** In deviations: a sample is solved only for the stock this near to it. */
const STRAY = 3;
const [FEWEST, MOST] = [4, 60];

export interface Sampling {
  /** Parities, each a fixed multiple of the last. */
  readonly means: readonly number[];
  /** In logs: how far from one of them the stock can matter. */
  readonly reach: number;
}

/**
 * If the reset at `index` has earlier parts. `reached` is where they can be in its period, and `levels` are the logs of
 * the conversion prices before it.
 */
export function samplesFor(
  timeline: Timeline,
  index: number,
  reached: Spread | undefined,
  levels: readonly number[],
  refinement: number,
): Sampling | undefined {
  const { variance, resets } = timeline;
  const reset = resets[index];
  if (!reset.earlier || !reached) return undefined;
  const reach = index > 0 ? narrowedBy(resets[index - 1], reset, reached, timeline) : reached;
  const { time } = reset.earlier[0];
  const deviation = Math.sqrt(variance.between(time, reset.time) / 3);
  const cornersAt = (level: number): number[] => freeRange(reset, Math.exp(level)).map((y) => Math.log(Math.max(y, 0)));
  const corners = levels.flatMap(cornersAt);
  const within = (log: number): number => Math.min(Math.max(log, reach.low), reach.high);
  const low = within(Math.min(...corners) - MARGIN * deviation);
  const high = within(Math.max(...corners) + MARGIN * deviation);
  const wanted = Math.min(SPACING.average * deviation, SPACING.stock * Math.sqrt(variance.total(time)), SPACING.log);
  const widest = Math.max(wanted / Math.sqrt(refinement), (high - low) / (MOST * refinement), 1e-6);

  // Those of a conversion price that has not moved matter most. Half a spacing on, the offset is as good.
  const [floor, cap] = cornersAt(Math.min(Math.max(0, levels[0]), levels[levels.length - 1])).map(within);
  const spacing = cap - floor > widest / 2 ? (2 * (cap - floor)) / Math.ceil((2 * (cap - floor)) / widest) : widest;
  const anchor = (cap < reach.high ? cap : floor) + CORNER_OFFSET * spacing;
  const first = anchor - spacing * Math.round((anchor - low) / spacing + 0.25);
  const length = Math.max(FEWEST, Math.round((high - first) / spacing + 0.25) + 1);
  const means = Array.from({ length }, (_, i) => Math.exp(first + i * spacing));
  return { means, reach: strayOf(reset, timeline, refinement) + spacing };
}

/** How far the stock gets from the mean so far, in logs. */
function strayOf({ time: date, earlier = [] }: ResetEvent, timeline: Timeline, refinement: number): number {
  const { variance, drift, parity } = timeline;
  let [known, gathered, widest] = [0, 0, 0];
  for (const [i, { time, multiplier }] of earlier.entries()) {
    gathered = gathered * (known / (known + multiplier)) ** 2 + variance.between(time, earlier.at(i + 1)?.time ?? date);
    known += multiplier;
    widest = Math.max(widest, gathered);
  }
  const [{ time: first }] = earlier;
  const paid = dividendsBetween(timeline, first, date + INSTANT).map((dividend) =>
    fallOf(dividend, Math.min(parity, 100) / 2),
  );
  const moved = paid.reduce((sum, fall) => sum + fall, Math.abs(drift.between(first, date)) + widest / 2);
  return (STRAY + Math.log(refinement)) * Math.sqrt(widest) + moved;
}

/**
 * A reset with no cap leaves no parity far above its target. With a fixed floor, it leaves one far below only on that
 * floor, where the next reset's corner is at the target too.
 */
function narrowedBy(previous: ResetEvent, reset: ResetEvent, { low, high }: Spread, timeline: Timeline): Spread {
  const { variance, drift, dividends } = timeline;
  const since = (previous.earlier?.[0] ?? previous).time;
  if (previous.offset !== 0 || dividends.some(({ time }) => time > since && time <= reset.time)) return { low, high };
  const gathered = variance.between(since, reset.time);
  const reach = REACH * Math.sqrt(gathered) + gathered / 2 + Math.abs(drift.between(since, reset.time));
  const target = Math.log(100 / previous.multiplier);
  const hasSameFloor = previous.floorRatio === 0 && previous.floorLevel <= reset.floorLevel;
  const lowest = Math.min(target, Math.log(100 / reset.multiplier)) - reach;
  const top = previous.cap === Infinity ? Math.min(high, target + reach) : high;
  return { low: hasSameFloor ? Math.min(Math.max(low, lowest), top) : Math.min(low, top), high: top };
}
