/** Chooses the means so far for which the value is solved through an averaging period. See `averagePeriod.ts`. */
import type { Spread } from "./design";
import { freeRange } from "./resetJump";
import type { ResetEvent, Timeline } from "./timeline";

/** The samples reach this many of the average's deviations past the floor and the cap. */
const MARGIN = 3;
/** The most that they are apart: in those deviations, in the stock's up to the first earlier time, and in logs. */
const SPACING = { average: 0.8, stock: 0.8, log: 0.06 };
/** A corner this far from a sample, in spacings, adds next to no area to the curve through them. */
const CORNER_OFFSET = 1 / 4;
const [FEWEST, MOST] = [4, 60];

/**
 * Logs of parity, evenly spaced, if the reset has earlier parts. `reach` is where they can be by the reset, and `levels`
 * are the logs of the conversion prices before it.
 */
export function samplesFor(
  { variance }: Timeline,
  reset: ResetEvent,
  reach: Spread,
  levels: readonly number[],
  refinement: number,
): Float64Array | undefined {
  if (!reset.earlier) return undefined;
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
  return Float64Array.from({ length }, (_, i) => first + i * spacing);
}
