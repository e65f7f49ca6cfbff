/**
 * The readings at one parity on grids that each have finer cells and steps than the last. Two of them extrapolate, and
 * the change from one extrapolation to the next shows how far to trust it.
 */
import type { Problem } from "./problem";
import type { Reading } from "./reading";
import { regularityOf } from "./regularity";

/** A change in delta, or in gamma as a share of itself, counts as this many points of doubt. */
const POINTS_PER_DELTA = 1.2;
const POINTS_PER_GAMMA_SHARE = 0.055;
const LEAST_GAMMA = 0.003;
/**
 * Two extrapolations can agree at one parity by chance. So their difference this many standard deviations away counts
 * too, and so does a share of how far the last one reached.
 */
const NEARBY = 0.2;
const POINTS_PER_REACH = 0.02;
const POINTS_PER_GAP = 0.4;

/** What has to settle. */
export type Aim = "price alone" | "Greeks too";

function mix(first: Reading, second: Reading, share: number): Reading {
  return {
    value: first.value + share * (second.value - first.value),
    delta: first.delta + share * (second.delta - first.delta),
    gamma: first.gamma + share * (second.gamma - first.gamma),
    theta: first.theta + share * (second.theta - first.theta),
    exercised: second.exercised,
    withCount: first.withCount && second.withCount && mix(first.withCount, second.withCount, share),
    atClosings: first.atClosings?.map((value, i) => value + share * ((second.atClosings?.[i] ?? value) - value)),
  };
}

export class Estimate {
  result: Reading | undefined;
  /** How much the last two extrapolations differ in price. */
  change = Infinity;
  /** The share of the remaining weight that each extrapolation was given, from the second on. */
  readonly shares: number[] = [];
  private readonly nearby: number;
  private readonly allowance: number;
  private fineness = 0;
  private doubt = Infinity;
  private remaining = 1;
  private previous: Reading | undefined;
  private extrapolated: Reading | undefined;

  constructor(
    problem: Problem,
    parity: number,
    private readonly aim: Aim = "Greeks too",
  ) {
    const { variance, maturity } = problem.timeline;
    this.nearby = NEARBY * parity * Math.sqrt(Math.min(variance.total(maturity), 1));
    this.allowance = regularityOf(problem.timeline, problem.schedule).allowance;
  }

  get isSettled(): boolean {
    return this.remaining === 0;
  }

  add(reading: Reading, fineness: number): void {
    const { previous, extrapolated: earlier } = this;
    const latest =
      previous?.exercised === reading.exercised
        ? mix(previous, reading, 1 / (1 - (this.fineness / fineness) ** 2))
        : reading;
    this.fineness = fineness;
    this.previous = reading;
    this.extrapolated = latest;
    if (!previous || !earlier) return;
    this.change = Math.abs(latest.value - earlier.value);
    const deltaChange = Math.abs(latest.delta - earlier.delta);
    const gammaShare = Math.abs(latest.gamma - earlier.gamma) / Math.max(Math.abs(latest.gamma), LEAST_GAMMA);
    const reach = POINTS_PER_REACH * Math.abs(latest.value - reading.value);
    const inPrice = (Math.sqrt(this.change ** 2 + (this.nearby * deltaChange) ** 2) + reach) / this.allowance;
    const inGreeks = Math.max(POINTS_PER_DELTA * deltaChange, POINTS_PER_GAMMA_SHARE * gammaShare);
    if (latest.exercised) this.doubt = this.change;
    else if (this.aim === "Greeks too") this.doubt = Math.max(inPrice, inGreeks);
    else this.doubt = Math.min(inPrice, this.doubtOfPair(previous, reading));
    // What a right pays today is valued on its own, so it is enough that the grids agree on using it.
    if (latest.exercised && earlier.exercised) this.doubt = this.change = 0;
  }

  /** Two grids that all but agree need no third to check them. */
  doubtOfPair(coarse: Reading, fine: Reading): number {
    if (coarse.exercised && fine.exercised) return 0;
    if (coarse.exercised || fine.exercised) return Infinity;
    return POINTS_PER_GAP * Math.hypot(fine.value - coarse.value, this.nearby * (fine.delta - coarse.delta));
  }

  /** Falls smoothly from 1 to 0 as doubt passes `tolerance`, so that going on to a finer grid makes no jump in price. */
  trust(tolerance: number, doubt = this.doubt): number {
    const t = Math.min(1, Math.max(0, (doubt / tolerance - 0.6) / 0.6));
    return Number.isNaN(t) ? 1 : 1 - t * t * (3 - 2 * t);
  }

  /** Gives the latest extrapolation this share of the weight that remains. */
  accept(share: number): void {
    const { result, extrapolated, remaining } = this;
    this.shares.push(share);
    if (share === 0 || !extrapolated) return;
    const weight = share * remaining;
    const isFresh = result?.exercised !== extrapolated.exercised;
    this.result = isFresh ? extrapolated : mix(result, extrapolated, weight / (1 - remaining + weight));
    this.remaining = share === 1 ? 0 : remaining - weight;
  }
}
