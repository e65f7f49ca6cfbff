/** A date on which parity jumps: the value at each node before it is read where that node lands. */
import { ON_TRIGGER } from "../timeline";
import { type Landing, Sources } from "./landing";
import { Bands, type Sheet } from "./sheet";
import { cubic, CUBIC } from "./stencils";

export class Jump {
  /** For each node before the jump: where it lands, its stencil there, and where its sources begin and end. */
  private readonly positions: Float64Array;
  private readonly firsts: Int32Array;
  private readonly weights: Float64Array;
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  private readonly sources = new Sources();
  private from = 0;
  private to = 0;

  constructor(size: number) {
    this.positions = new Float64Array(size);
    this.firsts = new Int32Array(size);
    this.weights = new Float64Array(CUBIC * size);
    this.starts = new Int32Array(size);
    this.ends = new Int32Array(size);
  }

  /** The value of each history, on the nodes from `from` to `to` before the jump. `like` is any sheet after it. */
  back(like: Sheet, landing: Landing, from: number, to: number): Sheet {
    this.land(like.bands, landing, from, to);
    const { firsts, weights, starts, ends } = this;
    const { sheets, shares } = this.sources;
    const bands = this.bandsBefore(like.bands);
    const before = like.on(bands);
    for (const [part, values] of before.parts.entries()) {
      for (let history = 0; history < bands.count; history++) {
        const [offset, offsetAfter] = [bands.offset[history], like.bands.offset[history]];
        for (let node = bands.first[history]; node <= bands.last[history]; node++) {
          const at = offsetAfter + firsts[node];
          const w = CUBIC * node;
          let sum = 0;
          for (let source = starts[node]; source < ends[node]; source++) {
            const row = sheets[source].parts[part];
            sum +=
              shares[source] *
              (weights[w] * row[at] +
                weights[w + 1] * row[at + 1] +
                weights[w + 2] * row[at + 2] +
                weights[w + 3] * row[at + 3]);
          }
          values[offset + node] = sum;
        }
      }
    }
    return before;
  }

  /** The fractional node before the last jump that lands on `trigger`. */
  edgeOf(trigger: number, { lattice }: Bands): number {
    const { positions, from, to } = this;
    const edge = lattice.positionOf(trigger * ON_TRIGGER);
    const node = this.firstFrom(edge);
    if (node <= from || node > to) return node <= from ? -Infinity : Infinity;
    return node - (positions[node] - edge) / (positions[node] - positions[node - 1]);
  }

  private land({ lattice, first, last }: Bands, landing: Landing, from: number, to: number): void {
    const { positions, firsts, weights, starts, ends, sources } = this;
    const { parity } = lattice;
    this.from = from;
    this.to = to;
    sources.clear();
    for (let node = from; node <= to; node++) {
      const landed = landing(parity[node], sources);
      starts[node] = sources.start;
      ends[node] = sources.end;
      const position = (positions[node] = lattice.positionOf(landed));
      const stencil = (firsts[node] = Math.max(first[0], Math.min(Math.floor(position) - 1, last[0] - CUBIC + 1)));
      if (position >= first[0] && position <= last[0]) cubic(position - stencil, weights, CUBIC * node);
      else {
        // Beyond its band the value is linear in parity.
        const share = (landed - parity[stencil]) / (parity[stencil + CUBIC - 1] - parity[stencil]);
        weights[CUBIC * node] = 1 - share;
        weights[CUBIC * node + 1] = weights[CUBIC * node + 2] = 0;
        weights[CUBIC * node + 3] = share;
      }
    }
  }

  private bandsBefore(after: Bands): Bands {
    const { lattice, count, first, last } = after;
    const bands = new Bands(lattice, count);
    bands.set(0, this.from, this.to);
    for (let history = 1; history < count; history++) {
      const from = after.reachesZero(history) ? this.from : this.firstFrom(first[history] + 1);
      bands.set(history, from, last[history] - first[history] < CUBIC ? -1 : this.firstFrom(last[history] - 1) - 1);
    }
    return bands;
  }

  /** The first node that lands at or above `position`. */
  private firstFrom(position: number): number {
    let low = this.from;
    for (let high = this.to + 1; low < high;) {
      const middle = (low + high) >> 1;
      if (this.positions[middle] < position) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
