import { CONVERSION_ONLY } from "../bounds";
import { firstCouponAfter, yieldBetween } from "../cashFlows";
import { payDividend } from "../dividendJump";
import { exercise } from "../exercise";
import { layNodes, refineNodes } from "../grid";
import { Mesh, ON_GRID } from "../mesh";
import { Stepper } from "../stepper";
import { INSTANT } from "../timeline";
import { dividendsBetween, type NoticePeriod, type ShortBond } from "./period";

/** The coarsest grid's spacing at the redemption, in standard deviations, and how fast it widens. */
const SPACING = 0.6;
const WIDENING = 0.45;

const stepper = new Stepper();

/**
 * Solves the short convertible on a small grid of its own, for whatever has no closed form. That grid is refined
 * along with the main one, so extrapolation removes its error too.
 */
export class DirectSolve implements ShortBond {
  private mesh = Mesh.empty(false);
  private nodes: readonly number[] = [];
  private nodesKey = "";

  constructor(private readonly fineness: number) {}

  prepare(period: NoticePeriod): void {
    const { timeline, start, end, paysAfter, paysUntil, level } = period;
    const { coupons } = timeline;
    const dividends = dividendsBetween(timeline, paysAfter, paysUntil);
    this.startAtEnd(period);
    let coupon = firstCouponAfter(coupons, paysUntil) - 1;
    let dividend = dividends.length - 1;
    for (let time = end; ;) {
      const couponTime = coupon >= 0 && coupons[coupon].end > paysAfter ? coupons[coupon].end : -Infinity;
      const dividendTime = dividend >= 0 ? dividends[dividend].time : -Infinity;
      const next = Math.max(couponTime, dividendTime);
      this.stepBack(period, Math.max(next, start), time);
      if (next === -Infinity) return;
      if (dividendTime > next - INSTANT) {
        const event = dividends[dividend--];
        this.mesh = payDividend(this.mesh, event, level, 1 - event.fraction);
      }
      if (couponTime > next - INSTANT) this.mesh.pay(coupons[coupon--].amount);
      exercise(this.mesh, CONVERSION_ONLY, false);
      time = next;
    }
  }

  at(parity: number): number {
    return Math.max(parity, this.mesh.at(parity));
  }

  private startAtEnd({ timeline, start, end, redemption }: NoticePeriod): void {
    const { mesh } = this;
    const deviation = Math.sqrt(Math.max(timeline.variance.between(start, end), 1e-10));
    mesh.count = 0;
    mesh.splitsCash = timeline.credit.cashSpread !== 0;
    for (const node of this.nodesFor(deviation)) mesh.push(node * Math.max(redemption, 1), ON_GRID);
    mesh.pay(redemption);
    exercise(mesh, CONVERSION_ONLY, false);
  }

  /** They reach far up, because a small yield or dividend only makes the holder convert deep in the money. */
  private nodesFor(deviation: number): readonly number[] {
    const key = deviation.toPrecision(6);
    if (key !== this.nodesKey) {
      const cluster = { low: 0, high: 0, spacing: SPACING * deviation };
      const coarse = layNodes([cluster], WIDENING, -5 * deviation - 0.1, 5 * deviation + 2);
      this.nodes = refineNodes(coarse, this.fineness);
      this.nodesKey = key;
    }
    return this.nodes;
  }

  private stepBack({ timeline, start, end }: NoticePeriod, from: number, to: number): void {
    const length = to - from;
    if (length < 4 * INSTANT) return;
    const drift = timeline.drift.between(from, to) / length;
    const stretch = {
      from,
      to,
      discount: timeline.discount.between(from, to) / length,
      drift,
      variance: timeline.variance.between(from, to) / length,
      frameDrift: drift,
      convertible: true,
      firstPace: 1,
      lastPace: 1,
      isLast: from === start,
    };
    const convertsEarly = yieldBetween(timeline, from, to) > 0 || timeline.credit.cashSpread > 0;
    stepper.run(
      this.mesh,
      stretch,
      this.fineness * Math.ceil(3 * (end - start)),
      timeline.credit,
      convertsEarly ? CONVERSION_ONLY : undefined,
    );
  }
}
