/**
 * Days of Window, kept on one grid. When the count is first met the stock stands some way past the trigger, with a
 * mean and a variance that depend on the rule alone. A walk that touches the mean and then waits until it has gained
 * the variance has the same two, and takes as long on average. So the rule becomes a further trigger and a delay.
 */
import { DAYS_PER_YEAR } from "../time";
import { OVERSHOOTS } from "./overshoots";

/** At least `days` of the last `closes` closes. */
export interface Rule {
  readonly days: number;
  readonly closes: number;
}

/** For a stock whose variance is 1 a year, so `variance` is also the delay in years. */
export interface Overshoot {
  readonly mean: number;
  readonly variance: number;
}

export interface Walks {
  readonly window: number;
  /** For Days from 1 to `window`: the chance that a walk from the trigger has met the count, in ten-thousandths. */
  readonly met: readonly (readonly number[])[];
}

/** One tabulated rule's part in another: the row of its window, its Days less 1, and its weight. */
type Neighbour<Row> = readonly [row: Row, index: number, weight: number];

/**
 * The tabulated rules around this one, at the same share of the window and linear in one over the window's root.
 * A window beyond the table takes its last row.
 */
export function neighboursOf<Row extends { window: number }>(table: readonly Row[], rule: Rule): Neighbour<Row>[] {
  const window = Math.min(rule.closes, table[table.length - 1].window);
  const index = table.findIndex((row, i) => i > 0 && row.window >= window);
  const [shorter, longer] = [table[index - 1], table[index]];
  const weight = (shorter.window ** -0.5 - window ** -0.5) / (shorter.window ** -0.5 - longer.window ** -0.5);
  const share = (rule.days - 1) / Math.max(rule.closes - 1, 1);
  const neighbours: Neighbour<Row>[] = [];
  for (const row of [shorter, longer]) {
    const ofRow = row === longer ? weight : 1 - weight;
    const left = Math.floor(share * (row.window - 1) + 1e-9);
    const beyond = share * (row.window - 1) - left;
    if (ofRow > 0) neighbours.push([row, left, ofRow * (1 - beyond)]);
    if (ofRow > 0 && beyond > 1e-9) neighbours.push([row, left + 1, ofRow * beyond]);
  }
  return neighbours;
}

export function overshootOf(rule: Rule): Overshoot {
  let [mean, variance] = [0, 0];
  for (const [row, index, weight] of neighboursOf(OVERSHOOTS, rule)) {
    mean += weight * row.mean[index];
    variance += weight * row.variance[index];
  }
  return { mean: mean * Math.sqrt(rule.days / DAYS_PER_YEAR), variance: (variance * rule.days) / DAYS_PER_YEAR };
}

/** The fewest closes that must miss the trigger to lose a full count. */
export function missesOf({ days, closes }: Rule): number {
  return closes - days + 1;
}

/** How far back from the trigger the stock stands, on average, when a full count is lost. */
export function lossOf(rule: Rule): number {
  return overshootOf({ days: missesOf(rule), closes: rule.closes }).mean;
}
