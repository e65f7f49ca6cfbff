/**
 * Where a close may stand against a trigger, for a walk without drift. Distances are in a day's deviations.
 * A function of that distance is "kept" as its excess over a step at the trigger, which vanishes far from it, times
 * its node's weight. The step itself is integrated in closed form.
 */
import { normalCdf, normalDensity } from "../../../engine/normal";
import { DAYS_PER_YEAR } from "../../time";

/** A day's deviation, for a stock whose variance is 1 a year. */
export const DAY = 1 / Math.sqrt(DAYS_PER_YEAR);
const SPACING = 0.5;
/** In deviations. */
const REACH = 4.2;
/** The midpoint rule's weights beside the trigger, where what it integrates has a jump. */
const END_WEIGHTS = [13 / 12, 7 / 8, 25 / 24];

export class CloseLattice {
  /** Ascending. The first half miss the trigger. */
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
  /** Every node's weight, for a function without a jump. */
  readonly spacing = SPACING;
  private readonly moves = new Map<number, Move>();

  constructor(days: number) {
    const half = Math.ceil((REACH * Math.sqrt(days)) / SPACING);
    this.nodes = Array.from({ length: 2 * half }, (_, node) => (node - half + 0.5) * SPACING);
    this.weights = this.nodes.map((x) => SPACING * (END_WEIGHTS.at(Math.floor(Math.abs(x) / SPACING)) ?? 1));
  }

  map(valueAt: (x: number, node: number) => number): Float64Array {
    const { nodes } = this;
    const values = new Float64Array(nodes.length);
    for (let node = 0; node < nodes.length; node++) values[node] = valueAt(nodes[node], node);
    return values;
  }

  /** Keeps a function that vanishes far from the trigger, and has these values on its two sides. */
  keep(ifMissed: Float64Array, ifHit: Float64Array, kept: Float64Array): Float64Array {
    const { weights } = this;
    const half = kept.length / 2;
    for (let node = 0; node < half; node++) kept[node] = weights[node] * ifMissed[node];
    for (let node = half; node < kept.length; node++) kept[node] = weights[node] * ifHit[node];
    return kept;
  }

  /** The mean of a kept function, one move of this deviation from `start`. */
  meanFrom(start: number, deviation: number, kept: Float64Array): number {
    const { nodes } = this;
    const first = Math.max(0, Math.ceil((start - 2 * REACH * deviation - nodes[0]) / SPACING));
    const last = Math.min(kept.length - 1, Math.floor((start + 2 * REACH * deviation - nodes[0]) / SPACING));
    if (first > last) return 0;
    // On even nodes, the ratio of neighbouring densities changes by a constant factor.
    const step = SPACING / deviation;
    const score = (nodes[first] - start) / deviation;
    const fading = Math.exp(-step * step);
    let [total, density, ratio] = [0, normalDensity(score), Math.exp(-step * (score + step / 2))];
    for (let node = first; node <= last; node++) {
      total += kept[node] * density;
      density *= ratio;
      ratio *= fading;
    }
    return total / deviation;
  }

  /** A chance that is kept at a close in `wait` years and is 1 far short of the trigger, by the distance in years' deviations. */
  chanceFrom(wait: number, kept: Float64Array): (start: number) => number {
    const deviation = Math.sqrt(wait);
    return (start) => normalCdf(-start / deviation) + this.meanFrom(start / DAY, deviation / DAY, kept);
  }

  /** A move over this many days. */
  moveOver(days: number): Move {
    const key = Math.round(1e3 * days);
    const move = this.moves.get(key) ?? new Move(this, Math.sqrt(days));
    this.moves.set(key, move);
    return move;
  }

  /** The mean of a kept function over the closes that have just missed the trigger. */
  overMisses(kept: Float64Array): number {
    return this.nodes.reduce((sum, x, node) => (x < 0 ? sum + kept[node] * normalDensity(x / 2) : sum), 0);
  }
}

/** A kept value below this is left out of a move. */
const NEGLIGIBLE = 1e-7;

/** Takes means over one move, from every node. */
export class Move {
  /** The chance that it ends past the trigger. */
  readonly hit: Float64Array;
  private readonly bell: Float64Array;
  /** The kept function, with room for the bell on both sides. */
  private readonly padded: Float64Array;

  constructor(
    lattice: CloseLattice,
    readonly deviation: number,
  ) {
    this.hit = lattice.map((x) => normalCdf(x / deviation));
    this.bell = Float64Array.from(
      { length: Math.ceil((REACH * deviation) / SPACING) + 1 },
      (_, apart) => normalDensity((apart * SPACING) / deviation) / deviation,
    );
    this.padded = new Float64Array(lattice.nodes.length + 2 * this.bell.length);
  }

  /** Adds the mean of a kept function to `means`, at the nodes from `from` up to `to`. */
  addMeans(kept: Float64Array, means: Float64Array, from = 0, to = kept.length): Float64Array {
    const { bell, padded } = this;
    const reach = bell.length - 1;
    let [first, last] = [Math.max(0, from - reach), Math.min(kept.length, to + reach) - 1];
    while (first <= last && Math.abs(kept[first]) < NEGLIGIBLE) first++;
    while (last >= first && Math.abs(kept[last]) < NEGLIGIBLE) last--;
    padded.set(kept, reach);
    for (let node = Math.max(from, first - reach), end = Math.min(to, last + reach + 1); node < end; node++) {
      const centre = node + reach;
      let total = bell[0] * padded[centre];
      for (let apart = 1; apart <= reach; apart++)
        total += bell[apart] * (padded[centre - apart] + padded[centre + apart]);
      means[node] += total;
    }
    return means;
  }
}
