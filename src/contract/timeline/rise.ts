/**
 * What a cushion adds to a shortfall (see shortfall.ts). A count that is held short of the cushion must still get
 * there, and may be lost on the way: the sooner, the more misses it already has.
 */
import { expectedExcess } from "../../engine/normal";
import { DAYS_PER_YEAR } from "../time";
import { CloseLattice, DAY } from "./closeLattice";
import { closesUpTo, countCloses, YEARS_PER_CLOSE } from "./closes";
import { type Count, freshAfter, missesOf, overshootAt, type Rule } from "./countingRule";
import { type ByDistance, touchChance } from "./countingWalk";
import { cubicWeights } from "./cubic";
import { LastWindow } from "./lastWindow";
import { memo } from "./memo";

/** Rises are found at multiples of this depth, so that a move in volatility needs no new ones. */
const DEPTH_STEP = 0.5 * DAY;
const risesFor = memo<Rises>(500);

interface Rises {
  readonly lattice: CloseLattice;
  /** By the closes to go: the mean rise, kept, at the first of them. */
  readonly kept: Float64Array[];
  /** That of the whole window, summed over all starts. */
  readonly area: number;
}

/** The mean further rise before the call, over the counts that are held on the first day. */
export function riseOfHeld(count: Count): ByDistance {
  const { rule, depth, opens, hasHistory, valuationDate } = count;
  const toGo = Math.min(countCloses(opens, valuationDate), rule.closes);
  const pastMisses = hasHistory ? 0 : rule.closes - toGo;
  if (pastMisses >= missesOf(rule)) return () => 0;
  if (toGo === 0) {
    const [loss, deviation] = [freshAfter(missesOf(rule), rule.closes), Math.sqrt(opens)];
    const slope = excessOf(rule, depth) / (depth + loss);
    return (start) =>
      (1 + slope) * expectedExcess(depth - start, deviation) - slope * expectedExcess(-loss - start, deviation);
  }
  const closes = closesUpTo(opens, toGo, valuationDate);
  const around = risesAround(count, closes, pastMisses);
  const { lattice } = around[0].rises;
  const kept = new Float64Array(lattice.nodes.length);
  for (const { rises, weight } of around)
    for (let node = 0; node < kept.length; node++) kept[node] += weight * rises.kept[toGo][node];
  return (start) => lattice.meanFrom(start / DAY, Math.sqrt(closes[0]) / DAY, kept);
}

/** The same after a whole window of `closes`, summed over all starts. */
export function areaOfRise(count: Count, closes: readonly number[]): number {
  return risesAround(count, closes, 0).reduce((sum, { rises, weight }) => sum + weight * rises.area, 0);
}

/** How far beyond the cushion a fresh count is used, on average, after any number of losses. */
function excessOf(rule: Rule, depth: number): number {
  return overshootAt(rule, depth).mean - depth;
}

/** The rises at the four depths around the count's own, with their weights in a cubic. */
function risesAround(
  { rule, depth, opens, valuationDate }: Count,
  closes: readonly number[],
  pastMisses: number,
): { rises: Rises; weight: number }[] {
  const window = LastWindow.endingWith(rule, closes, valuationDate);
  const weekend = Math.floor((opens - closes[closes.length - 1]) * DAYS_PER_YEAR + 1e-6);
  const first = Math.max(0, Math.floor(depth / DEPTH_STEP) - 1);
  return cubicWeights(depth / DEPTH_STEP - first).map((weight, i) => {
    const find = (): Rises => risesOf(window, (first + i) * DEPTH_STEP, pastMisses, weekend);
    return { rises: risesFor(`${window.key} ${first + i} ${pastMisses} ${weekend}`, find), weight };
  });
}

/** Misses that are past leave the window first. It opens `weekend` days after the last close. */
function risesOf({ rule, gaps }: LastWindow, depth: number, pastMisses: number, weekend: number): Rises {
  const lattice = new CloseLattice(2.5 * rule.closes * YEARS_PER_CLOSE * DAYS_PER_YEAR + 6);
  const [excess, none] = [excessOf(rule, depth), lattice.map(() => 0)];
  // By the misses that it still takes to lose the count.
  let ahead = Array.from({ length: missesOf(rule) - pastMisses + 1 }, (_, needed) => {
    const days = needed + pastMisses;
    const loss = needed === 0 ? 0 : freshAfter(days, rule.closes);
    return lattice.map((node) => {
      const x = node * DAY;
      const lostAt = x >= 0 ? -loss : x - loss * touchChance(-x, days * YEARS_PER_CLOSE);
      return needed === 0 || x >= depth ? 0 : (depth - x) * (1 + excess / (depth - lostAt));
    });
  });
  if (weekend > 0) {
    const move = lattice.mover(Math.sqrt(weekend));
    ahead = ahead.map((values) =>
      move(
        values.map((value) => value * lattice.spacing),
        none,
      ),
    );
  }
  const rises: Float64Array[] = [];
  for (let toGo = 1; ; toGo++) {
    const later = ahead;
    const kept = later.map((ifHit, needed) => lattice.keep(later[Math.max(needed - 1, 0)], ifHit));
    rises[toGo] = kept[kept.length - 1];
    if (toGo === rule.closes - pastMisses)
      return { lattice, kept: rises, area: DAY * rises[toGo].reduce((sum, value) => sum + value) };
    const move = lattice.mover(Math.sqrt(gaps[toGo]));
    ahead = kept.map((values, needed) => (needed === 0 ? none : move(values, none)));
  }
}
