/** Lays out a close-by-close solve, and says what it would cost. */
import { Levels } from "../levels";
import { panelsOf } from "../panels";
import { dependsOnLevel } from "../resetJump";
import { phasesOf } from "./histories";
import { Lattice, SPLIT } from "./lattice";
import { averagesOverlap, carriedBefore } from "./means";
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
  /** Roughly, the nodes to solve for over every step, history, conversion price and mean. */
  readonly work: number;
}

/** The degree of the polynomial across a panel of layers. */
const ORDER = 4;
/** In nodes: the most that the stock may drift in a day, and the most that there may be. */
const MOST_DRIFT = 0.5;
const MOST_NODES = 5_000;
/** Past the cone, for its margin and for what a step reads. */
const PADDING = STEP_REACH + 10;
const CUSHION_NODES = 2.5;
/** For the cost alone. */
const USUAL = { band: 35, means: 36, date: 12 };

/** A day's deviation at the lowest volatility. It is enough, since the sum over the nodes of a normal law is all but exact. */
export function usualSpacing({ variance, maturity, day, calls }: DailyTimeline): number {
  const lowest = Math.min(...variance.values.slice(0, variance.pieceAt(maturity) + 1));
  const daily = Math.sqrt(Math.max(lowest, variance.total(maturity) / maturity / 4) * day);
  // Where one miss loses the count, the value jumps at the trigger, and that must be clear of a cushion's barrier.
  const cushions = calls.map(({ trigger, counter }) =>
    counter && trigger > 0 && counter.days === counter.window ? Math.log(trigger / counter.trigger) : Infinity,
  );
  return Math.max(daily / 2, Math.min(daily, Math.min(...cushions) / CUSHION_NODES));
}

/** `parities` are those at which it will be read. Undefined where no lattice of a sane size would serve. */
export function planFor(timeline: DailyTimeline, parities: readonly number[], spacing: number): Plan | undefined {
  const { parity, drift, variance, day, counters } = timeline;
  const mostDrift = Math.max(...drift.values.map(Math.abs)) + Math.max(...variance.values) / 2;
  if (mostDrift * day > MOST_DRIFT * spacing || averagesOverlap(timeline)) return undefined;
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
  return {
    timeline,
    stops,
    cones,
    reach,
    coarse,
    fine: coarse.refined(),
    levels,
    work: workOf(timeline, stops, cones, levels, spacing),
  };
}

function workOf(
  timeline: DailyTimeline,
  stops: readonly DailyStop[],
  cones: readonly Range[],
  levels: readonly Levels[],
  spacing: number,
): number {
  const { dividends, resets, credit } = timeline;
  const needsLevel = [...dividends.filter(({ cash }) => cash > 0), ...resets.filter(dependsOnLevel)];
  const layersUntil = Math.max(0, ...needsLevel.map(({ time }) => time));
  const total = stops.reduce((sum, { time, phase, close, resets: passed, date, isFine }, i) => {
    const histories = close === 0 ? 1 : phase.histories.length;
    const nodes = (cones[i].high - cones[i].low) / spacing + USUAL.band * histories;
    const layers = time <= layersUntil ? levels[passed].count : 1;
    const means = carriedBefore(timeline, passed, time) ? USUAL.means : 1;
    return sum + nodes * layers * means * (date ? USUAL.date : isFine ? 1 / SPLIT : 1);
  }, 0);
  return credit.cashSpread === 0 ? total : 2 * total;
}
