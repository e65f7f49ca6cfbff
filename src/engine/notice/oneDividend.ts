import { couponValue } from "../cashFlows";
import { bivariateCdf, normalCdf } from "../normal";
import { INSTANT } from "../timeline";
import { BetterOf } from "./bondPlusCall";
import { dividendsBetween, type NoticePeriod, type ShortBond } from "./period";

/** Keeps the scores finite when the ex-date is the period's first or last instant. */
const LEAST_VARIANCE = 1e-18;

/**
 * Exact for one proportional dividend, with no yield and no recovery. The holder converts just before the ex-date
 * if parity is above a critical level, and otherwise holds to the end: a bivariate normal formula.
 */
export class OneDividend implements ShortBond {
  private readonly afterDividend = new BetterOf();
  private earlyCoupons = 0.5;
  private lateCoupons = 0.5;
  private redemption = 0.5;
  private kept = 0.5;
  /** The logs of today's parities whose forwards reach the critical level, and the redemption. */
  private logCritical = 0.5;
  private logStrike = 0.5;
  private earlyDeviation = 0.5;
  private deviation = 0.5;

  prepare({ timeline, start, end, paysAfter, paysUntil, redemption }: NoticePeriod): void {
    const { discount, variance } = timeline;
    const [dividend] = dividendsBetween(timeline, paysAfter, paysUntil);
    const exDate = Math.min(Math.max(dividend.time, start), end);
    const earlyBond = Math.exp(-discount.between(start, exDate));
    const lateRedemption = redemption * Math.exp(-discount.between(exDate, end));
    const lateCoupons = couponValue(timeline, exDate, dividend.time - INSTANT, paysUntil);
    this.kept = 1 - dividend.fraction;
    this.afterDividend.set(
      this.kept,
      lateRedemption,
      lateRedemption / this.kept,
      Math.max(0, variance.between(exDate, end)),
    );
    this.earlyCoupons = couponValue(timeline, start, paysAfter, dividend.time - INSTANT);
    this.lateCoupons = earlyBond * lateCoupons;
    this.redemption = earlyBond * lateRedemption;
    this.logCritical = Math.log(earlyBond * this.criticalParity(lateCoupons, lateRedemption));
    this.logStrike = Math.log(this.redemption / this.kept);
    this.earlyDeviation = Math.sqrt(Math.max(LEAST_VARIANCE, variance.between(start, exDate)));
    this.deviation = Math.sqrt(Math.max(LEAST_VARIANCE, variance.between(start, end)));
  }

  revalue(points: Float64Array, first: number, last: number): void {
    for (let i = first; i <= last; i++) points[i] = this.at(points[i]);
  }

  private at(parity: number): number {
    const { earlyDeviation, deviation } = this;
    const logParity = Math.log(parity);
    const early = (this.logCritical - logParity) / earlyDeviation - earlyDeviation / 2;
    const late = (this.logStrike - logParity) / deviation - deviation / 2;
    const correlation = earlyDeviation / deviation;
    const holds = normalCdf(early);
    const shares = 1 - holds + this.kept * (holds - bivariateCdf(early, late, correlation));
    const redeems = bivariateCdf(early + earlyDeviation, late + deviation, correlation);
    return (
      this.earlyCoupons +
      parity * shares +
      this.lateCoupons * normalCdf(early + earlyDeviation) +
      this.redemption * redeems
    );
  }

  /** Holding less converting is convex and falls with parity, so Newton's method climbs to its root from below. */
  private criticalParity(coupons: number, redemption: number): number {
    let parity = coupons + redemption;
    for (let round = 0; round < 60; round++) {
      const step = (coupons + this.afterDividend.at(parity) - parity) / (1 - this.afterDividend.slopeAt(parity));
      parity += step;
      if (!(step > 1e-7 * parity)) break;
    }
    return parity;
  }
}
