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
  keep(ifMissed: Float64Array, ifHit: Float64Array): Float64Array {
    const { nodes, weights } = this;
    const kept = new Float64Array(nodes.length);
    for (let node = 0; node < nodes.length; node++)
      kept[node] = weights[node] * (nodes[node] < 0 ? ifMissed : ifHit)[node];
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

  /** The mean of a kept function from every node, added to `base`. */
  mover(deviation: number): (kept: Float64Array, base: Float64Array) => Float64Array {
    const bell = Float64Array.from(
      { length: Math.ceil((REACH * deviation) / SPACING) + 1 },
      (_, apart) => normalDensity((apart * SPACING) / deviation) / deviation,
    );
    return (kept, base) => {
      const means = base.slice();
      for (let node = 0; node < kept.length; node++) {
        const last = Math.min(kept.length - 1, node + bell.length - 1);
        let total = 0;
        for (let to = Math.max(0, node - bell.length + 1); to <= last; to++)
          total += bell[Math.abs(to - node)] * kept[to];
        means[node] += total;
      }
      return means;
    };
  }

  /** The mean of a kept function over the closes that have just missed the trigger. */
  overMisses(kept: Float64Array): number {
    return this.nodes.reduce((sum, x, node) => (x < 0 ? sum + kept[node] * normalDensity(x / 2) : sum), 0);
  }
}
