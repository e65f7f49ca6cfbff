/**
 * Days of Window, kept on one grid. When the count is first met the stock stands some way past the trigger, with a
 * mean and a variance that depend on the rule alone. A walk that touches the mean and then waits until it has gained
 * the variance has the same two, and takes as long on average. So the rule becomes a further trigger and a delay.
 */
import { normalCdf } from "../../../engine/normal";
import { DAYS_PER_YEAR } from "../../time";
import { YEARS_PER_CLOSE } from "../closes";
import { cubicAt } from "./cubic";
import { DEPTH_SPACING, DEPTHS } from "./depths";
import { OVERSHOOTS } from "./overshoots";

/** At least `days` of the last `closes` closes. */
export interface Rule {
  readonly days: number;
  readonly closes: number;
}

/** A rule as it stands today. Distances are from the trigger and toward the right's side, for a variance of 1 a year. */
export interface Count {
  readonly rule: Rule;
  /** That of a cushion, or 0. */
  readonly depth: number;
  /** When its window opens and ends. */
  readonly opens: number;
  readonly ends: number;
  /** Whether the closes up to today all met the trigger. If not, they all missed it. */
  readonly hasHistory: boolean;
  readonly valuationDate: number | undefined;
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

export interface Depths {
  readonly window: number;
  /** For Days from 1 to `window`, by depth: the mean and variance beyond it, in ten-thousandths of those at depth 0. */
  readonly excess: readonly (readonly number[])[];
  readonly variance: readonly (readonly number[])[];
}

export const TABLE_UNIT = 1e-4;
/** These keep a stand-in's level and dates apart from those of the contract, however deep the wait. */
const LEAST_EXCESS = 1e-4;
export const LEAST_DELAY = 1e-5;

/** One tabulated rule's part in another: the row of its window, its Days less 1, and its weight. */
type Neighbour<Row> = readonly [row: Row, index: number, weight: number];

/**
 * The tabulated rules around this one, at the same share of the window and linear in one over the window's root.
 * A window beyond the table takes its last row.
 */
export function neighboursOf<Row extends { window: number }>(table: readonly Row[], rule: Rule): Neighbour<Row>[] {
  const own = table.find((row) => row.window === rule.closes);
  if (own) return [[own, rule.days - 1, 1]];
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

/** An overshoot's law is near Weibull's, whose shape is close to this power of its mean over its deviation. */
export function weibullShapeOf({ mean, variance }: Overshoot): number {
  return (mean / Math.sqrt(variance)) ** 1.086;
}

/** The overshoot where the right's owner also waits until the stock is `depth` past the trigger. */
export function overshootAt(rule: Rule, depth: number): Overshoot {
  const plain = overshootOf(rule);
  if (depth === 0) return plain;
  const point = depth / (DEPTH_SPACING * Math.sqrt(plain.mean ** 2 + plain.variance));
  let [excess, variance] = [0, 0];
  for (const [row, index, weight] of neighboursOf(DEPTHS, rule)) {
    excess += weight * plain.mean * shareAt(row.excess[index], point);
    variance += weight * plain.variance * shareAt(row.variance[index], point);
  }
  return { mean: depth + Math.max(excess, LEAST_EXCESS), variance: Math.max(variance, LEAST_DELAY) };
}

/**
 * What the stand-ins leave out next: the overshoot's covariance with the time to it, less a third of its skew. The
 * form is fitted to simulated walks, to about a fifth.
 */
export function thirdMomentOf(rule: Rule, depth: number): number {
  const { mean, variance } = overshootOf(rule);
  const withCushion = (1 + (0.3 * depth) / mean) * Math.exp(-((depth / mean / 2.15) ** 3));
  return variance ** 1.5 * (0.24 + 0.42 * Math.log(rule.closes / rule.days)) * withCushion;
}

/** That a fresh count is met beyond `depth`. What moves its overshoot matters to a cushion only then. */
export function chanceBeyond(rule: Rule, depth: number): number {
  const { mean, variance } = overshootOf(rule);
  return normalCdf((mean - depth) / Math.sqrt(variance));
}

/** Beyond its end, a row goes on falling at its last rate. */
function shareAt(row: readonly number[], point: number): number {
  const last = row.length - 1;
  return TABLE_UNIT * (point < last ? cubicAt(row, point) : row[last] * (row[last] / row[last - 1]) ** (point - last));
}

/** In deviations over one window. A stock that gets to a cushion deeper than this all but surely holds the count. */
const DEEP = 3.5;

export function isDeep({ rule, depth }: Count): boolean {
  return depth > DEEP * Math.sqrt((rule.closes + 1.5) * YEARS_PER_CLOSE);
}

/** Whether the window may end while a count that is held still waits for its cushion. */
export function endsWhileWaiting({ rule, depth, opens, ends }: Count): boolean {
  return depth > 0 && ends - opens < (depth + overshootOf(rule).mean) ** 2;
}

/** The fewest closes that must miss the trigger to lose a full count. */
export function missesOf({ days, closes }: Rule): number {
  return closes - days + 1;
}

/** Closes met on the way to a loss count toward the next meeting, like a loss this much deeper in simulations. */
const WORTH_OF_HITS = 0.14;

/** For the chance of starting afresh: how far back a count that can take `misses` more is as good as lost. */
export function freshAfter(misses: number, closes: number): number {
  return overshootOf({ days: misses, closes }).mean * (1 + WORTH_OF_HITS * (1 - 1 / misses));
}

/** How far back from the trigger the stock stands, on average, when a full count is lost. */
export function lossOf(rule: Rule): number {
  return overshootOf({ days: missesOf(rule), closes: rule.closes }).mean;
}
