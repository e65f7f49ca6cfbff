/**
 * A count that is held short of a cushion either gets there or is lost first, and is then used further out. This steps
 * back through one window of real closes after the opening, with the misses as a state and the cushion as a mirror.
 */
import { DAYS_PER_YEAR } from "../../time";
import { DAY } from "./closeLattice";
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
  { rule, perHit, wideLattice: lattice }: LastWindow,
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
  // A node's image in the cushion is `mirror` less it, and the nodes up to `short` are short of the cushion.
  const mirror = nodes.length - 1 + Math.round((2 * depth) / (spacing * DAY));
  const short = Math.min(nodes.length, (mirror + 1) / 2);

  // After a whole window few counts are still waiting, and the mean level at which they are lost serves.
  const ahead = Array.from({ length: misses + 1 }, (_, needed) => {
    const loss = freshAfter(Math.max(needed, 1), rule.closes);
    return lattice.map((node) => {
      const x = depth - Math.abs(depth - node * DAY);
      const level = x >= 0 ? -loss : x - loss * touchChance(-x, needed * YEARS_PER_CLOSE);
      return (fresh * (depth - node * DAY)) / (depth - level);
    });
  });
  const [kept, atFirstClose] = [new Float64Array(nodes.length), new Float64Array(nodes.length)];
  for (let close = closes.length - 1; close >= 0; close--) {
    const move = lattice.moveOver((closes[close] - (closes[close - 1] ?? 0)) * DAYS_PER_YEAR);
    ahead[0] = lostAt[close % 5];
    for (let needed = misses; needed > 0; needed--) {
      const [ifHit, ifMissed] = [ahead[needed], ahead[needed - 1]];
      const scale = needed < misses ? afterHit : 1;
      for (let node = 0; node < kept.length; node++) kept[node] = spacing * scale * ifHit[node];
      for (let node = 0; nodes[node] < 0; node++) {
        const jump = weights[node] * (ifMissed[node] - scale * ifHit[node]);
        kept[node] += jump;
        if (mirror - node < kept.length) kept[mirror - node] -= jump;
      }
      if (needed === misses) atFirstClose.set(kept);
      move.addMeans(kept, ifHit.fill(0), 0, short);
      for (let node = short; node < kept.length; node++) ifHit[node] = -ifHit[mirror - node];
    }
  }
  return { atOpening: ahead, atFirstClose };
}
