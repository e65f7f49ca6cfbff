import { dividendsBetween } from "./notice/period";
import type { Timeline } from "./timeline";

/** The market over the time that counting closes takes. Parity goes to growth y - drop. */
export class Delay {
  growth = 0.5;
  drop = 0.5;
  bond = 0.5;
  private length = 0.5;

  constructor(private readonly timeline: Timeline) {}

  /** Dividends after `paysAfter` and up to `paysUntil` fall inside it. */
  set(from: number, to: number, paysAfter: number, paysUntil: number, level: number): void {
    const { timeline } = this;
    this.length = to - from;
    this.bond = Math.exp(-timeline.discount.between(from, to));
    this.growth = Math.exp(timeline.drift.between(from, to));
    this.drop = 0;
    for (const { fraction, cash } of dividendsBetween(timeline, paysAfter, paysUntil)) {
      this.growth *= 1 - fraction;
      this.drop += cash / level;
    }
  }

  /** What a default inside it is expected to pay. */
  recoveredAt(parity: number): number {
    const { hazard, recovery, stockRecovery } = this.timeline.credit;
    return hazard * this.length * Math.max(recovery, stockRecovery * parity);
  }
}
