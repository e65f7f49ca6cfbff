/**
 * What a cushion adds to a shortfall (see shortfall.ts). A count that is held short of the cushion must still get
 * there, and may be lost on the way: the sooner, the more misses it already has.
 */
import { DAYS_PER_YEAR } from "../../time";
import { DAY } from "./closeLattice";
import { closesAfterToday, closesUpTo, countCloses } from "../closes";
import { type Count, missesOf } from "./countingRule";
import type { ByDistance } from "./countingWalk";
import { cubicWeights } from "./cubic";
import { LastWindow } from "./lastWindow";
import { bytesIn, memo } from "./memo";
import { type Excess, excessWhileWaiting } from "./waiting";

/** Rises are found at multiples of this depth, so that a move in volatility needs no new ones. */
const DEPTH_STEP = 0.5 * DAY;
/** Closes before the opening blur the depth, so that step is taken once for each so many. */
const CLOSES_PER_STRIDE = 10;
const risesFor = memo<Rises>(8, ({ kept, ifOpen }) => bytesIn([kept, ifOpen]));
const excessFor = memo<Excess>(24, ({ atOpening }) => bytesIn(atOpening));

interface Rises {
  /** The mean rise, kept, at the first close that is to come, or else on the first day. */
  readonly kept: Float64Array;
  /** For a window that is open today: see `Excess`. */
  readonly ifOpen: Float64Array;
  /** Summed over all starts. */
  readonly area: number;
}

/** The closes to come before a window opens, `weekend` days after the last of them. */
interface Approach {
  readonly window: LastWindow;
  readonly toGo: number;
  readonly pastMisses: number;
  readonly weekend: number;
  /** Years until the first of them, or else until the first day. */
  readonly wait: number;
}

/** The mean further rise before the call, over the counts that are held on the first day. */
export function riseOfHeld(count: Count): ByDistance {
  const { rule, depth, opens, hasHistory, valuationDate } = count;
  const toGo = Math.min(countCloses(opens, valuationDate), rule.closes);
  const pastMisses = hasHistory ? 0 : rule.closes - toGo;
  if (pastMisses >= missesOf(rule)) return () => 0;
  const approach = approachOf(count, toGo, pastMisses);
  const lattice = approach.window.wideLattice;
  const mixed = new Float64Array(lattice.nodes.length);
  for (const { rises, weight } of risesAround(depth, approach)) {
    const kept = opens > 0 ? rises.kept : rises.ifOpen;
    for (let node = 0; node < mixed.length; node++) mixed[node] += weight * kept[node];
  }
  const deviation = Math.sqrt(opens > 0 ? approach.wait : closesAfterToday(1, valuationDate)[0]) / DAY;
  return (start) => (opens > 0 ? 0 : depth - start) + lattice.meanFrom(start / DAY, deviation, mixed);
}

/** The same after a whole window of closes, summed over all starts. */
export function areaOfRise(count: Count): number {
  const around = risesAround(count.depth, approachOf(count, count.rule.closes, 0));
  return around.reduce((sum, { rises, weight }) => sum + weight * rises.area, 0);
}

function approachOf({ rule, opens, valuationDate }: Count, toGo: number, pastMisses: number): Approach {
  const closes = closesUpTo(opens, Math.max(toGo, 1), valuationDate);
  return {
    window: LastWindow.endingWith(rule, closes, valuationDate),
    toGo,
    pastMisses,
    weekend: Math.floor((opens - closes[closes.length - 1]) * DAYS_PER_YEAR + 1e-6),
    wait: toGo > 0 ? closes[0] : opens,
  };
}

/** The rises at the four depths around this one, with their weights in a cubic. */
function risesAround(depth: number, approach: Approach): { rises: Rises; weight: number }[] {
  const { window, toGo, pastMisses, weekend } = approach;
  const stride = Math.max(1, Math.floor(toGo / CLOSES_PER_STRIDE));
  const position = depth / (stride * DEPTH_STEP);
  const first = Math.max(0, Math.floor(position) - 1);
  return cubicWeights(position - first).map((weight, i) => {
    const steps = (first + i) * stride;
    const key = `${window.key} ${steps} ${toGo} ${pastMisses} ${weekend}`;
    return { rises: risesFor(key, () => risesOf(approach, steps * DEPTH_STEP)), weight };
  });
}

/** Misses that are past leave the window first. */
function risesOf({ window, toGo, pastMisses, weekend }: Approach, depth: number): Rises {
  const { gaps, lastDay, wideLattice: lattice } = window;
  const { atOpening, atFirstClose: ifOpen } = excessFor(`${window.key} ${depth} ${weekend}`, () =>
    excessWhileWaiting(window, depth, lastDay && lastDay + weekend),
  );
  const rise = (excess: Float64Array): Float64Array =>
    lattice.map((x, node) => (x * DAY < depth ? depth - x * DAY + excess[node] : 0));
  const spread = (values: Float64Array): Float64Array => values.map((value) => lattice.spacing * value);
  const none = new Float64Array(lattice.nodes.length);
  // By the misses that it still takes to lose the count.
  const ahead = [none, ...atOpening.slice(pastMisses + 1).map(rise)];
  const most = ahead.length - 1;
  const kept = spread(ahead[most]);
  for (let needed = 1; needed <= most && weekend > 0 && toGo > 0; needed++)
    ahead[needed] = lattice.moveOver(weekend).addMeans(spread(ahead[needed]), none.slice());
  for (let close = 1; close < toGo; close++) {
    const move = lattice.moveOver(gaps[close]);
    for (let needed = most; needed >= Math.max(1, most - toGo + close); needed--)
      move.addMeans(lattice.keep(ahead[needed - 1], ahead[needed], kept), ahead[needed].fill(0));
  }
  if (toGo > 0) lattice.keep(ahead[most - 1], ahead[most], kept);
  return { kept, ifOpen, area: DAY * kept.reduce((sum, value) => sum + value) };
}
