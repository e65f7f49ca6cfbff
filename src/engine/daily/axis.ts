/** The values of one block's mean that are solved for. A mean is a parity, and these are evenly spaced in its log. */
import type { Range } from "./reach";
import { cubic, CUBIC } from "./stencils";

const MOST_MEANS = 64;
const PAR = Math.log(100);

export class Axis {
  constructor(
    private readonly lowest: number,
    readonly spacing: number,
    readonly count: number,
  ) {}

  logAt(index: number): number {
    return this.lowest + index * this.spacing;
  }

  /** A fractional index. Past the ends the value is flat. */
  positionOf(log: number): number {
    return Math.max(0, Math.min((log - this.lowest) / this.spacing, this.count - 1));
  }

  /** A mean's own log, and for an end of the axis all beyond it. */
  standsFor(index: number): Range {
    const log = this.logAt(index);
    return { low: index > 0 ? log : -Infinity, high: index < this.count - 1 ? log : Infinity };
  }

  /** The logs at which the value at `index` is read. */
  readFrom(index: number): Range {
    const { low, high } = this.standsFor(index);
    const [below, above] = [index, this.count - 1 - index].map((toEnd) => (toEnd < CUBIC ? toEnd : CUBIC / 2));
    return { low: low - below * this.spacing, high: high + above * this.spacing };
  }
}

/** Writes the weights for a position among `count` values, and returns the first that has one. */
export function weighAmong(position: number, count: number, weights: Float64Array, at: number): number {
  const first = Math.max(0, Math.min(Math.floor(position) - 1, count - CUBIC));
  cubic(position - first, weights, at);
  return first;
}

/** With at least `spacing`, and a mean beyond each end. They are laid from par, so as not to move with the stock. */
export function axisOver({ low, high }: Range, spacing: number): Axis {
  const step = Math.max(spacing, (high - low) / MOST_MEANS);
  const lowest = PAR + (Math.floor((low - PAR) / step) - 1) * step;
  return new Axis(lowest, step, Math.max(CUBIC, Math.ceil((high - lowest) / step) + 2));
}
