/**
 * What a cushion adds to a shortfall (see shortfall.ts). A count that is held short of the cushion must still get
 * there, and may be lost on the way: the sooner, the more misses it already has.
 */
import { DAYS_PER_YEAR } from "../../time";
import { CloseLattice, DAY } from "./closeLattice";
import { closesAfterToday, closesUpTo, countCloses, YEARS_PER_CLOSE } from "../closes";
import { type Count, missesOf } from "./countingRule";
import type { ByDistance } from "./countingWalk";
import { cubicWeights } from "./cubic";
import { LastWindow } from "./lastWindow";
import { memo } from "./memo";
import { type Excess, excessWhileWaiting } from "./waiting";

/** Rises are found at multiples of this depth, so that a move in volatility needs no new ones. */
const DEPTH_STEP = 0.5 * DAY;
const [risesFor, excessFor] = [memo<Rises>(500), memo<Excess>(500)];

interface Rises {
  readonly lattice: CloseLattice;
  /** By the closes to go: the mean rise, kept, at the first of them, or else on the first day. */
  readonly kept: Float64Array[];
  /** For a window that is open today: see `Excess`. */
  readonly ifOpen: Float64Array;
  /** That of the whole window, summed over all starts. */
  readonly area: number;
}

/** The mean further rise before the call, over the counts that are held on the first day. */
export function riseOfHeld(count: Count): ByDistance {
  const { rule, depth, opens, hasHistory, valuationDate } = count;
  const toGo = Math.min(countCloses(opens, valuationDate), rule.closes);
  const pastMisses = hasHistory ? 0 : rule.closes - toGo;
  if (pastMisses >= missesOf(rule)) return () => 0;
  const closes = closesUpTo(opens, Math.max(toGo, 1), valuationDate);
  const around = risesAround(count, closes, pastMisses);
  const { lattice } = around[0].rises;
  const meanFrom = (start: number, wait: number, keptOf: (rises: Rises) => Float64Array): number =>
    around.reduce(
      (sum, { rises, weight }) => sum + weight * lattice.meanFrom(start / DAY, Math.sqrt(wait) / DAY, keptOf(rises)),
      0,
    );
  if (opens > 0) return (start) => meanFrom(start, toGo > 0 ? closes[0] : opens, ({ kept }) => kept[toGo]);
  const [next] = closesAfterToday(1, valuationDate);
  return (start) => depth - start + meanFrom(start, next, ({ ifOpen }) => ifOpen);
}

/** The same after a whole window of `closes`, summed over all starts. */
export function areaOfRise(count: Count, closes: readonly number[]): number {
  return risesAround(count, closes, 0).reduce((sum, { rises, weight }) => sum + weight * rises.area, 0);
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
function risesOf(window: LastWindow, depth: number, pastMisses: number, weekend: number): Rises {
  const { rule, gaps, lastDay } = window;
  const lattice = new CloseLattice(2.5 * rule.closes * YEARS_PER_CLOSE * DAYS_PER_YEAR + 6);
  const none = lattice.map(() => 0);
  const { atOpening, atFirstClose: ifOpen } = excessFor(`${window.key} ${depth} ${weekend}`, () =>
    excessWhileWaiting(window, lattice, depth, lastDay && lastDay + weekend),
  );
  // By the misses that it still takes to lose the count.
  let ahead: Float64Array[] = atOpening
    .slice(pastMisses)
    .map((excess, needed) =>
      needed === 0 ? none : lattice.map((x, node) => (x * DAY < depth ? depth - x * DAY + excess[node] : 0)),
    );
  const rises: Float64Array[] = [ahead[ahead.length - 1].map((value) => value * lattice.spacing)];
  if (weekend > 0) {
    const move = lattice.moveOver(weekend);
    ahead = ahead.map((values) =>
      move.addMeans(
        values.map((value) => value * lattice.spacing),
        none.slice(),
      ),
    );
  }
  for (let toGo = 1; ; toGo++) {
    const later = ahead;
    const kept = later.map((ifHit, needed) => lattice.keep(later[Math.max(needed - 1, 0)], ifHit));
    rises[toGo] = kept[kept.length - 1];
    if (toGo === rule.closes - pastMisses)
      return { lattice, kept: rises, ifOpen, area: DAY * rises[toGo].reduce((sum, value) => sum + value) };
    const move = lattice.moveOver(gaps[toGo]);
    ahead = kept.map((values, needed) => (needed === 0 ? none : move.addMeans(values, none.slice())));
  }
}
