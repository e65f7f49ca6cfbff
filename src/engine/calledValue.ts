import { accruedAt, awaitsOpening, beside, couponValue, type Side, yieldBetween } from "./cashFlows";
import { Delay } from "./delay";
import { MakeWhole } from "./makeWhole";
import { BetterOf, BondPlusCall } from "./notice/bondPlusCall";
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
    const spreadMatters =
      cashSpread > 0 && 6 * cashSpread * (end - start) > Math.sqrt(timeline.variance.between(start, end));
    const losesLater = timeline.drift.knots.length > 0 && yieldBetween(timeline, (start + 99 * end) / 100, end) > 0;
    return lost > 0 || losesLater || spreadMatters ? "direct solve" : "bond plus call";
  }
  const isPlain = lost === 0 && cashSpread === 0 && hazard * (recovery + stockRecovery) === 0;
  return isPlain && dividends.length === 1 && dividends[0].cash === 0 ? "one dividend" : "direct solve";
}

/** In deviations. */
const CHOICE_REACH = 4.2;
/** An overshoot is skewed away from the call price, so this share of its variance does not reach there. */
export const SKEWED_AWAY = 0.15;
const ONE_POINT = new Float64Array(1);
let buffer = new Float64Array(256);

/** What the holder has if the bond is called in one window at one time: make-whole cash and a short convertible. */
export class CalledValue {
  readonly makeWhole = new MakeWhole();
  /** The call price with accrued interest. */
  redemption = 0.5;
  /** What the coupons that are held apart from the value are worth. */
  private held = 0.5;
  private shortBond: ShortBond | undefined;
  private bondPlusCall: BondPlusCall | undefined;
  private oneDividend: OneDividend | undefined;
  private directSolve: DirectSolve | undefined;
  private delayed = false;
  private readonly delay: Delay;
  /** The coupons that the holder is paid over the window's delay. */
  private meanwhile = 0.5;
  /** Those of them that come before a dividend inside the delay, which the holder can convert in time for. */
  private beforeDividend = 0.5;
  /** Where conversion opens inside the delay: converting on that day is worth `coupons` and the shares. */
  private readonly opening: { coupons: number; readonly until: Delay };
  private opensMeanwhile = false;
  /**
   * The stock also moves before a delayed call, which adds the first less the second to the holder's choice of shares
   * or cash. That counts only below `choiceEnds`.
   */
  private choiceEnds = 0.5;
  private choices: readonly [BetterOf, BetterOf] | undefined;

  constructor(
    private readonly timeline: Timeline,
    private readonly fineness: number,
    private readonly isOnGrid: boolean,
  ) {
    this.delay = new Delay(timeline);
    this.opening = { coupons: 0.5, until: new Delay(timeline) };
  }

  moveTo(window: Window, time: number, touchSide: Side, level: number, heldUntil = 0, meanSoFar = NaN): void {
    const { timeline } = this;
    const awaits = awaitsOpening(window, time, touchSide);
    const start = awaits ? (window.earliest ?? 0) : time + window.delay;
    const side = awaits ? "on" : touchSide;
    const end = start + timeline.notice;
    const isToday = end === 0 && side === "on";
    this.redemption = window.price + (isToday ? timeline.accruedToday : accruedAt(timeline.coupons, end, side));
    this.makeWhole.moveTo(timeline, start, side);
    this.delayed = start > time;
    if (this.delayed) {
      const after = beside(time, touchSide);
      const until = beside(start, side);
      this.delay.set(time, start, after, until, level);
      this.delay.crossResets(after, until, level, window.trigger, meanSoFar);
      const unheld = Math.max(after, beside(heldUntil, "before"));
      this.meanwhile = couponValue(timeline, time, unheld, until);
      const exDate = this.meanwhile > 0 ? dividendsBetween(timeline, after, until).at(0)?.time : undefined;
      const converts = exDate !== undefined && exDate > timeline.conversionFrom && exDate <= timeline.conversionTo;
      this.beforeDividend = converts ? couponValue(timeline, time, unheld, beside(exDate, "before")) : 0;
      const opens = timeline.conversionFrom;
      this.opensMeanwhile = opens > after && opens < until;
      if (this.opensMeanwhile) {
        this.opening.until.set(time, opens, after, beside(opens, "on"), level);
        this.opening.coupons = couponValue(timeline, time, unheld, beside(opens, "on"));
      }
    }
    this.held = this.delayed ? 0 : couponValue(timeline, time, beside(time, side), beside(heldUntil, "before"));
    // A count is met past its trigger, so without notice the delay itself cannot bring the stock to the call price.
    const movesFrom = time + (timeline.notice > 0 ? SKEWED_AWAY : 1) * window.delay;
    const earlierVariance = start > movesFrom ? timeline.variance.between(movesFrom, start) : 0;
    if (timeline.notice === 0) return this.prepareChoice(earlierVariance, 0);
    const paysAfter = beside(start, side);
    const period = {
      timeline,
      start,
      end,
      paysAfter,
      paysUntil: paysAfter + timeline.notice,
      redemption: this.redemption,
      level,
      earlierVariance,
    };
    const method = noticeMethod(period);
    this.shortBond = this.shortBondFor(method);
    this.shortBond.prepare(period);
    if (method === "bond plus call") this.choiceEnds = 0;
    else this.prepareChoice(earlierVariance, timeline.variance.between(start, end));
  }

  /** Whether this is just max(y, redemption). */
  get isPlain(): boolean {
    return this.timeline.notice === 0 && !this.delayed && this.makeWhole.isNothing;
  }

  at(parity: number): number {
    ONE_POINT[0] = parity;
    return this.atNodes(ONE_POINT, 0, 0, 1)[0];
  }

  /** The values at `scale` times the parities from `first` to `last`, in a buffer that the next call reuses. */
  atNodes(parities: Float64Array, first: number, last: number, scale: number): Float64Array {
    if (last >= buffer.length) buffer = new Float64Array(2 * last);
    const points = buffer;
    const { makeWhole, shortBond, redemption, delayed, delay } = this;
    const growth = delayed ? scale * delay.growth : scale;
    const drop = delayed ? delay.drop : 0;
    for (let i = first; i <= last; i++) {
      const parity = growth * parities[i] - drop;
      points[i] = parity > 0 ? parity : 0;
    }
    makeWhole.raiseAll(points, first, last);
    const gains = points[first] < this.choiceEnds ? this.choiceGains(points, first, last) : undefined;
    if (shortBond) shortBond.revalue(points, first, last);
    else for (let i = first; i <= last; i++) if (points[i] < redemption) points[i] = redemption;
    const cash = makeWhole.cash - this.held;
    if (cash !== 0) for (let i = first; i <= last; i++) points[i] += cash;
    if (!delayed) return points;
    if (gains) for (let i = 0; i < gains.length; i++) points[first + i] += gains[i];
    for (let i = first; i <= last; i++)
      points[i] = this.meanwhile + delay.recoveredAt(scale * parities[i]) + delay.bond * points[i];
    for (let i = first; i <= last && this.beforeDividend > 0; i++)
      points[i] = Math.max(points[i], this.beforeDividend + scale * parities[i]);
    for (let i = first; i <= last && this.opensMeanwhile; i++)
      points[i] = Math.max(points[i], this.convertedAtOpening(scale * parities[i]));
    return points;
  }

  release(): void {
    this.directSolve?.release();
  }

  private convertedAtOpening(parity: number): number {
    const { coupons, until } = this.opening;
    return coupons + until.recoveredAt(parity) + until.bond * (until.growth * parity - until.drop);
  }

  private prepareChoice(earlier: number, inNotice: number): void {
    const { redemption } = this;
    this.choiceEnds = earlier > 0 ? redemption * Math.exp(CHOICE_REACH * Math.sqrt(earlier + inNotice)) : 0;
    if (earlier === 0) return;
    this.choices ??= [new BetterOf(), new BetterOf()];
    this.choices[0].set(1, redemption, redemption, earlier + inNotice);
    this.choices[1].set(1, redemption, redemption, inNotice);
  }

  private choiceGains(points: Float64Array, first: number, last: number): number[] {
    const gains: number[] = [];
    const { choices } = this;
    if (choices)
      for (let i = first; i <= last && points[i] < this.choiceEnds; i++)
        gains.push(choices[0].at(points[i]) - choices[1].at(points[i]));
    return gains;
  }

  private shortBondFor(method: NoticeMethod): ShortBond {
    if (method === "bond plus call") return (this.bondPlusCall ??= new BondPlusCall(this.isOnGrid));
    if (method === "one dividend") return (this.oneDividend ??= new OneDividend());
    return (this.directSolve ??= new DirectSolve(this.fineness));
  }
}
