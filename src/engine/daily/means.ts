/** The means of the blocks of closes so far, as further states. */
import { freeRange, LEAST_PARITY, levelAfter } from "../resetJump";
import { type Axis, axisOver, weighAmong } from "./axis";
import { isIn } from "./blocks";
import type { Plan } from "./plan";
import { gapAround, type Range, spreadOfMean } from "./reach";
import type { Sheet } from "./sheet";
import { CUBIC } from "./stencils";
import type { DailyReset } from "./timeline";

/** The means of an average of this many closes are a node apart. That goes with the root of the number, as its deviation does. */
const CLOSES_PER_NODE = 16;
/** In nodes, however short the average. */
const NARROWEST = 0.8;
/** Averages that share closes differ little, so the kink where they are equal needs closer means. */
const OVERLAPPING = 0.8;
/** A block that is a small part of its average has means that are further apart, by up to this factor. */
const MOST_STRETCH = 3;
/** Of the stock's own reach from a mean, for that of one block's mean from the next. */
const WINDOW = 0.85;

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

/** The means to solve for at the conversion price `level`, back from the reset at a stop to the one before it. */
export function meansFor({ timeline, stops, cones, coarse }: Plan, index: number, level: number): Means | undefined {
  const { resets, gathered } = stops[index - 1];
  const blocks = gathered.afterClose;
  if (blocks.length === 0) return undefined;
  const toCome = timeline.resets.slice(resets);
  const hasBegun = (reset: DailyReset): boolean => isIn(reset, blocks[blocks.length - 1]);
  const begun = toCome.filter(hasBegun);
  const free = freeRangeOf(toCome, begun, level);
  const cone = cones[index];
  const inCone = (log: number): number => Math.max(cone.low, Math.min(log, cone.high));
  const margin = Math.max(...begun.map((reset) => spreadOfMean(timeline, reset)));
  const range = { low: inCone(free.low - margin), high: inCone(free.high + margin) };
  const closer = blocks.length > 1 ? OVERLAPPING : 1;
  const axes = blocks.map((block) => {
    const fewest = Math.min(...begun.filter((reset) => isIn(reset, block)).map((reset) => reset.earlierCloses.length));
    const nodes = Math.max(NARROWEST, Math.sqrt(fewest / CLOSES_PER_NODE));
    return axisOver(range, coarse.spacing * closer * nodes * Math.min(MOST_STRETCH, fewest / block.closes));
  });
  const widths = axes.slice(0, -1).map(({ spacing, count }, i) => {
    const end = blocks.at(i + 2)?.start ?? stops[index].time;
    const { low } = gapAround(timeline, blocks[i].start, end, range.low + Math.log(level));
    return Math.min(count, Math.max(CUBIC, Math.ceil((-2 * WINDOW * low) / spacing) + 1));
  });
  return new Means(axes, widths);
}

/** The means between which the new price of some reset that has `begun` can follow its average. */
function freeRangeOf(toCome: readonly DailyReset[], begun: readonly DailyReset[], level: number): Range {
  let [lowest, highest] = [level, level];
  let [low, high] = [Infinity, 0];
  for (const reset of toCome.slice(0, toCome.indexOf(begun[begun.length - 1]) + 1)) {
    if (begun.includes(reset)) {
      low = Math.min(low, (freeRange(reset, lowest)[0] * lowest) / level);
      high = Math.max(high, (freeRange(reset, highest)[1] * highest) / level);
    }
    lowest = Math.max(LEAST_PARITY, levelAfter(reset, lowest, 0));
    highest = levelAfter(reset, highest, 1 / LEAST_PARITY);
  }
  return { low: Math.log(Math.max(low, 0)), high: Math.log(high) };
}
