import { YEARS_PER_CLOSE } from "../../../contract/timeline/closes";
import { type CountedWindow, isPastTrigger } from "../../../contract/timeline/count/counted";
import type { ResolvedTimeline } from "../../../contract/timeline";
import { accruedAt, cashDiscount, couponValue, firstCouponAfter } from "../../../engine/cashFlows";
import { normalCdf } from "../../../engine/normal";
import { INSTANT } from "../../../engine/timeline";
import type { MedianPath } from "./medianPath";

/** Paths that are counting lie about this many of the count's deviations past the trigger. */
const COUNTING_AT = 0.3;
/** A short rule is no better priced than one of this many closes. */
const LEAST_CLOSES = 20;
const USUAL_CLOSES = 30;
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

  /** That the window is all but open, with the stock `share` of a deviation past the trigger, or at -1 short of it. */
  beside(side: 1 | -1, share: number): number {
    const { window } = this.counted;
    if (isPastTrigger(this.counted, this.path.parity) !== side > 0) return 0;
    const distance = Math.log(this.path.parity / window.trigger);
    return bell(window.from, this.length) * bell(distance, share * this.deviation);
  }

  /** From 1 down to 0, as `time` gets too far ahead for today's own closes to be counting then. */
  isSoon(time: number): number {
    return bell(time, 1.5 * this.length);
  }

  /** The count's length as a share of the usual one. A short count leaves its stand-ins less to get wrong. */
  get lengthShare(): number {
    return Math.min(1.5, this.counted.closes / USUAL_CLOSES);
  }

  /** Points: the coupon that accrues over the count. */
  get accrual(): number {
    const { coupons } = this.timeline;
    const coupon = coupons.at(firstCouponAfter(coupons, this.counted.window.from));
    return coupon ? (this.length * coupon.amount) / (coupon.end - coupon.start) : 0;
  }

  /** Points: the interest on the right's price over the count. */
  get interest(): number {
    const { from, price } = this.counted.window;
    return price * Math.max(0, 1 - cashDiscount(this.timeline, from, from + this.length));
  }

  /** Points: `points`, by how readily a called holder takes cash and not shares. */
  get pointsInCash(): number {
    const { trigger, price } = this.counted.window;
    return this.points * bell(Math.log(trigger / price), this.deviation);
  }

  /** Points: what a put pays on its first day beyond the straight bond. */
  get putGain(): number {
    const { timeline } = this;
    const { coupons, credit, maturity, redemption } = timeline;
    const { from, price } = this.counted.window;
    const discount = cashDiscount(timeline, from, maturity);
    const recovered = (credit.hazard * credit.recovery * (maturity - from) * (1 + discount)) / 2;
    const bond = couponValue(timeline, from, from, maturity) + redemption * discount + recovered;
    return Math.max(0, price + accruedAt(coupons, from, "on") - bond);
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
