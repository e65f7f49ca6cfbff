/**
 * Shortfalls (see opening.ts) where the issuer also waits for a cushion, `depth` past the trigger. A count that is held
 * short of that must still get there, and may be lost on the way: the sooner, the more misses it already has.
 */
import { expectedExcess, gaussLegendre, normalCdf, normalDensity } from "../../engine/normal";
import { DAYS_PER_YEAR } from "../time";
import { CloseLattice, DAY } from "./closeLattice";
import { closesUpTo, countCloses, YEARS_PER_CLOSE } from "./closes";
import { lossOf, missesOf, overshootOf, type Rule } from "./countingRule";
import { type ByDistance, polynomialAt, touchChance } from "./countingWalk";
import { LastWindow } from "./lastWindow";
import { memo } from "./memo";
import { chanceUnused, type Opening, shortfallOf } from "./opening";
import { chanceUnusable } from "./unusable";

/** Rises are found at multiples of this depth, so that a move in volatility needs no new ones. */
const DEPTH_STEP = 0.5 * DAY;
const risesFor = memo<Float64Array[]>(200);
const QUADRATURE = gaussLegendre(20);
/** In deviations. */
const REACH = 4.5;
const ARRIVALS = 6;

/** The chance that a count is met beyond the cushion. It is 0 where the count all but never decides. */
export function shareBeyond(rule: Rule, depth: number): number {
  const { mean, variance } = overshootOf(rule);
  const score = (mean - depth) / Math.sqrt(variance);
  return score > -REACH ? normalCdf(score) : 0;
}

/** How far beyond the cushion a fresh count is used, on average, after any number of losses. */
function excessOf(rule: Rule, depth: number): number {
  const { mean, variance } = overshootOf(rule);
  const lost = expectedExcess(depth - mean, Math.sqrt(variance)) / (depth + lossOf(rule));
  return expectedExcess(mean - depth, Math.sqrt(variance)) / (1 - lost);
}

/** The shortfall that the rule itself leaves, for a window that opens at `time`. */
export function cushionedShortfall(
  rule: Rule,
  depth: number,
  time: number,
  hasHistory: boolean,
  valuationDate: number | undefined,
): ByDistance {
  const count = countCloses(time, valuationDate);
  const plain = shortfallOf(rule, time, hasHistory, valuationDate);
  const lost = chanceUnusable(rule, time, count, hasHistory, valuationDate);
  const toGo = Math.min(count, rule.closes);
  const pastMisses = hasHistory ? 0 : rule.closes - toGo;
  const rise = pastMisses < missesOf(rule) ? riseOfHeld(rule, depth, time, toGo, pastMisses, valuationDate) : () => 0;
  const { mean } = overshootOf(rule);
  const afterLoss = depth + excessOf(rule, depth) - mean;
  // A fresh count differs from the mean only by the weekday, which matters where it is met beyond the cushion.
  const ignored = !hasHistory && count <= rule.closes ? 1 - shareBeyond(rule, depth) : 0;
  return (start) =>
    (1 - ignored) * (plain?.(start) ?? 0) + ignored * (mean - start) + afterLoss * (lost?.(start) ?? 0) + rise(start);
}

/** The mean further rise before the call, over the counts that are held on the first day. */
function riseOfHeld(
  rule: Rule,
  depth: number,
  time: number,
  toGo: number,
  pastMisses: number,
  valuationDate: number | undefined,
): ByDistance {
  const closes = closesUpTo(time, toGo, valuationDate);
  const window = LastWindow.endingWith(rule, closes, valuationDate);
  const lattice = new CloseLattice(2.5 * rule.closes * YEARS_PER_CLOSE * DAYS_PER_YEAR + 6);
  const weekend = Math.floor((time - closes[toGo - 1]) * DAYS_PER_YEAR + 1e-6);
  const first = Math.max(0, Math.floor(depth / DEPTH_STEP) - 1);
  const around = [0, 1, 2, 3].map((i) => {
    const find = (): Float64Array[] => risesOf(window, lattice, (first + i) * DEPTH_STEP, pastMisses, weekend);
    return risesFor(`${window.key} ${first + i} ${pastMisses} ${weekend}`, find)[toGo];
  });
  const atNode = (node: number): number[] => around.map((rises) => rises[node]);
  const kept = lattice.map((_, node) => polynomialAt(atNode(node), 0, around.length, depth / DEPTH_STEP - first));
  return (start) => lattice.meanFrom(start / DAY, Math.sqrt(closes[0]) / DAY, kept);
}

/**
 * By the closes to go: that mean, kept, at the first of them. Misses that are past leave the window first.
 * The window opens `weekend` days after the last close.
 */
function risesOf(
  { rule, gaps }: LastWindow,
  lattice: CloseLattice,
  depth: number,
  pastMisses: number,
  weekend: number,
): Float64Array[] {
  const [excess, none] = [excessOf(rule, depth), lattice.map(() => 0)];
  // By the misses that it still takes to lose the count.
  let ahead = Array.from({ length: missesOf(rule) - pastMisses + 1 }, (_, needed) => {
    const days = needed + pastMisses;
    const loss = needed === 0 ? 0 : overshootOf({ days, closes: rule.closes }).mean;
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
    const kept = later.map((ifHit, needed) =>
      lattice.map((x, node) => lattice.weights[node] * (x < 0 ? later[Math.max(needed - 1, 0)] : ifHit)[node]),
    );
    rises[toGo] = kept[kept.length - 1];
    if (toGo === rule.closes - pastMisses) return rises;
    const move = lattice.mover(Math.sqrt(gaps[toGo]));
    ahead = kept.map((values, needed) => (needed === 0 ? none : move(values, none)));
  }
}

/** The shortfall that the stand-ins leave. They hold the count on the first day wherever they would have called. */
export function cushionedShortfallOnGrid(rule: Rule, depth: number, time: number, opening: Opening): ByDistance {
  const { mean, variance: delay } = overshootOf(rule);
  const { touchFrom, threshold } = opening;
  const [excess, loss] = [excessOf(rule, depth), lossOf(rule)];
  const slope = excess / (depth + loss);
  /** What a held count saves on a fresh one, from `x` at the time `from`. */
  const saved = (x: number, from: number): number => {
    const deviation = Math.sqrt(time - from);
    return slope * expectedExcess(x + loss, deviation) - (1 + slope) * expectedExcess(x - depth, deviation);
  };
  const savedAtOnce = (start: number): number => {
    const [deviation, level] = [Math.sqrt(touchFrom), threshold ?? mean];
    if (touchFrom === 0) return 0;
    if (threshold !== undefined) {
      const over = (strike: number): number =>
        expectedExcess(start - Math.max(strike, level), deviation) +
        Math.max(level - strike, 0) * normalCdf((start - level) / deviation);
      return slope * over(-loss) - (1 + slope) * over(depth);
    }
    const low = Math.max(-REACH, (level - start) / deviation);
    const width = Math.max(low, 0) + REACH - low;
    return QUADRATURE.points.reduce((sum, point, i) => {
      const score = low + point * width;
      return sum + width * QUADRATURE.weights[i] * normalDensity(score) * saved(start + score * deviation, touchFrom);
    }, 0);
  };
  const length = time - delay - touchFrom;
  const touchAt = (arrival: number): number => touchFrom + length * (arrival / ARRIVALS) ** 2;
  const arrivals = Array.from({ length: length > 0 ? ARRIVALS + 1 : 0 }, (_, i) => ({
    untouched: chanceUnused(rule, opening, touchAt(i) + delay),
    saves: (i < ARRIVALS ? saved(mean, touchAt(i + 0.5)) : 0) - (i > 0 ? saved(mean, touchAt(i - 0.5)) : 0),
  }));
  return (start) =>
    arrivals.reduce(
      (sum, { untouched, saves }) => sum - untouched(start) * saves,
      depth + excess - start - savedAtOnce(start),
    );
}
