/** A date on which parity jumps: the value at each node before it is read where that node lands. */
import type { Levels } from "../levels";
import { levelAfter } from "../resetJump";
import { type DividendEvent, ON_TRIGGER } from "../timeline";
import { type Layer, MEAN_STENCIL } from "./means";
import { Bands, type Sheet } from "./sheet";
import { lagrange } from "./stencils";
import type { DailyReset } from "./timeline";

const CUBIC = 4;
/** Stands in for a parity of 0, which a reset without a floor would divide by. */
const LEAST_PARITY = 1e-9;

/** Gives the parity that one lands on, and passes each sheet that its value is read from to `from`. */
export type Landing = (parity: number, from: (sheet: Sheet, weight: number) => void) => number;

function exDividend(parity: number, dividend: DividendEvent | undefined, level: number): number {
  return dividend ? Math.max(LEAST_PARITY, parity * (1 - dividend.fraction) - dividend.cash / level) : parity;
}

export function dividendLanding(after: Sheet, dividend: DividendEvent, level: number): Landing {
  return (parity, from) => {
    from(after, 1);
    return exDividend(parity, dividend, level);
  };
}

/** A reset, and the value just after it. */
export interface ResetDate {
  readonly reset: DailyReset;
  readonly dividend: DividendEvent | undefined;
  readonly levels: Levels;
  readonly layers: readonly Layer[];
}

const meanWeights = new Float64Array(MEAN_STENCIL);

/** From the conversion price `level`, with `mean` so far. */
export function resetLanding({ reset, dividend, levels, layers }: ResetDate, level: number, mean: number): Landing {
  const { offset, multiplier, onEarlier } = reset;
  const known = onEarlier > 0 ? (onEarlier * mean * level) / 100 : 0;
  const rest = { ...reset, offset: offset + known, multiplier: Math.max(0, multiplier - onEarlier) };
  return (before, from) => {
    const parity = exDividend(before, dividend, level);
    const next = levelAfter(rest, level, (parity * level) / 100);
    const fromLayer = ({ means, sheets }: Layer, weight: number): void => {
      if (!means) return from(sheets[0], weight);
      // A later reset's average has begun, and is now a parity at the new price.
      const first = means.weigh(Math.log((mean * level) / next), meanWeights, 0);
      for (let i = 0; i < MEAN_STENCIL; i++) from(sheets[first + i], weight * meanWeights[i]);
    };
    if (layers.length === 1) fromLayer(layers[0], 1);
    else {
      levels.weigh(next);
      for (let i = 0; i <= levels.order; i++) fromLayer(layers[levels.first + i], levels.weights[i]);
    }
    return (parity * level) / next;
  };
}

export class Jump {
  /** For each node before the jump: where it lands, its stencil there, and where its sources begin. */
  private readonly positions: Float64Array;
  private readonly firsts: Int32Array;
  private readonly weights: Float64Array;
  private readonly starts: Int32Array;
  private readonly sources: Sheet[] = [];
  private readonly shares: number[] = [];
  private from = 0;
  private to = 0;

  constructor(size: number) {
    this.positions = new Float64Array(size);
    this.firsts = new Int32Array(size);
    this.weights = new Float64Array(CUBIC * size);
    this.starts = new Int32Array(size + 1);
  }

  /** The value of each history that the date leaves, on the nodes from `from` to `to` before it. `like` is any source. */
  back(like: Sheet, landing: Landing, from: number, to: number): Sheet {
    this.land(like.bands, landing, from, to);
    const { firsts, weights, starts, shares } = this;
    const bands = this.bandsBefore(like.bands);
    const before = like.on(bands);
    for (const [part, values] of before.parts.entries()) {
      const rows = this.sources.map(({ parts }) => parts[part]);
      for (let history = 0; history < bands.count; history++) {
        const [offset, offsetAfter] = [bands.offset[history], like.bands.offset[history]];
        for (let node = bands.first[history]; node <= bands.last[history]; node++) {
          const at = offsetAfter + firsts[node];
          const w = CUBIC * node;
          let sum = 0;
          for (let source = starts[node]; source < starts[node + 1]; source++) {
            const row = rows[source];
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
    const { positions, firsts, weights, starts, sources, shares } = this;
    const { parity } = lattice;
    [this.from, this.to, sources.length, shares.length] = [from, to, 0, 0];
    const add = (sheet: Sheet, weight: number): void => {
      if (Math.abs(weight) < 1e-12) return;
      sources.push(sheet);
      shares.push(weight);
    };
    for (let node = from; node <= to; node++) {
      starts[node] = sources.length;
      const landed = landing(parity[node], add);
      const position = (positions[node] = lattice.positionOf(landed));
      const stencil = (firsts[node] = Math.max(first[0], Math.min(Math.floor(position) - 1, last[0] - CUBIC + 1)));
      if (position >= first[0] && position <= last[0]) lagrange(position - stencil, CUBIC, weights, CUBIC * node);
      else {
        // Beyond its band the value is linear in parity.
        const share = (landed - parity[stencil]) / (parity[stencil + CUBIC - 1] - parity[stencil]);
        weights.set([1 - share, 0, 0, share], CUBIC * node);
      }
    }
    starts[to + 1] = sources.length;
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
