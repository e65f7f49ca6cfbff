/**
 * Closes in a row, all met so far: the first miss loses the count, and it cannot be regained within one window. So the
 * shortfall (see opening.ts) needs no table, and follows the real gaps between the closes.
 */
import { expectedExcess, normalCdf, normalDensity } from "../../engine/normal";
import { DAYS_PER_YEAR } from "../time";
import type { ByDistance } from "./countingWalk";

/** Half a day's deviation. */
const SPACING = 0.5 / Math.sqrt(DAYS_PER_YEAR);
/** In deviations. */
const REACH = 4.5;
/** The midpoint rule's first three weights, corrected for the end at the trigger. */
const END_WEIGHTS = [13 / 12, 7 / 8, 25 / 24];

/** The mean, over the walks that miss one of `closes`, of how far the first miss is short of `overshoot`. */
export function shortfallOfFirstMiss(closes: readonly number[], overshoot: number): ByDistance {
  const count = Math.ceil((REACH * Math.sqrt(closes[closes.length - 1])) / SPACING);
  const distances = Array.from({ length: count }, (_, node) => (node + 0.5) * SPACING);
  const missing = (start: number, deviation: number): number =>
    expectedExcess(-start, deviation) + overshoot * normalCdf(-start / deviation);

  let weighted = distances.map(() => 0);
  let [deviation, bell, missed] = [0, weighted, weighted];
  for (let close = closes.length - 1; close > 0; close--) {
    const next = Math.sqrt(closes[close] - closes[close - 1]);
    if (Math.abs(next - deviation) > 1e-9) {
      deviation = next;
      const reached = distances.slice(0, Math.ceil((REACH * next) / SPACING));
      bell = reached.map((_, apart) => normalDensity((apart * SPACING) / next) / next);
      missed = reached.map((distance) => missing(distance, next));
    }
    weighted = stepBack(weighted, bell, missed);
  }
  const first = Math.sqrt(closes[0]);
  return (start) =>
    weighted.reduce(
      (sum, value, node) => sum + (value * normalDensity((distances[node] - start) / first)) / first,
      missing(start, first),
    );
}

/** Both the values given and those returned are multiplied by their nodes' weights. */
function stepBack(later: readonly number[], bell: readonly number[], missed: readonly number[]): number[] {
  return later.map((_, node) => {
    let value = node < missed.length ? missed[node] : 0;
    const last = Math.min(later.length - 1, node + bell.length - 1);
    for (let to = Math.max(0, node - bell.length + 1); to <= last; to++) value += bell[Math.abs(to - node)] * later[to];
    return value * SPACING * (node < END_WEIGHTS.length ? END_WEIGHTS[node] : 1);
  });
}
