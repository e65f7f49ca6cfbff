import { accruedAt, beside, couponValue, type Side, yieldBetween } from "./cashFlows";
import { MakeWhole } from "./makeWhole";
import { BondPlusCall } from "./notice/bondPlusCall";
import { DirectSolve } from "./notice/directSolve";
import { OneDividend } from "./notice/oneDividend";
import { dividendsBetween, type NoticePeriod, type ShortBond } from "./notice/period";
import type { Timeline, Window } from "./timeline";

export type NoticeMethod = "bond plus call" | "one dividend" | "direct solve";

export function noticeMethod({ timeline, start, end, paysAfter, paysUntil }: NoticePeriod): NoticeMethod {
  const { hazard, recovery, stockRecovery, cashSpread } = timeline.credit;
  const lost = yieldBetween(timeline, start, end);
  const dividends = dividendsBetween(timeline, paysAfter, paysUntil);
  if (dividends.length === 0) {
    // A spread on the cash part rewards converting early only where the redemption is within reach.
    const spreadMatters = 6 * cashSpread * (end - start) > Math.sqrt(timeline.variance.between(start, end));
    const losesLater = yieldBetween(timeline, (start + 99 * end) / 100, end) > 0;
    return lost > 0 || losesLater || spreadMatters ? "direct solve" : "bond plus call";
  }
  const isPlain = lost === 0 && cashSpread === 0 && hazard * (recovery + stockRecovery) === 0;
  return isPlain && dividends.length === 1 && dividends[0].cash === 0 ? "one dividend" : "direct solve";
}

/** What the holder has if the bond is called in one window at one time: make-whole cash and a short convertible. */
export class CalledValue {
  readonly makeWhole = new MakeWhole();
  /** The call price with accrued interest. */
  redemption = 0.5;
  private shortBond: ShortBond | undefined;
  private bondPlusCall: BondPlusCall | undefined;
  private oneDividend: OneDividend | undefined;
  private directSolve: DirectSolve | undefined;
  /** Over the window's delay, parity goes to growth y - drop, and the holder is paid `meanwhile`. */
  private delayed = false;
  private delayLength = 0.5;
  private growth = 0.5;
  private drop = 0.5;
  private bond = 0.5;
  private meanwhile = 0.5;

  constructor(
    private readonly timeline: Timeline,
    private readonly fineness: number,
  ) {}

  moveTo(window: Window, time: number, side: Side, level: number): void {
    const { timeline } = this;
    const start = time + window.delay;
    const end = start + timeline.notice;
    const isToday = end === 0 && side === "on";
    this.redemption = window.price + (isToday ? timeline.accruedToday : accruedAt(timeline.coupons, end, side));
    this.makeWhole.moveTo(timeline, start, side);
    this.delayed = window.delay > 0;
    if (this.delayed) this.prepareDelay(time, start, side, level);
    if (timeline.notice === 0) return;
    const paysAfter = beside(start, side);
    const period = {
      timeline,
      start,
      end,
      paysAfter,
      paysUntil: paysAfter + timeline.notice,
      redemption: this.redemption,
      level,
    };
    this.shortBond = this.shortBondFor(noticeMethod(period));
    this.shortBond.prepare(period);
  }

  /** Whether this is just max(y, redemption). */
  get isPlain(): boolean {
    return this.timeline.notice === 0 && !this.delayed && this.makeWhole.isNothing;
  }

  at(parity: number): number {
    if (!this.delayed) return this.onNotice(parity);
    const { hazard, recovery, stockRecovery } = this.timeline.credit;
    const recovered = hazard * this.delayLength * Math.max(recovery, stockRecovery * parity);
    const later = this.bond * this.onNotice(Math.max(0, this.growth * parity - this.drop));
    return Math.max(parity, this.meanwhile + recovered + later);
  }

  release(): void {
    this.directSolve?.release();
  }

  private onNotice(parity: number): number {
    const { makeWhole, shortBond } = this;
    const raised = makeWhole.raised(parity);
    return makeWhole.cash + (shortBond ? shortBond.at(raised) : Math.max(raised, this.redemption));
  }

  private prepareDelay(time: number, noticeTime: number, side: Side, level: number): void {
    const { timeline } = this;
    const after = beside(time, side);
    const until = beside(noticeTime, side);
    this.delayLength = noticeTime - time;
    this.bond = Math.exp(-timeline.discount.between(time, noticeTime));
    this.growth = Math.exp(timeline.drift.between(time, noticeTime));
    this.drop = 0;
    this.meanwhile = couponValue(timeline, time, after, until);
    for (const { fraction, cash } of dividendsBetween(timeline, after, until)) {
      this.growth *= 1 - fraction;
      this.drop += cash / level;
    }
  }

  private shortBondFor(method: NoticeMethod): ShortBond {
    if (method === "bond plus call") return (this.bondPlusCall ??= new BondPlusCall());
    if (method === "one dividend") return (this.oneDividend ??= new OneDividend());
    return (this.directSolve ??= new DirectSolve(this.fineness));
  }
}
