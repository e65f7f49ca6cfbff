/**
 * Without Average so far, an average's past closes are taken at today's stock price, so they move with it. Delta and
 * gamma are the price's own slope and curvature, and this adds the part that comes through those closes.
 */
import type { Convertible } from "../../contract/terms";
import { resolveTimeline } from "../../contract/timeline";
import type { ResetRule } from "../../contract/timeline/resets";
import { panelsOf } from "../../engine/panels";
import type { Reading } from "../../engine/reading";
import { type Solution, solve } from "../../engine/solve";
import type { Timeline } from "../../engine/timeline";
import type { Valuation } from "./valuation";

/** The past closes move the new conversion price by this share of its deviation, within these limits. */
const BUMP = 0.15;
const [LEAST_BUMP, MOST_BUMP] = [1e-4, 0.01];

/** It takes two more solves, on the solution's own grids. */
export function followPastCloses(
  convertible: Convertible,
  rule: ResetRule,
  timeline: Timeline,
  { grids, reading }: Solution,
): Reading {
  if (reading.exercised) return reading;
  const { market } = convertible;
  const { time, multiplier, offset } = timeline.resets[0];
  const deviation = (Math.sqrt(timeline.variance.total(time)) * multiplier * timeline.parity) / 100;
  const bump = Math.min(Math.max((BUMP * deviation) / Math.abs(offset || 1), LEAST_BUMP), MOST_BUMP);
  const { refinement } = grids.layout;
  const [below, above] = [-bump, bump].map((move) => {
    const moved = { ...convertible, market: { ...market, averageSoFar: market.stockPrice * (1 + move) } };
    const bumped = resolveTimeline(moved, rule);
    // Where every close is past, they alone set the new conversion price, and its layer must move with them.
    const panels = multiplier === 0 ? panelsOf(bumped, { low: 0, high: 0 }, refinement) : grids.layout.panels;
    const like = { ...grids, layout: { ...grids.layout, panels } };
    return solve(bumped, { refinement, tolerance: Infinity, like }).reading;
  });
  const step = bump * timeline.parity;
  const bend = (above.value - 2 * reading.value + below.value) / (step * step) + (above.delta - below.delta) / step;
  return { ...reading, delta: reading.delta + (above.value - below.value) / (2 * step), gamma: reading.gamma + bend };
}

/** Takes delta and gamma from `complete` when they are first read, so that a price alone does not pay for them. */
export function withLateGreeks(valuation: Valuation, complete: () => Valuation): Valuation {
  let completed: Valuation | undefined;
  return {
    ...valuation,
    get delta(): number {
      return (completed ??= complete()).delta;
    },
    get gamma(): number {
      return (completed ??= complete()).gamma;
    },
  };
}
