/** How many time steps a span takes on the coarsest grid. */
import { needsCount } from "./count/rights";
import type { Span } from "./schedule";
import { INSTANT, type Timeline } from "./timeline";

/** For a span that starts where the stock is at one point. A later span takes its share of that. */
const STEPS_FROM_A_POINT = 1.5;
/** For a span of a year in which a right can be used. A shorter span takes the root of its length times this. */
const STEPS_WITH_RIGHTS = 1.4;
const MOST_STEPS_FOR_DRIFT = 150;

/** `gathered` is when the stock was last at one point: today, or at a reset. `deviation` is its spread by the end. */
export function stepsFor(timeline: Timeline, span: Span, gathered: number, deviation: number): number {
  const { maturity, makeWhole, countedDates } = timeline;
  const { from, to, variance, open } = span;
  const length = to - from;
  let steps = (STEPS_FROM_A_POINT * length) / (to - gathered);
  if (span.bounded) steps = Math.max(steps, STEPS_WITH_RIGHTS * Math.sqrt(length));
  // A counted date leaves jumps, which a single step does not smooth enough for close grids to extrapolate.
  if (countedDates.some(({ firstClose }) => Math.abs(firstClose - to) < INSTANT)) steps = Math.max(steps, 2);
  // Whether to put, or to call at the cost of a make-whole, is a close decision whose boundary comes and goes.
  // A count's delay cuts a short span off each period, which needs no more than its share.
  const least = span.meeting || open.calls.some(needsCount) ? 1 : 2;
  if (open.puts.length > 0 || (open.calls.length > 0 && makeWhole)) steps = Math.max(2 * steps, least);
  // A table's shares fade with time, which can drive the corner of a hard call across many cells.
  const tableEnd = makeWhole?.table?.times.at(-1) ?? 0;
  if (from < tableEnd && open.calls.some(({ trigger, price }) => trigger <= price)) steps *= 1.5;

  // Once the stock has spread very far, little of the value still depends on what happens to it.
  const forVariance = (3 * variance * length) / (1 + (variance * (from - gathered + length / 2)) / 10);
  const drift = Math.abs(span.drift - span.frameDrift);
  const forDrift = Math.max((2 * drift * length) / deviation, (drift * drift * length) / (2 * variance + 1e-12));
  const affordable = Math.min(forDrift, (MOST_STEPS_FOR_DRIFT * length) / maturity);
  return Math.max(steps, forVariance, 3 * drift * length, affordable);
}

/**
 * Every sample of an average's mean takes these steps, over a few days in which the nodes' error is far the larger. So
 * they are counted in halves, and a put needs few of its extra ones.
 */
export function sampledSteps(wanted: number, { open }: Span): number {
  return Math.ceil((open.puts.length > 0 ? 0.5 : 2) * wanted - 1e-9) / 2;
}
