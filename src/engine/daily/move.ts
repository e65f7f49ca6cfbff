import type { Timeline } from "../timeline";
import type { Lattice } from "./lattice";
import type { Parts } from "./sheet";
import { MOVE_REACH, moveWeights } from "./stencils";

/** Two steps that differ by less than this share are taken with the same weights. */
const ALIKE = 1e-9;

/** The stock's move over one step, and what the bond's credit costs and pays meanwhile. Distances are in nodes. */
export class Move {
  readonly weights = new Float64Array(2 * MOVE_REACH + 1);
  mean = NaN;
  variance = NaN;
  discount = NaN;
  private recovered = 0.5;
  private recoveredPerParity = 0.5;
  /** Under TF, what is left of the cash part after its own spread. */
  private cashKept = 0.5;

  constructor(private readonly timeline: Timeline) {}

  fit(from: number, to: number, { spacing }: Lattice, converts: boolean): void {
    const { credit } = this.timeline;
    const [rate, drift, gathered] = [
      this.timeline.discount.between(from, to),
      this.timeline.drift.between(from, to),
      this.timeline.variance.between(from, to),
    ];
    const [mean, variance, discount] = [(drift - gathered / 2) / spacing, gathered / spacing ** 2, Math.exp(-rate)];
    const change = Math.abs(mean - this.mean) + Math.abs(variance - this.variance) + Math.abs(discount - this.discount);
    if (!(change < ALIKE * variance)) {
      moveWeights(mean, variance, discount, this.weights);
      [this.mean, this.variance, this.discount] = [mean, variance, discount];
    }
    const chance = credit.hazard * (to - from);
    this.recovered = chance * credit.recovery * Math.exp(-rate / 2);
    this.recoveredPerParity = converts ? chance * credit.stockRecovery * Math.exp((drift - rate) / 2) : 0;
    this.cashKept = Math.exp(-credit.cashSpread * (to - from));
  }

  /** Writes the discounted mean of `row` for the nodes from `first` to `last`, each `at` further on in `values`. */
  average(row: Float64Array, values: Float64Array, at: number, first: number, last: number): void {
    // This loop is much of a solve, so the weights and a sliding window of the row are kept in variables.
    const w = this.weights;
    const w0 = w[0], w1 = w[1], w2 = w[2], w3 = w[3], w4 = w[4], w5 = w[5], w6 = w[6], w7 = w[7], w8 = w[8]; // prettier-ignore
    let a = row[first - 4], b = row[first - 3], c = row[first - 2], d = row[first - 1]; // prettier-ignore
    let e = row[first], f = row[first + 1], g = row[first + 2], h = row[first + 3]; // prettier-ignore
    for (let node = first; node <= last; node++) {
      const i = row[node + 4];
      values[at + node] = w0 * a + w1 * b + (w2 * c + w3 * d) + (w4 * e + w5 * f + (w6 * g + w7 * h + w8 * i));
      a = b;
      b = c;
      c = d;
      d = e;
      e = f;
      f = g;
      g = h;
      h = i;
    }
  }

  /** Adds what a default pays, and takes the spread on the cash part. */
  addCredit(parts: Parts, parity: Float64Array, at: number, first: number, last: number): void {
    const { cashKept } = this;
    const values = parts[0];
    const cash = parts.length > 1 ? parts[1] : undefined;
    if (this.recovered !== 0 || this.recoveredPerParity !== 0)
      for (let node = first; node <= last; node++) values[at + node] += this.recoveryAt(parity[node]);
    for (let i = at + first; cash && i <= at + last; i++) {
      values[i] -= (1 - cashKept) * cash[i];
      cash[i] *= cashKept;
    }
  }

  /** The value and cash part that `addCredit` takes to these. */
  beforeCredit([value, cash]: readonly number[], parity: number): number[] {
    return [value - this.recoveryAt(parity) + cash / this.cashKept - cash, cash / this.cashKept];
  }

  private recoveryAt(parity: number): number {
    const [cash, shares] = [this.recovered, this.recoveredPerParity * parity];
    // A negative hazard, as in a bump from no spread, turns the larger recovery into the lower term.
    return cash + shares < 0 ? Math.min(cash, shares) : Math.max(cash, shares);
  }
}
