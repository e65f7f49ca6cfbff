/**
 * Chooses the coarsest grid and its steps for one contract. Positions are logs of parity in the grid's own frame,
 * which starts at today's parity and then moves with the forward, the dividends and the step-downs.
 */
import { type Frame, MOST_PAID_OUT } from "./frame";
import { type Cluster, type CoarseGrid, layNodes } from "./grid";
import type { Schedule, Span } from "./schedule";
import type { Timeline, Window } from "./timeline";
import { TUNE } from "./tune";

export interface Design {
  readonly grid: CoarseGrid;
  /** For each span. */
  readonly steps: readonly number[];
}

/** The range of today's parities to be read, as logs against the timeline's own. */
export interface Spread {
  readonly low: number;
  readonly high: number;
}

/** The grid reaches this many standard deviations, but no further than the stock can matter. */
const REACH = 4.2;
const FURTHEST = 13;
const MOST_STEPS_FOR_DRIFT = 150;
const MOST_NODES_FOR_DRIFT = 150;

export function design(
  timeline: Timeline,
  schedule: Schedule,
  frame: Frame,
  spread: Spread,
  refinement: number,
): Design {
  const { stops, spans } = schedule;
  const clusters: Cluster[] = [];
  const steps: number[] = [];
  const add = (low: number, high: number, spacing: number): void => {
    const least = (high - low) / MOST_NODES_FOR_DRIFT;
    clusters.push({ low, high, spacing: Math.max(spacing, least, 1e-6) / refinement });
  };
  // The likeliest parities lie between these two, which resets pull apart.
  let likelyLow = spread.low;
  let likelyHigh = spread.high;
  let low = spread.low;
  let high = spread.high;
  let previousCentre = 0;
  let travelled = 0;
  let gathered = 0;
  for (let i = 0; i < spans.length; i++) {
    const span = spans[i];
    const deviation = Math.sqrt(Math.max(timeline.variance.total(span.to), 1e-10));
    const shift = frame.centres[i] - previousCentre;
    previousCentre = frame.centres[i];
    travelled += Math.abs(shift);
    const sweptLow = likelyLow + Math.min(shift, 0);
    const sweptHigh = likelyHigh + Math.max(shift, 0);
    likelyLow += shift;
    likelyHigh += shift;
    const spacing = (TUNE.spot * Math.min(deviation, 1)) / Math.sqrt(1 + travelled / (2 * deviation));
    add(sweptLow, sweptHigh, spacing);

    const addIfLikely = (from: number, to: number, wanted: number): void => {
      const away = Math.max(0, from - sweptHigh, sweptLow - to) / deviation;
      const slack = (away * away) / 8;
      if (wanted < spacing * 4) add(from, to, wanted * (1 + slack + slack * slack));
    };
    for (const call of span.open.calls) addBarrier(timeline, span, call, true, frame.logScales[i], addIfLikely);
    for (const put of span.open.puts) addBarrier(timeline, span, put, false, frame.logScales[i], addIfLikely);
    if (span.bounded && span.drift < 0) {
      // A yield makes the holder convert just above the bond's own value, across a thin layer.
      const par = Math.log(timeline.redemption || 100) - frame.logScales[i];
      addIfLikely(par - 0.1, par + 0.2, (TUNE.layer * span.variance) / -span.drift);
    }

    const { reset } = stops[i + 1];
    const lastGathered = gathered;
    if (reset && reset.multiplier > 0) {
      gathered = span.to;
      const target = Math.log(100 / reset.multiplier) - frame.logScales[i + 1];
      const most = Math.max(reset.floorLevel, reset.floorRatio);
      const least = reset.cap;
      const pulledUp = Math.min(target, likelyLow - Math.log(most));
      const pulledDown = Math.max(target, likelyHigh - Math.log(least));
      if (i + 1 < spans.length) {
        const next = spans[i + 1];
        addIfLikely(target, target, TUNE.reset * Math.sqrt(next.variance * Math.max(next.to - next.from, 0.02)));
      }
      likelyHigh = Math.max(Math.min(likelyHigh, pulledDown), pulledUp);
      likelyLow = Math.min(Math.max(likelyLow, pulledUp), pulledDown);
      if (likelyLow > likelyHigh) [likelyLow, likelyHigh] = [likelyHigh, likelyLow];
      const later = REACH * Math.sqrt(timeline.variance.between(span.to, timeline.maturity));
      const reach = REACH * deviation;
      high = Math.max(high, Math.min(target, sweptHigh + reach - Math.log(most)) + later);
      low = Math.min(low, Math.max(target, sweptLow - reach - Math.log(least)) - later);
    }

    const paid = frame.paidOut[i];
    const followed = Math.log(1 - Math.min(paid, MOST_PAID_OUT));
    const lowest =
      paid > 0 ? Math.log(Math.max(Math.exp(-REACH * deviation) - paid, paid / 100)) - followed : -REACH * deviation;
    low = Math.min(low, Math.min(sweptLow, likelyLow) + Math.min(lowest, -REACH * deviation));
    high = Math.max(high, Math.max(sweptHigh, likelyHigh) + REACH * deviation - followed);
    steps.push(Math.ceil(refinement * stepsFor(timeline, span, lastGathered, deviation)));
  }
  const par = Math.log(100) - frame.logScales[spans.length];
  const lowLimit = Math.min(par, spread.low, likelyLow) - FURTHEST;
  const highLimit = Math.max(par, spread.high, likelyHigh) + FURTHEST;
  return {
    grid: layNodes(clusters, TUNE.widening / refinement, Math.max(low, lowLimit), Math.min(high, highLimit)),
    steps,
  };
}

type AddCluster = (from: number, to: number, spacing: number) => void;

/** A barrier needs nodes on the scale of whatever varies beside it: the coupon period, the drift's layer, the notice. */
function addBarrier(
  timeline: Timeline,
  span: Span,
  window: Window,
  isCall: boolean,
  logScale: number,
  add: AddCluster,
): void {
  const { variance, drift } = span;
  const coupon = timeline.coupons.find(({ end }) => end >= span.to);
  const period = coupon ? coupon.end - coupon.start : Infinity;
  const length = Math.min(period, Math.max(window.to - window.from, 0.05), 1);
  let spacing = Math.min(TUNE.barrier * Math.sqrt(variance * length), (TUNE.layer * variance) / Math.abs(drift));
  const highest = window.price + (coupon?.amount ?? 0);
  if (!isCall) {
    const at = Math.log(Math.min(window.trigger, highest)) - logScale;
    return add(at, at, spacing);
  }
  const from = Math.log(Math.max(window.trigger, window.price, 1)) - logScale;
  const to = Math.log(Math.max(window.trigger, highest, 1)) - logScale;
  if (timeline.notice > 0) {
    const deviation = Math.sqrt(variance * timeline.notice);
    const hidden = Math.max(0, Math.log(window.trigger / highest)) / deviation;
    spacing = Math.min(spacing, TUNE.notice * deviation * (1 + (hidden * hidden) / 2));
  }
  add(from, to, spacing);
}

function stepsFor({ maturity, makeWhole }: Timeline, span: Span, gathered: number, deviation: number): number {
  const { from, to, variance, open } = span;
  const length = to - from;
  const drift = Math.abs(span.drift - span.frameDrift);
  // A step's error is blurred by the time since the stock was last at one point: today, or a reset.
  let steps = TUNE.freeSteps * (length / (to - gathered));
  if (span.bounded) {
    const weight = open.calls.length + open.puts.length > 0 ? TUNE.callSteps : TUNE.boundedSteps;
    steps = Math.max(steps, weight * Math.sqrt(length));
  }
  // A table's shares fade with time, which can drive the corner of a hard call across many cells.
  const tableEnd = makeWhole?.table?.times.at(-1) ?? 0;
  if (from < tableEnd && open.calls.some(({ trigger, price }) => trigger <= price)) steps *= 3;
  // Once the stock has spread very far, little of the value still depends on what happens to it.
  const forVariance = (2 * variance * length) / (1 + (variance * (from - gathered + length / 2)) / 8);
  const forDrift = Math.max((2 * drift * length) / deviation, (drift * drift * length) / (2 * variance + 1e-12));
  const mostForDrift = (MOST_STEPS_FOR_DRIFT * length) / maturity;
  return Math.max(steps, forVariance, 3 * drift * length, Math.min(forDrift, mostForDrift)) - 1e-9;
}
