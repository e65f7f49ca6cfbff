/**
 * Chooses the coarsest grid and its steps for one contract. Positions are logs of parity in the grid's own frame, in
 * which today's parity is 0. The constants were set on drawn contracts, for the least work within the stated error.
 */
import { firstCouponAfter } from "./cashFlows";
import { isHeldToday, needsCount } from "./count/rights";
import { type Frame, isStepDown, MOST_PAID_OUT } from "./frame";
import { type Cluster, type CoarseGrid, layNodes } from "./grid";
import { regularityOf } from "./regularity";
import { convertsEarly, type Schedule, type Span } from "./schedule";
import { sampledSteps, stepsFor } from "./steps";
import { INSTANT, type ResetEvent, type Timeline, type Window } from "./timeline";

export interface Design {
  readonly grid: CoarseGrid;
  /** For each span. A grid rounds its multiple of them up. */
  readonly steps: readonly number[];
  /** For each reset that has earlier parts: the logs of the parities that can be reached from the first of them on. */
  readonly reaches: readonly (Spread | undefined)[];
}

/** The range of today's parities to be read, as logs against the timeline's own. */
export interface Spread {
  readonly low: number;
  readonly high: number;
}

/**
 * Spacings, in standard deviations of the stock: since today, over a coupon period, a notice, or after a reset. An
 * average's jump takes high differences of the value there, so it needs closer nodes.
 */
const SPACING = { likely: 0.3, barrier: 0.5, notice: 0.85, reset: 0.95, average: 0.35 };
/** Beyond this the bend of the payoff itself sets the scale. */
const WIDEST_DEVIATION = 0.8;
/** The spacing grows by this share of the distance from where it was asked for. */
const WIDENING = 0.28;
/** The grid reaches this many standard deviations, but no further than the stock can matter. */
export const REACH = 4.2;
const FURTHEST = 13;
const MOST_CELLS_IN_A_CLUSTER = 150;

export function design(
  timeline: Timeline,
  schedule: Schedule,
  frame: Frame,
  spread: Spread,
  refinement: number,
): Design {
  const { stops, spans } = schedule;
  const survey = new Survey(timeline, spread, refinement * regularityOf(timeline, schedule).crowding);
  const steps: number[] = [];
  const reaches: (Spread | undefined)[] = [];
  let passed = 0;
  let gathered = 0;
  for (let i = 0; i < spans.length; i++) {
    const span = spans[i];
    survey.follow(span, frame.centres[i]);
    survey.resolveRights(span, frame.logScales[i]);
    const { reset } = stops[i + 1];
    const earlier = timeline.resets.at(passed)?.earlier;
    const isSampled = earlier !== undefined && earlier[0].time < span.from + INSTANT;
    const wanted = refinement * stepsFor(timeline, span, gathered, survey.deviation);
    steps.push(isSampled ? sampledSteps(wanted, span) : Math.ceil(wanted - 1e-9));
    if (earlier && earlier[0].time < span.to + INSTANT)
      reaches[passed] = survey.widen(reaches.at(passed), frame.logScales[i], frame.logScales[i + 1]);
    if (reset) passed++;
    if (reset && !isStepDown(reset)) {
      gathered = span.to;
      survey.gather(reset, frame.logScales[i + 1], spans[i + 1]);
    }
    survey.cover(frame.paidOut[i]);
  }
  // With a count's trigger on a node of every grid the error is smoother, so that closer grids can be extrapolated.
  const anchor = survey.trigger !== undefined && isSmoothToday(timeline, spans[0]) ? survey.trigger : 0;
  return { grid: survey.layNodes(Math.log(100) - frame.logScales[spans.length], anchor), steps, reaches };
}

/** Whether no free boundary can lie beside today's parity, which then needs no node of its own. */
function isSmoothToday(timeline: Timeline, { open, to }: Span): boolean {
  const isLate = (window: Window): boolean => window.delay > 0 || needsCount(window);
  return [...open.calls, ...open.puts].every(isLate) && !isHeldToday(timeline) && !convertsEarly(timeline, 0, to);
}

/** Follows where the stock is likely to be through the bond's life, and notes what must be resolved there. */
class Survey {
  /** Of the log of the stock, at the end of the present span. */
  deviation = 0.5;
  /** The position of the first trigger that stands in for a count. */
  trigger: number | undefined;
  private readonly clusters: Cluster[] = [];
  private centre = 0;
  private travelled = 0;
  /** The likeliest positions now, the range of them over the present span, and the range that the grid must cover. */
  private readonly likely: { low: number; high: number };
  private readonly swept: { low: number; high: number };
  private readonly covered: { low: number; high: number };

  constructor(
    private readonly timeline: Timeline,
    private readonly spread: Spread,
    private readonly refinement: number,
  ) {
    this.likely = { low: spread.low, high: spread.high };
    this.swept = { low: spread.low, high: spread.high };
    this.covered = { low: spread.low, high: spread.high };
  }

  /** Moves on to the end of `span`, where the forward is at `centre`. */
  follow(span: Span, centre: number): void {
    const { likely, swept } = this;
    const shift = centre - this.centre;
    this.centre = centre;
    this.travelled += Math.abs(shift);
    this.deviation = Math.sqrt(Math.max(this.timeline.variance.total(span.to), 1e-10));
    swept.low = likely.low + Math.min(shift, 0);
    swept.high = likely.high + Math.max(shift, 0);
    likely.low += shift;
    likely.high += shift;
    // Drifting across the grid adds an error of its own.
    const spacing =
      (SPACING.likely * Math.min(this.deviation, WIDEST_DEVIATION)) /
      Math.sqrt(1 + this.travelled / (2 * this.deviation));
    this.add(swept.low, swept.high, spacing);
  }

  resolveRights(span: Span, logScale: number): void {
    for (const call of span.open.calls) this.resolveWindow(span, call, true, logScale);
    if (span.meeting) this.resolveWindow(span, span.meeting, true, logScale);
    for (const put of span.open.puts) this.resolveWindow(span, put, false, logScale);
    if (!span.bounded || span.drift >= 0) return;
    // A high yield makes the holder convert just above the bond's own value, across a thin layer.
    const par = Math.log(this.timeline.redemption || 100) - logScale;
    this.addIfLikely(par - 0.1, par + 0.2, span.variance / -span.drift);
  }

  /** Adds the logs of the parities within reach over the present span, whose ends have these scales. */
  widen(reached: Spread | undefined, ...logScales: number[]): Spread {
    const { deviation, swept } = this;
    const reach = REACH * deviation + (deviation * deviation) / 2;
    return {
      low: Math.min(reached?.low ?? Infinity, Math.min(...logScales) + swept.low - reach),
      high: Math.max(reached?.high ?? -Infinity, Math.max(...logScales) + swept.high + reach),
    };
  }

  /** A reset pulls parity toward one point, as far as its floor and its cap allow. */
  gather(reset: ResetEvent, logScale: number, next: Span | undefined): void {
    const { likely, swept, covered, timeline } = this;
    // Closes that are already known hold part of the price still, and then parity is pulled only part of the way.
    const targetFrom = (position: number): number =>
      -Math.log(reset.multiplier / 100 + Math.max(reset.offset, 0) / Math.exp(position + logScale)) - logScale;
    const target = targetFrom((likely.low + likely.high) / 2);
    const spacing = reset.averaging ? SPACING.average : SPACING.reset;
    if (next)
      this.addIfLikely(target, target, spacing * Math.sqrt(next.variance * Math.max(next.to - next.from, 0.02)));
    const mostRise = -Math.log(Math.max(reset.floorLevel, reset.floorRatio));
    const mostFall = Math.log(reset.cap);
    const pull = (position: number): number =>
      Math.max(position - mostFall, Math.min(targetFrom(position), position + mostRise));
    const reach = REACH * this.deviation;
    const later = REACH * Math.sqrt(timeline.variance.between(reset.time, timeline.maturity));
    covered.high = Math.max(covered.high, Math.min(target, pull(swept.high + reach)) + later);
    covered.low = Math.min(covered.low, Math.max(target, pull(swept.low - reach)) - later);
    likely.low = pull(likely.low);
    likely.high = pull(likely.high);
  }

  /** Cash dividends that have taken the share `paid` of the forward take a low stock much further down. */
  cover(paid: number): void {
    const { likely, swept, covered } = this;
    const reach = REACH * this.deviation;
    const followed = paid > 0 ? Math.log(1 - Math.min(paid, MOST_PAID_OUT)) : 0;
    const lowest = paid > 0 ? Math.log(Math.max(Math.exp(-reach) - paid, paid / 100)) - followed : 0;
    covered.low = Math.min(covered.low, Math.min(swept.low, likely.low) + Math.min(lowest, -reach));
    covered.high = Math.max(covered.high, Math.max(swept.high, likely.high) + reach - followed);
  }

  /** `par` is the position of parity 100 at maturity. */
  layNodes(par: number, anchor: number): CoarseGrid {
    const { likely, covered, spread } = this;
    const low = Math.max(covered.low, Math.min(par, spread.low, likely.low) - FURTHEST);
    const high = Math.min(covered.high, Math.max(par, spread.high, likely.high) + FURTHEST);
    return layNodes(this.clusters, WIDENING / this.refinement, low, high, Math.min(Math.max(anchor, low), high));
  }

  /** A barrier needs nodes on the scale of whatever varies beside it: the coupons, the drift's layer, the notice. */
  private resolveWindow({ variance, drift, to }: Span, window: Window, isCall: boolean, logScale: number): void {
    const { coupons, notice } = this.timeline;
    if (window.delay > 0) this.trigger ??= Math.log(window.trigger) - logScale;
    const coupon = coupons.at(firstCouponAfter(coupons, to - INSTANT));
    const length = Math.min(coupon ? coupon.end - coupon.start : 1, Math.max(window.to - window.from, 0.05), 1);
    let spacing = Math.min(SPACING.barrier * Math.sqrt(variance * length), variance / Math.abs(drift));
    const dearest = window.price + (coupon?.amount ?? 0);
    const low = isCall ? Math.max(window.trigger, window.price) : Math.min(window.trigger, dearest);
    const high = isCall ? Math.max(window.trigger, dearest) : low;
    if (isCall && notice > 0) {
      const deviation = Math.sqrt(variance * notice);
      // A trigger well above the call price hides the bend of the called value.
      const hidden = Math.max(0, Math.log(window.trigger / dearest)) / deviation;
      spacing = Math.min(spacing, SPACING.notice * deviation * (1 + (hidden * hidden) / 2));
    }
    this.addIfLikely(Math.log(Math.max(low, 1)) - logScale, Math.log(Math.max(high, 1)) - logScale, spacing);
  }

  /** What the stock is unlikely to reach may be resolved less well. */
  private addIfLikely(low: number, high: number, spacing: number): void {
    const away = Math.max(0, low - this.swept.high, this.swept.low - high) / this.deviation;
    const slack = (away * away) / 8;
    this.add(low, high, spacing * (1 + slack + slack * slack));
  }

  private add(low: number, high: number, spacing: number): void {
    const least = Math.max((high - low + this.travelled / 2) / MOST_CELLS_IN_A_CLUSTER, 1e-6);
    this.clusters.push({ low, high, spacing: (spacing > least ? spacing : least) / this.refinement });
  }
}
