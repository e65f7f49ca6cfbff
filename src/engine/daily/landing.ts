/** Where a dividend or a reset takes a parity, and which values are read there. */
import type { Levels } from "../levels";
import { LEAST_PARITY, lowestLevel } from "../resetJump";
import type { DividendEvent } from "../timeline";
import { type Block, isIn } from "./blocks";
import type { Choice, Layer } from "./means";
import type { Sheet } from "./sheet";
import { rampRounding } from "./stencils";
import type { DailyReset } from "./timeline";

/** The sheets that values are read from, with their weights. Those from `start` on are the latest node's. */
export class Sources {
  readonly sheets: Sheet[] = [];
  readonly shares: number[] = [];
  start = 0;
  end = 0;

  clear(): void {
    this.start = this.end = 0;
  }

  /** A node that does not call this reads the same as the one before it. */
  begin(): void {
    this.start = this.end;
  }

  add(sheet: Sheet, share: number): void {
    if (Math.abs(share) < 1e-12) return;
    this.sheets[this.end] = sheet;
    this.shares[this.end++] = share;
  }
}

/** Gives the parity that one lands on, and lists what is read there. It serves one pass over the nodes. */
export type Landing = (parity: number, sources: Sources) => number;

function exDividend(parity: number, dividend: DividendEvent | undefined, level: number): number {
  return dividend ? Math.max(LEAST_PARITY, parity * (1 - dividend.fraction) - dividend.cash / level) : parity;
}

export function dividendLanding(after: Sheet, dividend: DividendEvent, level: number): Landing {
  return (parity, sources) => {
    if (sources.end === 0) sources.add(after, 1);
    return exDividend(parity, dividend, level);
  };
}

/** A reset, with the blocks of closes on either side of it, and the value just after it. */
export interface ResetDate {
  readonly reset: DailyReset;
  readonly dividend: DividendEvent | undefined;
  readonly blocks: readonly Block[];
  readonly blocksAfter: readonly Block[];
  readonly levels: Levels;
  readonly layers: readonly Layer[];
}

/** Over the blocks that `isTaken` picks. */
function meanOf(blocks: readonly Block[], means: readonly number[], isTaken: (block: Block) => boolean): number {
  let [sum, count] = [0, 0];
  for (const [i, block] of blocks.entries()) {
    if (!isTaken(block)) continue;
    sum += block.closes * means[i];
    count += block.closes;
  }
  return count > 0 ? sum / count : 0;
}

/** The new conversion price for each stock price, from the price `level` and the means of a sheet. */
function nextLevel(
  { reset, blocks }: ResetDate,
  level: number,
  { means, spacings }: Choice,
): (stock: number) => number {
  const perMean = (reset.onEarlier * level) / 100;
  const offset = reset.offset + perMean * meanOf(blocks, means, (block) => isIn(reset, block));
  const multiplier = Math.max(0, reset.multiplier - reset.onEarlier);
  const [floor, cap] = [lowestLevel(reset, level), reset.cap * level];
  // How far the price moves from one sheet to the next, for the block that moves it most.
  let gap = 0;
  for (const [i, block] of blocks.entries()) {
    if (isIn(reset, block))
      gap = Math.max(gap, (perMean * means[i] * spacings[i] * block.closes) / reset.earlierCloses.length);
  }
  return (stock) => {
    const free = offset + multiplier * stock;
    const next = Math.min(cap, Math.max(floor, free));
    return gap > 0 ? next + gap * (rampRounding((free - floor) / gap) - rampRounding((free - cap) / gap)) : next;
  };
}

/** From the conversion price `level`, and the means of a sheet. */
export function resetLanding(date: ResetDate, level: number, choice: Choice): Landing {
  const { dividend, blocks, blocksAfter, levels, layers } = date;
  const nextAt = nextLevel(date, level, choice);
  const logs = blocksAfter.map(({ start }, i) => {
    const end = blocksAfter.at(i + 1)?.start ?? Infinity;
    return Math.log(meanOf(blocks, choice.means, (block) => block.start >= start && block.start < end));
  });
  const last = logs.length - 1;
  const [beyond, lastMean] = [last < 0 ? 0 : choice.end, Math.exp(logs.at(-1) ?? 0)];
  const addLayer = ({ means, sheets }: Layer, share: number, next: number, sources: Sources): void => {
    if (!means) sources.add(sheets[0], share);
    // Later averages have begun, and their means are now parities at the new price.
    else means.weigh(logs, Math.log(level / next), (sheet, weight) => sources.add(sheets[sheet], share * weight));
  };
  let latest = NaN;
  return (before, sources) => {
    const parity = exDividend(before, dividend, level);
    const next = nextAt((parity * level) / 100);
    // An end of the axis stands for all beyond it, but the next axis may go further, so the mean follows the stock.
    if (beyond !== 0) logs[last] = Math.log(beyond * (parity - lastMean) > 0 ? parity : lastMean);
    if (next !== latest || beyond !== 0) {
      sources.begin();
      if (layers.length === 1) addLayer(layers[0], 1, next, sources);
      else {
        levels.weigh(next);
        for (let i = 0; i <= levels.order; i++) addLayer(layers[levels.first + i], levels.weights[i], next, sources);
      }
    }
    latest = next;
    return (parity * level) / next;
  };
}
