import { finalCash, integral, type Days, type Right } from "../model/days";
import { cubicAt } from "../model/formulas";

/** In a day's deviations: how much nearer a trigger watched daily must be, to act like one watched all the time. */
export const DAILY_OVERSHOOT = 0.5826;

/** Evenly spaced in log parity, and fine enough to integrate one day's move by the midpoint rule. */
export class Lattice {
  readonly parities: Float64Array;
  /** In log parity. */
  readonly spacing: number;
  private readonly lowest: number;

  /** `level` falls midway between two nodes. `density` is the number of nodes in one day's standard deviation. */
  constructor(
    private readonly days: Days,
    level: number,
    density: number,
  ) {
    this.spacing = Math.sqrt(Math.min(...days.variance) / 365) / density;
    const reach = 4.5 * Math.sqrt(integral(days.variance, 0, days.maturity)) + 0.1;
    const start = Math.log(days.parity / level);
    const below = Math.ceil((reach - Math.min(start, 0)) / this.spacing);
    const above = Math.ceil((reach + Math.max(start, 0)) / this.spacing);
    this.lowest = Math.log(level) - (below - 0.5) * this.spacing;
    this.parities = new Float64Array(below + above).map((_, node) => Math.exp(this.lowest + node * this.spacing));
  }

  /** A fractional node. */
  position(parity: number): number {
    return (Math.log(parity) - this.lowest) / this.spacing;
  }

  parityAt(position: number): number {
    return Math.exp(this.lowest + position * this.spacing);
  }

  /** The mean and standard deviation, in nodes, of the move from `day` to the next, or over one of its `parts`. */
  move(day: number, parts = 1): { mean: number; deviation: number } {
    const variance = this.days.variance[day] / (365 * parts);
    const mean = (this.days.drift[day] / (365 * parts) - variance / 2) / this.spacing;
    return { mean, deviation: Math.sqrt(variance) / this.spacing };
  }

  /** Takes values back over that time to their discounted means. Past the ends they are cash or shares. */
  stepper(day: number, parts = 1): (later: Float64Array) => Float64Array {
    const { mean, deviation } = this.move(day, parts);
    const reach = Math.ceil(6 * deviation);
    const bell = new Float64Array(2 * reach + 1).map((_, tap) =>
      Math.exp(-(((tap - reach - mean) / deviation) ** 2) / 2),
    );
    const scale = Math.exp(-this.days.discount[day] / (365 * parts)) / bell.reduce((sum, weight) => sum + weight);
    const count = this.parities.length;
    const padded = new Float64Array(count + 2 * reach);
    const growth = Math.exp(this.spacing);
    return (later) => {
      padded.fill(later[0], 0, reach).set(later, reach);
      for (let node = count + reach; node < padded.length; node++) padded[node] = padded[node - 1] * growth;
      const earlier = new Float64Array(count);
      for (let node = 0; node < count; node++) {
        let sum = 0;
        for (let tap = 0; tap < bell.length; tap++) sum += bell[tap] * padded[node + tap];
        earlier[node] = scale * sum;
      }
      return earlier;
    };
  }

  valueToday(values: Float64Array): number {
    return cubicAt(values, this.position(this.days.parity));
  }

  /** Takes values just after a jump in parity to those just before it. */
  mover(jump: (parity: number) => number): (after: Float64Array) => Float64Array {
    const last = this.parities.length - 1;
    const positions = this.parities.map((parity) =>
      Math.min(last, this.position(Math.max(jump(parity), this.parities[0]))),
    );
    return (after) => positions.map((position) => cubicAt(after, position));
  }

  /** The values at maturity. */
  payoff(): Float64Array {
    const cash = finalCash(this.days);
    return this.parities.map((parity) => Math.max(parity, cash));
  }

  /** Their cash part. The node at the jump gets its share. */
  cashPayoff(): Float64Array {
    const cash = finalCash(this.days);
    return this.parities.map((_, node) => cash * Math.max(0, Math.min(1, this.position(cash) - node + 0.5)));
  }
}

/**
 * The values `below` up to `edge`, which is midway between two nodes, and `above` from there. The two nodes beside
 * it carry the Euler-Maclaurin term, so that the jump costs the midpoint rule no accuracy.
 */
export function splice(below: Float64Array, above: Float64Array, edge: number): Float64Array {
  const first = Math.max(0, Math.min(below.length, Math.ceil(edge)));
  const values = above.slice();
  values.set(below.subarray(0, first));
  if (first > 0 && first < values.length) {
    values[first] -= (above[first] - below[first]) / 24;
    values[first - 1] += (above[first - 1] - below[first - 1]) / 24;
  }
  return values;
}

export function isOpen(right: Right | undefined, day: number): right is Right {
  return right !== undefined && right.from <= day && day <= right.to;
}

/** Counts the closes that met a trigger, among those held as bits. */
export function countBits(history: number): number {
  const pairs = history - ((history >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
