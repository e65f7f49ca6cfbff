import { type Lattice, refine, SPLIT } from "./lattice";
import { HALF_STENCIL } from "./stencils";

/**
 * For each history, the run of nodes on which its value is kept. Beyond that it stays as far from history 0's as it is
 * at the nearer end. A run can be empty, but not that of history 0.
 */
export class Bands {
  readonly first: number[] = [];
  readonly last: number[] = [];
  /** Where in a sheet's values the history's node 0 would be. */
  readonly offset: number[] = [];
  size = 0;

  constructor(
    readonly lattice: Lattice,
    readonly count: number,
  ) {}

  /** For each history in turn. The ends are stored as integers, which makes every loop over them faster. */
  set(history: number, first: number, last: number): void {
    this.first[history] = first | 0;
    this.last[history] = last | 0;
    this.offset[history] = (this.size - first) | 0;
    if (last >= first) this.size += last - first + 1;
  }

  /** Cash dividends can take the stock to nothing, so a band that begins at the lowest node stands for all below it. */
  reachesZero(history: number): boolean {
    return this.first[history] === this.first[0];
  }

  /** The parts of these bands from one node to another. */
  within(from: number, to: number): Bands {
    const bands = new Bands(this.lattice, this.count);
    for (let history = 0; history < this.count; history++)
      bands.set(history, Math.max(from, this.first[history]), Math.min(to, this.last[history]));
    return bands;
  }

  /** The same bands on the fine lattice, or back on the coarse one. */
  on(lattice: Lattice): Bands {
    const bands = new Bands(lattice, this.count);
    const ratio = lattice.count / this.lattice.count;
    for (let history = 0; history < this.count; history++)
      bands.set(history, ratio * this.first[history], ratio * this.last[history]);
    return bands;
  }
}

/** The value, and under TF its cash part. */
export type Parts = readonly Float64Array[];

/** Arrays are reused through one solve, since allocating one for each day would cost more than filling it. */
export class Spares {
  private readonly free: Float64Array[] = [];

  constructor(readonly parts: 1 | 2) {}

  take(size: number): Parts {
    return this.parts === 1 ? [this.takeOne(size)] : [this.takeOne(size), this.takeOne(size)];
  }

  give(parts: Parts): void {
    for (const values of parts) this.free.push(values);
  }

  private takeOne(size: number): Float64Array {
    const spare = this.free.pop();
    return spare && spare.length >= size ? spare : new Float64Array(Math.ceil(1.25 * size));
  }
}

/** The value after every history, at one conversion price and one mean so far. */
export class Sheet {
  readonly parts: Parts;

  constructor(
    readonly bands: Bands,
    private readonly spares: Spares,
  ) {
    this.parts = spares.take(bands.size);
  }

  /** One with no values yet. */
  on(bands: Bands): Sheet {
    return new Sheet(bands, this.spares);
  }

  release(): void {
    this.spares.give(this.parts);
  }

  copy(): Sheet {
    const twin = this.on(this.bands);
    for (const [i, values] of this.parts.entries()) twin.parts[i].set(values.subarray(0, this.bands.size));
    return twin;
  }

  /** Adds a payment in cash. */
  pay(amount: number): void {
    for (const values of this.parts) for (let i = 0; i < this.bands.size; i++) values[i] += amount;
  }

  /** Writes history 0's values from node `from` to node `to`. Beyond its band they are linear in parity. */
  readBase(part: number, from: number, to: number, row: Float64Array): void {
    const values = this.parts[part];
    const { lattice, first, last, offset } = this.bands;
    const [low, high, at] = [first[0], last[0], offset[0]];
    for (let node = Math.max(from, low), end = Math.min(to, high); node <= end; node++) row[node] = values[at + node];
    for (let node = from; node < low && node <= to; node++) row[node] = this.beyond(part, low, lattice.parity[node]);
    for (let node = to; node > high && node >= from; node--)
      row[node] = this.beyond(part, high - 1, lattice.parity[node]);
  }

  /** On `bands` of the fine lattice. `base` and `row` are room to work in. */
  refined(bands: Bands, base: Float64Array, row: Float64Array): Sheet {
    const fine = this.on(bands);
    const { first, last, offset, count } = this.bands;
    for (const [part, values] of this.parts.entries()) {
      this.readBase(part, first[0] - HALF_STENCIL, last[0] + HALF_STENCIL, base);
      for (let history = 0; history < count; history++) {
        if (last[history] < first[history]) continue;
        const [from, to] = [first[history] - HALF_STENCIL, last[history] + HALF_STENCIL];
        const [low, at] = [first[history], offset[history]];
        const below = values[at + low] - base[low];
        const above = values[at + last[history]] - base[last[history]];
        for (let node = from; node <= to; node++)
          row[node] = node < low ? base[node] + below : node > last[history] ? base[node] + above : values[at + node];
        refine(row, fine.parts[part], bands.offset[history], bands.first[history], bands.last[history]);
      }
    }
    return fine;
  }

  /** On wider `bands`. `base` is room to work in. */
  widened(bands: Bands, base: Float64Array): Sheet {
    const wide = this.on(bands);
    const { first, last, offset, count } = this.bands;
    for (const [part, values] of this.parts.entries()) {
      this.readBase(part, bands.first[0], bands.last[0], base);
      for (let history = 0; history < count; history++) {
        for (let node = bands.first[history]; node <= bands.last[history]; node++) {
          const nearest = Math.max(first[history], Math.min(node, last[history]));
          const distance = last[history] < first[history] ? 0 : values[offset[history] + nearest] - base[nearest];
          wide.parts[part][bands.offset[history] + node] = base[node] + distance;
        }
      }
    }
    return wide;
  }

  /** On `bands` of the coarse lattice, where the values are smooth enough to leave the other nodes out. */
  thinned(bands: Bands): Sheet {
    const coarse = this.on(bands);
    for (const [part, values] of coarse.parts.entries()) {
      for (let history = 0; history < bands.count; history++) {
        for (let node = bands.first[history]; node <= bands.last[history]; node++)
          values[bands.offset[history] + node] = this.parts[part][this.bands.offset[history] + SPLIT * node];
      }
    }
    return coarse;
  }

  /** History 0's value at `parity`, on the line through `node` and the next. */
  private beyond(part: number, node: number, parity: number): number {
    const values = this.parts[part];
    const { lattice, offset } = this.bands;
    const [low, high] = [values[offset[0] + node], values[offset[0] + node + 1]];
    return low + ((high - low) * (parity - lattice.parity[node])) / (lattice.parity[node + 1] - lattice.parity[node]);
  }
}
