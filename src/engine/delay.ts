import { dividendsBetween } from "./notice/period";
import { levelAfter } from "./resetJump";
import type { ResetEvent, Timeline } from "./timeline";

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

  /** Adds a reset after `from` that lifts parity, where a call at `until` comes too late to forestall it. See `liftOf`. */
  crossResets(from: number, until: number, level: number, parity: number, meanSoFar: number): void {
    for (const reset of this.timeline.resets) {
      if (reset.time <= from || (reset.missedBy ?? Infinity) >= until) continue;
      const lift = liftOf(reset, from, level, parity, meanSoFar);
      this.growth *= lift;
      this.drop *= lift;
      parity *= lift;
      level /= lift;
    }
  }

  /** What a default inside it is expected to pay. */
  recoveredAt(parity: number): number {
    const { hazard, recovery, stockRecovery } = this.timeline.credit;
    return hazard * this.length * Math.max(recovery, stockRecovery * parity);
  }
}

/**
 * The factor, at least 1, by which a reset lifts a stock that stays at `parity` after `from`. `meanSoFar` is the mean
 * parity at the reset's earlier times up to then. A parity of 0 stands for any, which only a known price can lift.
 */
export function liftOf(reset: ResetEvent, from: number, level: number, parity: number, meanSoFar: number): number {
  if (reset.missedBy === undefined || (parity === 0 && reset.multiplier > 0)) return 1;
  const known = reset.earlier?.reduce((sum, part) => sum + (part.time < from ? part.multiplier : 0), 0) ?? 0;
  const mean = known > 0 ? parity + (known / reset.multiplier) * (meanSoFar - parity) : parity;
  return Math.max(1, level / levelAfter(reset, level, (mean * level) / 100));
}
