/** The means of the blocks of closes so far, as further states. */
import { type Axis, weighAmong } from "./axis";
import type { Sheet } from "./sheet";
import { CUBIC } from "./stencils";

/** The value at one conversion price: a sheet for each choice of means, or a single one where no average has begun. */
export interface Layer {
  readonly means: Means | undefined;
  readonly sheets: readonly Sheet[];
}

/** The means at one sheet. */
export interface Choice {
  /** For each block: its mean, and the step in the log of that to the next sheet's. */
  readonly means: readonly number[];
  readonly spacings: readonly number[];
  /** 1 or -1 where the last mean is the highest or the lowest on its axis. */
  readonly end: number;
}

export const NO_MEANS: Choice = { means: [], spacings: [], end: 0 };

/**
 * The choices of a mean for each block. The last block takes any on its axis, and the sheets that share one are a
 * row. Each earlier block takes only a window of those nearest the next one's.
 */
export class Means {
  readonly last: Axis;
  readonly perRow: number;
  private readonly weights: Float64Array;

  /** There is a width for each axis but the last. */
  constructor(
    private readonly axes: readonly Axis[],
    private readonly widths: readonly number[],
  ) {
    this.last = axes[axes.length - 1];
    this.perRow = widths.reduce((product, width) => product * width, 1);
    this.weights = new Float64Array(CUBIC * axes.length);
  }

  get count(): number {
    return this.last.count * this.perRow;
  }

  /** Before the last block begins. */
  withoutLast(): Means | undefined {
    return this.axes.length > 1 ? new Means(this.axes.slice(0, -1), this.widths.slice(0, -1)) : undefined;
  }

  at(sheet: number): Choice {
    const { axes, widths } = this;
    const means: number[] = [];
    let size = this.perRow;
    let index = Math.floor(sheet / size);
    const end = index === 0 ? -1 : index === this.last.count - 1 ? 1 : 0;
    for (let block = axes.length - 1; block >= 0; block--) {
      means[block] = Math.exp(axes[block].logAt(index));
      if (block === 0) break;
      const place = sheet % size;
      size /= widths[block - 1];
      index = this.windowStart(block - 1, index) + Math.floor(place / size);
    }
    return { means, spacings: axes.map(({ spacing }) => spacing), end };
  }

  /** How many sheets of `withoutLast` come before the first whose means are in a row. */
  earlierStart(row: number): number {
    const block = this.widths.length - 1;
    return block < 0 ? 0 : this.windowStart(block, row) * (this.perRow / this.widths[block]);
  }

  /** The sheet of a row with the earlier means of the sheet `earlier` of `withoutLast`, or the nearest to those. */
  sheetIn(row: number, earlier: number): number {
    const { perRow, widths } = this;
    const inner = perRow / (widths.at(-1) ?? 1);
    const place = earlier - this.earlierStart(row);
    const rest = earlier % inner;
    return row * perRow + (place < 0 ? rest : place < perRow ? place : perRow - inner + rest);
  }

  /** Passes `add` each sheet that the value is read from, where the blocks' means are `logs` plus `shift`. */
  weigh(logs: readonly number[], shift: number, add: (sheet: number, weight: number) => void): void {
    const { axes, widths, weights } = this;
    const visit = (block: number, start: number, width: number, sheet: number, weight: number): void => {
      const position = Math.max(0, Math.min(axes[block].positionOf(logs[block] + shift) - start, width - 1));
      const first = weighAmong(position, width, weights, CUBIC * block);
      for (let i = 0; i < CUBIC; i++) {
        const own = sheet * width + first + i;
        const share = weight * weights[CUBIC * block + i];
        if (share === 0) continue;
        if (block === 0) add(own, share);
        else visit(block - 1, this.windowStart(block - 1, start + first + i), widths[block - 1], own, share);
      }
    };
    visit(axes.length - 1, 0, this.last.count, 0, 1);
  }

  /** On a block's axis, where the next block's mean is at `next` on its own. */
  private windowStart(block: number, next: number): number {
    const axis = this.axes[block];
    const width = this.widths[block];
    const centre = axis.positionOf(this.axes[block + 1].logAt(next));
    return Math.max(0, Math.min(Math.round(centre - (width - 1) / 2), axis.count - width));
  }
}
