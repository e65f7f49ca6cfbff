/**
 * Without Average so far, an average's past closes are taken at today's stock price, so they move with it. Delta and
 * gamma are the price's own slope and curvature, and this adds the part that comes through those closes.
 */
import { panelsOf } from "../../engine/panels";
import type { Reading } from "../../engine/reading";
import { timeOfLikeVariance } from "../../engine/resetJump";
import { type Solution, solve } from "../../engine/solve";
import type { ResetEvent, Timeline } from "../../engine/timeline";

/** The past closes move the new conversion price by this share of the distance over which the value bends. */
const BUMP = 0.15;
const [LEAST_BUMP, MOST_BUMP] = [1e-4, 0.01];

/** Beside its floor or its cap that distance is the new price's own deviation. Further off it follows the stock's. */
function bumpOf({ resets, variance, parity }: Timeline): number {
  const { multiplier, offset, cap, floorLevel, floorRatio } = resets[0];
  const deviation = Math.sqrt(variance.total(timeOfLikeVariance(resets[0])));
  const toCome = (multiplier * parity) / 100;
  const level = offset + toCome;
  const toKink = Math.min(Math.abs(level - cap), Math.abs(level - Math.max(floorLevel, floorRatio)));
  const distance = Math.max(deviation * toCome, Math.min(toKink, (deviation * level) / 4));
  return Math.min(Math.max((BUMP * distance) / Math.abs(offset || 1), LEAST_BUMP), MOST_BUMP);
}

/** Delta and gamma often ask of the same solution. */
const followed = new WeakMap<Solution, Reading>();

/** It takes two more solves, on the solution's own grids. */
export function followPastCloses(timeline: Timeline, solution: Solution): Reading {
  const reading =
    followed.get(solution) ??
    withPastCloses(timeline, solution.reading, (move) => solveMoved(timeline, solution, move));
  followed.set(solution, reading);
  return reading;
}

function solveMoved(timeline: Timeline, { grids }: Solution, move: number): Reading {
  const { refinement } = grids.layout;
  const bumped = { ...timeline, resets: movePastCloses(timeline.resets, move) };
  // Where every close is past, they alone set the new conversion price, and its layer must move with them.
  const isSet = timeline.resets[0].multiplier === 0;
  const panels = isSet ? panelsOf(bumped, { low: 0, high: 0 }, refinement) : grids.layout.panels;
  const like = { ...grids, layout: { ...grids.layout, panels } };
  return solve(bumped, { refinement, tolerance: Infinity, like }).reading;
}

/** With the past closes higher by the fraction `move`. */
export function movePastCloses<Reset extends ResetEvent>(resets: readonly Reset[], move: number): Reset[] {
  return resets.map((reset) => ({ ...reset, offset: reset.offset + move * (reset.fromPast ?? 0) }));
}

/** `readMoved` solves again with the past closes moved. */
export function withPastCloses(timeline: Timeline, reading: Reading, readMoved: (move: number) => Reading): Reading {
  if (reading.exercised) return reading;
  const bump = bumpOf(timeline);
  const [below, above] = [readMoved(-bump), readMoved(bump)];
  const step = bump * timeline.parity;
  const bend = (above.value - 2 * reading.value + below.value) / (step * step) + (above.delta - below.delta) / step;
  return { ...reading, delta: reading.delta + (above.value - below.value) / (2 * step), gamma: reading.gamma + bend };
}

/** Gamma is a small difference of large terms, so it gets grids this fine, unless the price took this much work. */
const GAMMA_REFINEMENT = 3;
const MUCH_WORK = 3e5;

export function followForGamma(timeline: Timeline, solution: Solution): Reading {
  const isKept = solution.grids.layout.refinement >= GAMMA_REFINEMENT || solution.effort.work > MUCH_WORK;
  const finer = isKept ? solution : solve(timeline, { refinement: GAMMA_REFINEMENT, tolerance: Infinity });
  return followPastCloses(timeline, finer);
}
