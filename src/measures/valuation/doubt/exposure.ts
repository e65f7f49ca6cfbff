import { YEARS_PER_CLOSE } from "../../../contract/timeline/closes";
import type { CountedWindow } from "../../../contract/timeline/count/counted";
import type { ResolvedTimeline } from "../../../contract/timeline";
import { cashDiscount } from "../../../engine/cashFlows";
import { normalCdf } from "../../../engine/normal";
import { INSTANT } from "../../../engine/timeline";
import type { MedianPath } from "./medianPath";

/** Paths that are counting lie about this many of the count's deviations past the trigger. */
const COUNTING_AT = 0.3;
/** A short rule is no better priced than one of this many closes. */
const LEAST_CLOSES = 20;
const LEAST_DEVIATION = 1e-6;

/** From 1 down to 0, as `distance` grows against `deviation`. */
export function bell(distance: number, deviation: number): number {
  return Math.exp(-((distance / deviation) ** 2) / 2);
}

/** How much of a bond's future passes by a counted trigger. The chances are rough: they only choose a method. */
export class Exposure {
  /** Years over which the closes count, and the deviation of the log of the stock over them. */
  readonly length: number;
  readonly deviation: number;
  /** The same deviation in points, which is the scale of all that counting does to a price. */
  readonly points: number;
  /** That closes are being counted on the window's first day, and that the count is met later. */
  readonly atOpening: number;
  readonly later: number;

  constructor(
    readonly counted: CountedWindow,
    readonly timeline: ResolvedTimeline,
    readonly path: MedianPath,
  ) {
    const { window, closes } = counted;
    this.length = Math.max(closes, LEAST_CLOSES) * YEARS_PER_CLOSE;
    this.deviation = Math.sqrt(timeline.variance.between(window.from, window.from + this.length)) + LEAST_DEVIATION;
    this.points = window.trigger * this.deviation;
    this.atOpening = this.near(window.from);
    this.later = this.metBy(window.to);
  }

  /** Whether a close at this time counts toward the window. */
  countsAt(time: number): boolean {
    const { from, to } = this.counted.window;
    return time > from - this.length && time <= to + INSTANT;
  }

  /** The count's own deviation, as a share of that with `variance` added. */
  shareOf(variance: number): number {
    return this.deviation / Math.sqrt(this.deviation ** 2 + variance);
  }

  /** That closes are being counted at `time`, on a bond that is still there, after a `jump` in log parity. */
  near(time: number, jump = 0): number {
    const { window, mayHold, sign } = this.counted;
    const { variance } = this.timeline;
    const left = mayHold || sign < 0 ? 1 : this.shareOf(variance.between(window.from, Math.max(time, window.from)));
    return left * this.shareOf(variance.total(time)) * bell(this.distanceAt(time) - sign * jump, this.spreadAt(time));
  }

  /** The same on either side of the jump. */
  across(time: number, jump: number): number {
    return Math.max(this.near(time), this.near(time, jump));
  }

  /** That the stock is past the trigger at `time`. */
  past(time: number): number {
    return normalCdf(-this.distanceAt(time) / this.spreadAt(time));
  }

  /** That the count is met after the window's first day, and by `time`. */
  metBy(time: number): number {
    const { from } = this.counted.window;
    const open = Math.sqrt(this.timeline.variance.between(from, Math.max(time, from)));
    const spread = this.spreadAt(time);
    const touches = 2 * normalCdf(-Math.max(0, this.distanceAt(time)) / spread);
    return touches * Math.min(1, 2 * (1 - this.past(from))) * Math.min(1, (open + this.deviation) / spread);
  }

  /** The share of a payment at maturity that is lost by waiting for it from `time`. */
  lostAfter(time: number): number {
    return Math.max(0, 1 - cashDiscount(this.timeline, time, this.timeline.maturity));
  }

  /** The deviation of the log of the stock from `time` to maturity, up to 1. */
  deviationAfter(time: number): number {
    return Math.min(1, Math.sqrt(this.timeline.variance.between(Math.max(0, time), this.timeline.maturity)));
  }

  private spreadAt(time: number): number {
    return Math.sqrt(this.deviation ** 2 + this.timeline.variance.total(time));
  }

  /** From the median parity, toward the right's side. */
  private distanceAt(time: number): number {
    const { window, sign } = this.counted;
    return sign * (Math.log(window.trigger) - this.path.logParityAt(time)) + COUNTING_AT * this.deviation;
  }
}
