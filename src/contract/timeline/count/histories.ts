/** A short window, or closes in a row, has few enough histories to step back through every close with all of them, which is exact. */
import { normalCdf } from "../../../engine/normal";
import type { CloseLattice } from "./closeLattice";
import { missesOf, type Rule } from "./countingRule";

/** The work grows with both. Other rules are taken from tables. */
const [LONGEST_WINDOW, MOST_HISTORIES] = [30, 130];

interface History {
  readonly holds: boolean;
  afterMiss: number;
  afterHit: number;
}

export function hasFewHistories({ days, closes }: Rule): boolean {
  let histories = 1;
  for (let i = 1; i <= days; i++) histories *= (closes + 1 - days + i) / i;
  return closes <= LONGEST_WINDOW && histories <= MOST_HISTORIES;
}

/** From a full count on. A history is its closes from the newest, as far back as it takes to settle the count. */
function historiesOf(rule: Rule): History[] {
  const hitsIn = (closes: string): number => closes.replaceAll("0", "").length;
  const settled = (closes: string): string => {
    for (let length = 1; length < closes.length; length++) {
      const hits = hitsIn(closes.slice(0, length));
      if (hits === rule.days || length - hits === missesOf(rule)) return closes.slice(0, length);
    }
    return closes;
  };
  const known = ["1".repeat(rule.days)];
  const indexOf = (closes: string): number => (known.includes(closes) ? known.indexOf(closes) : known.push(closes) - 1);
  const histories: History[] = [];
  for (const closes of known) {
    const [afterMiss, afterHit] = ["0", "1"].map((close) => indexOf(settled(close + closes)));
    histories.push({ holds: hitsIn(closes) >= rule.days, afterMiss, afterHit });
  }
  return histories;
}

/**
 * The chance, kept, at the first of some closes, that the count is held after none of them from the one at `opening`
 * on. `gaps[i]` is the days from close i to the next. The count is full before the first.
 */
export function neverHeld(rule: Rule, lattice: CloseLattice, gaps: readonly number[], opening: number): Float64Array {
  const histories = historiesOf(rule);
  const { nodes, weights } = lattice;
  const [never, always] = [lattice.map(() => 0), lattice.map(() => 1)];
  let ahead = histories.map(() => always);
  for (let close = gaps.length; ; close--) {
    const after = ahead.map((chances, i) => (close >= opening && histories[i].holds ? never : chances));
    // Each is kept as its excess over the step between its two ends.
    const sides = histories.map(({ afterMiss, afterHit }) => {
      const [ifMissed, ifHit] = [after[afterMiss], after[afterHit]];
      const [below, above] = [ifMissed[0], ifHit[nodes.length - 1]];
      const kept = lattice.map((x, node) => weights[node] * (x < 0 ? ifMissed[node] - below : ifHit[node] - above));
      return { below, above, kept };
    });
    if (close === 0) return sides[0].kept;
    const deviation = Math.sqrt(gaps[close - 1]);
    const [move, hit] = [lattice.mover(deviation), lattice.map((x) => normalCdf(x / deviation))];
    ahead = sides.map(({ below, above, kept }) =>
      move(
        kept,
        lattice.map((_, node) => below + (above - below) * hit[node]),
      ),
    );
  }
}
