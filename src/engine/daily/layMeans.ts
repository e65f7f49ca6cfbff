/** Chooses the means to solve for: how far they reach, and how far apart they are. */
import { freeRange, LEAST_PARITY, levelAfter } from "../resetJump";
import { axisOver } from "./axis";
import { isIn } from "./blocks";
import { Means } from "./means";
import type { Plan } from "./plan";
import { gapAround, type Range, spreadOfMean } from "./reach";
import { CUBIC } from "./stencils";
import type { DailyReset } from "./timeline";

/** The means of an average of this many closes are a node apart. Like its deviation, that goes with the root. */
const CLOSES_PER_NODE = 16;
/** In nodes, however short a lone average is. */
const NARROWEST = 0.8;
/** Averages that share closes differ little, so the kink where they are equal needs closer means. */
const OVERLAPPING = 0.8;
/** A block that is a small part of its average has means that are further apart, by up to this factor. */
const MOST_STRETCH = 3;
/** Of the stock's own reach from a mean, for that of one block's mean from the next. */
const WINDOW = 0.85;

/** At the conversion price `level`, back from the reset at a stop to the one before it. */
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
  const axes = blocks.map((block) => {
    const fewest = Math.min(...begun.filter((reset) => isIn(reset, block)).map((reset) => reset.earlierCloses.length));
    const usual = Math.sqrt(fewest / CLOSES_PER_NODE);
    const nodes = blocks.length > 1 ? OVERLAPPING * usual : Math.max(NARROWEST, usual);
    return axisOver(range, coarse.spacing * nodes * Math.min(MOST_STRETCH, fewest / block.closes));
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
