/** A short window, or closes in a row, has few enough histories to step back through every close with all of them, which is exact. */
import { DAYS_PER_YEAR } from "../../time";
import { closesUpTo, YEARS_PER_CLOSE } from "../closes";
import { CloseLattice } from "./closeLattice";
import { missesOf, type Rule } from "./countingRule";

/** The work grows with both. Other rules are taken from tables. */
const [LONGEST_WINDOW, MOST_HISTORIES] = [30, 130];

interface History {
  readonly holds: boolean;
  readonly endsWithHit: boolean;
  readonly afterMiss: number;
  readonly afterHit: number;
}

export function hasFewHistories({ days, closes }: Rule): boolean {
  let histories = 1;
  for (let i = 1; i <= days; i++) histories *= (closes + 1 - days + i) / i;
  return closes <= LONGEST_WINDOW && histories <= MOST_HISTORIES;
}

/** From `pastHits` on, which comes first. A history is its closes from the newest, as far as it takes to settle the count. */
function historiesOf(rule: Rule, pastHits: number): History[] {
  const hitsIn = (closes: string): number => closes.replaceAll("0", "").length;
  const settled = (closes: string): string => {
    for (let length = 1; length < closes.length; length++) {
      const hits = hitsIn(closes.slice(0, length));
      if (hits === rule.days || length - hits === missesOf(rule)) return closes.slice(0, length);
    }
    return closes;
  };
  const known = [settled("1".repeat(pastHits).padEnd(rule.closes, "0"))];
  const indexOf = (closes: string): number => (known.includes(closes) ? known.indexOf(closes) : known.push(closes) - 1);
  const histories: History[] = [];
  for (const closes of known) {
    const [afterMiss, afterHit] = ["0", "1"].map((close) => indexOf(settled(close + closes)));
    histories.push({ holds: hitsIn(closes) >= rule.days, endsWithHit: closes.startsWith("1"), afterMiss, afterHit });
  }
  return histories;
}

/**
 * For each number of closes that ends on `lastDay`, up to `most`: the chance, kept at the first of them, that the count
 * is held after none. Before them come `pastHits` closes that met the trigger, and before those only misses.
 */
export function neverHeld(
  rule: Rule,
  pastHits: number,
  most: number,
  lastDay: number | undefined,
): { lattice: CloseLattice; kept: Float64Array[] } {
  const histories = historiesOf(rule, pastHits);
  const lattice = new CloseLattice(most * YEARS_PER_CLOSE * DAYS_PER_YEAR + 2);
  const times = closesUpTo(0, most + 1, lastDay).reverse();
  const { weights, nodes } = lattice;
  const [size, half] = [nodes.length, nodes.length / 2];
  const scratch = new Float64Array(size);
  // Each history's chances are known only on the side of its newest close.
  let [later, earlier] = [0, 1].map(() => histories.map(({ holds }) => new Float64Array(size).fill(holds ? 0 : 1)));
  /** As the excess over the step between its two ends. */
  const keep = ({ afterMiss, afterHit }: History, into: Float64Array): Float64Array => {
    const [ifMissed, ifHit] = [later[afterMiss], later[afterHit]];
    for (let node = 0; node < half; node++) into[node] = weights[node] * (ifMissed[node] - ifMissed[0]);
    for (let node = half; node < size; node++) into[node] = weights[node] * (ifHit[node] - ifHit[size - 1]);
    return into;
  };
  const kept: Float64Array[] = [];
  for (let closes = 1; closes <= most; closes++) {
    kept[closes] = keep(histories[0], new Float64Array(size));
    const move = lattice.moveOver((times[closes - 1] - times[closes]) * DAYS_PER_YEAR);
    for (const [i, history] of histories.entries()) {
      if (history.holds) continue;
      const [below, above] = [later[history.afterMiss][0], later[history.afterHit][size - 1]];
      const [chances, from] = [earlier[i], history.endsWithHit ? half : 0];
      for (let node = from; node < from + half; node++) chances[node] = below + (above - below) * move.hit[node];
      move.addMeans(keep(history, scratch), chances, from, from + half);
    }
    [later, earlier] = [earlier, later];
  }
  return { lattice, kept };
}
