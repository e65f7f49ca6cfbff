/**
 * A count that is held short of a cushion either gets there or is lost first, and is then used further out. This steps
 * back through one window of real closes after the opening, with the misses as a state and the cushion as a mirror.
 */
import { DAYS_PER_YEAR } from "../../time";
import { type CloseLattice, DAY } from "./closeLattice";
import { closesAfterToday, YEARS_PER_CLOSE } from "../closes";
import { chanceBeyond, freshAfter, missesOf, overshootAt } from "./countingRule";
import { gainFromWeekday, touchChance } from "./countingWalk";
import type { LastWindow } from "./lastWindow";

/** How far beyond the cushion the count is used, on average. */
export interface Excess {
  /** On the first day, by the misses that it still takes to lose the count. It holds short of the cushion. */
  readonly atOpening: readonly Float64Array[];
  /** For a full count, kept at the first close after that day, with its mirror image. */
  readonly atFirstClose: Float64Array;
}

/** `depth` must lie midway between two nodes. The window opens on `date`. */
export function excessWhileWaiting(
  { rule, perHit }: LastWindow,
  lattice: CloseLattice,
  depth: number,
  date: number | undefined,
): Excess {
  const { nodes, weights, spacing } = lattice;
  const misses = missesOf(rule);
  const fresh = overshootAt(rule, depth).mean - depth;
  const passed = chanceBeyond(rule, depth);
  const afterHit = Math.exp((-passed * perHit * DAY) / fresh);
  const closes = closesAfterToday(rule.closes, date);
  const lostAt = closes.slice(0, 5).map((time) => {
    const gain = date === undefined ? () => 0 : gainFromWeekday(rule, date + Math.round(time * DAYS_PER_YEAR));
    return lattice.map((x) => (x < 0 ? fresh + passed * gain(-x * DAY) : 0));
  });
  const imageOf = (node: number): number => nodes.length - 1 + Math.round((2 * depth) / (spacing * DAY)) - node;

  // After a whole window few counts are still waiting, and the mean level at which they are lost serves.
  let ahead = Array.from({ length: misses + 1 }, (_, needed) => {
    const loss = freshAfter(Math.max(needed, 1), rule.closes);
    return lattice.map((node) => {
      const x = depth - Math.abs(depth - node * DAY);
      const level = x >= 0 ? -loss : x - loss * touchChance(-x, needed * YEARS_PER_CLOSE);
      return (fresh * (depth - node * DAY)) / (depth - level);
    });
  });
  const none = lattice.map(() => 0);
  for (let close = closes.length - 1; ; close--) {
    const later = [lostAt[close % 5], ...ahead.slice(1)];
    const kept = later.map((values, needed) => {
      if (needed === 0) return none;
      const scale = needed < misses ? afterHit : 1;
      const ifHit = values.map((value) => spacing * scale * value);
      for (let node = 0; nodes[node] < 0; node++) {
        const jump = weights[node] * (later[needed - 1][node] - scale * values[node]);
        ifHit[node] += jump;
        if (imageOf(node) < nodes.length) ifHit[imageOf(node)] -= jump;
      }
      return ifHit;
    });
    const move = lattice.moveOver((closes[close] - (closes[close - 1] ?? 0)) * DAYS_PER_YEAR);
    ahead = kept.map((values) => {
      const moved = move.addMeans(values, none.slice());
      return moved.map((value, node) => (imageOf(node) < node ? -moved[imageOf(node)] : value));
    });
    if (close === 0) return { atOpening: ahead, atFirstClose: kept[misses] };
  }
}
