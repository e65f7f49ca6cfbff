/** Lays out a close-by-close solve. */
import { Levels } from "../levels";
import { panelsOf } from "../panels";
import { shareCloses } from "./blocks";
import { phasesOf } from "./histories";
import { Lattice } from "./lattice";
import { type Range, Reach } from "./reach";
import { STEP_REACH } from "./step";
import { type DailyStop, stopsOf } from "./stops";
import type { DailyTimeline } from "./timeline";

export interface Plan {
  readonly timeline: DailyTimeline;
  readonly stops: readonly DailyStop[];
  /** Where parity can be at each stop. */
  readonly cones: readonly Range[];
  readonly reach: Reach;
  readonly coarse: Lattice;
  readonly fine: Lattice;
  /** The conversion prices before the first reset, and after each. */
  readonly levels: readonly Levels[];
}

/** The degree of the polynomial across a panel of layers. */
const ORDER = 4;
/** In nodes: the most that the stock may drift in a day, and the most that there may be. */
const MOST_DRIFT = 0.5;
const MOST_NODES = 5_000;
/** Past the cone, for its margin and for what a step reads. */
const PADDING = STEP_REACH + 10;
/** In logs. However far the stock moves in a day, triggers and prices a few points apart must not share a cell. */
const WIDEST = 0.05;
/** The fewest between a trigger and its cushion. */
const CUSHION_NODES = 2.5;

/** A day's deviation at the lowest volatility. At that spacing a sum over a normal law is all but exact. */
export function usualSpacing({ variance, maturity, day, calls }: DailyTimeline): number {
  const lowest = Math.min(...variance.values.slice(0, variance.pieceAt(maturity) + 1));
  const daily = Math.sqrt(Math.max(lowest, variance.total(maturity) / maturity / 4) * day);
  // Where one miss loses the count, the value jumps at the trigger, and that must be clear of a cushion's barrier.
  const cushions = calls.map(({ trigger, counter }) =>
    counter && trigger > 0 && counter.days === counter.window ? Math.log(trigger / counter.trigger) : Infinity,
  );
  return Math.min(WIDEST, Math.max(daily / 2, Math.min(daily, Math.min(...cushions) / CUSHION_NODES)));
}

/** `parities` are those at which it will be read. Undefined where no lattice of a sane size would serve. */
export function planFor(timeline: DailyTimeline, parities: readonly number[], spacing: number): Plan | undefined {
  const { parity, drift, variance, day, counters } = timeline;
  const mostDrift = Math.max(...drift.values.map(Math.abs)) + Math.max(...variance.values) / 2;
  if (mostDrift * day > MOST_DRIFT * spacing || !shareCloses(timeline.resets)) return undefined;
  const today = { low: Math.log(Math.min(...parities)), high: Math.log(Math.max(...parities)) };
  const panels = panelsOf(timeline, { low: today.low - Math.log(parity), high: today.high - Math.log(parity) }, 1);
  const reach = new Reach(timeline, panels);
  const phases = phasesOf(timeline, reach.isPossible);
  if (!phases) return undefined;
  const stops = stopsOf(timeline, phases, spacing);
  const cones = reach.cones(
    today,
    stops.map(({ time }) => time),
  );
  const { low, high } = cones[cones.length - 1];
  // The nodes do not move with the stock, and the first trigger lies midway between two.
  const anchor = Math.log(counters.at(0)?.trigger ?? 100) + spacing / 2;
  const origin = anchor + (Math.floor((low - anchor) / spacing) - PADDING) * spacing;
  const count = Math.ceil((high - origin) / spacing) + PADDING + 1;
  if (!(count <= MOST_NODES)) return undefined;
  const coarse = new Lattice(origin, spacing, count);
  const levels = panels.map((ends) => new Levels(ends, ORDER));
  return { timeline, stops, cones, reach, coarse, fine: coarse.refined(), levels };
}
