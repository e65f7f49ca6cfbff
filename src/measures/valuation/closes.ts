/**
 * What a counted trigger's stand-in windows miss near today. They are the same for every stock price on one side of the
 * trigger, and right only on average over the closes ahead, so the part that depends on either is added here.
 */
import type { Convertible } from "../../contract/terms";
import type { ResolvedTimeline } from "../../contract/timeline";
import { closesSoon, isPastCushion } from "../../contract/timeline/count/counted";
import { shortfallOnGrid } from "../../contract/timeline/count/opening";
import { shortfallUntil } from "../../contract/timeline/count/shortfall";
import { converted, type Reading } from "../../engine/reading";
import { Rights } from "../../engine/rights";
import { plainCall, sureRight } from "../../engine/sureRight";
import type { Timeline } from "../../engine/timeline";
import { setbacksOf } from "./exDates";
import { correctionForFall } from "./fallenBack";
import { correctionForRedemption } from "./redemption";
import { correctionForStakes } from "./stakes";
import { type Standing, standingOf } from "./standing";

/** Points to add, from parity and the value there. */
type Correction = (parity: number, value: number) => number;

/** Nothing is missed this many deviations from the trigger, over the time that the corrections cover. */
const OUT_OF_REACH = 6;
/** Years. For a later opening the drift matters more than what the stand-ins miss, unless it soon closes. */
const HORIZON = 0.5;
/** Of a year's deviation: the step of the differences, and a shortfall too small to measure a slope by. */
const STEP = 1e-4;
const LEAST_SHORTFALL = 1e-3;
/** The value's slope against that of the right is seldom above 1, and is held smoothly below this. */
const STEEPEST = 3;
/** An issuer who gains this many points by holding a count is as likely as not to let a coupon pass. */
const WORTH_WAITING = 0.5;

/** The corrections at one parity. Which of them apply is chosen from the reading that they are made with. */
export class CloseCorrections {
  private readonly parts: { correction: Correction; step: number }[] = [];

  constructor(
    convertible: Convertible,
    private readonly timeline: ResolvedTimeline,
    private readonly parity: number,
    read: Reading,
  ) {
    for (const counted of read.exercised ? [] : timeline.counted) {
      if (!counted.comesFirst || counted.isLoneDate || isPastCushion(counted, parity)) continue;
      const standing = standingOf(counted, timeline, parity, convertible.market.valuationDate);
      const step = STEP * Math.min(standing.volatility, 1) * parity;
      // The second scales the first, since both go by the paths that are left.
      for (const correction of [
        correctionForRedemption(standing, timeline),
        correctionOf(standing, timeline, read, parity),
      ])
        if (correction) this.parts.push({ correction, step });
    }
  }

  get isEmpty(): boolean {
    return this.parts.length === 0;
  }

  /** It takes a third of the time that the Greeks do. */
  applyToValue(read: Reading): Reading {
    const value = this.parts.reduce((sum, { correction }) => sum + correction(this.parity, sum), read.value);
    return this.orConverted({ ...read, value });
  }

  applyTo(read: Reading): Reading {
    const { timeline, parity, parts } = this;
    return this.orConverted(
      parts.reduce((reading, { correction, step }) => corrected(reading, correction, timeline, parity, step), read),
    );
  }

  private orConverted(reading: Reading): Reading {
    const { conversionFrom, conversionTo } = this.timeline;
    const converts = !this.isEmpty && reading.value < this.parity && conversionFrom <= 0 && conversionTo >= 0;
    return converts ? converted(this.parity) : reading;
  }
}

function valueBeside({ value, delta, gamma }: Reading, move: number): number {
  return value + move * (delta + (move * gamma) / 2);
}

function corrected(reading: Reading, correction: Correction, timeline: Timeline, y: number, step: number): Reading {
  const { value, delta, gamma, theta } = reading;
  const at = (move: number): number => correction(y + move, valueBeside(reading, move));
  const [below, added, above] = [at(-step), at(0), at(step)];
  const slope = (above - below) / (2 * step);
  const bend = (above - 2 * added + below) / (step * step);
  // The correction is itself a price, which gives its change with time.
  const decay =
    timeline.discount.at(0) * added - y * (timeline.drift.at(0) * slope + (timeline.variance.at(0) * y * bend) / 2);
  return { value: value + added, delta: delta + slope, gamma: gamma + bend, theta: theta + decay, exercised: false };
}

function correctionOf(standing: Standing, timeline: Timeline, read: Reading, today: number): Correction | undefined {
  const { counted, count, opening, volatility } = standing;
  const { window, sign } = counted;
  const { withCount } = read;
  const startAt = (parity: number): number => (sign * Math.log(parity / window.trigger)) / volatility;
  const isNear = Math.abs(startAt(today)) < OUT_OF_REACH * Math.sqrt(window.from + (counted.closes + 2) / 50);
  if (!isNear || (window.from > HORIZON && !closesSoon(counted))) return undefined;
  const shortfall = shortfallUntil(count, window.to);
  if (!shortfall) return undefined;
  const gridShortfall = shortfallOnGrid(opening);
  const setbacks = setbacksOf(count, opening, timeline, today, sign / volatility);
  const fromStakes = correctionForStakes(standing, timeline, read);
  const fromFall = correctionForFall(standing, timeline, startAt(today));
  const rights = new Rights(timeline, 4);
  const used = tangent(sureRight(rights, window, sign, window.from, 0, "after"), today);
  // Few paths that end below the call price hold the count, so the sure right's floor there is left to `fromFall`.
  const paid = sign < 0 ? used : tangent(plainCall(rights, window), Math.max(today, window.trigger));
  rights.release();
  const waitedAt = (parity: number): number =>
    sign > 0 && withCount && !withCount.exercised ? valueBeside(withCount, parity - today) : Infinity;
  // Each choice is made at today's parity, so that the differences cross no corner.
  const waits = waitedAt(today) < used(today);
  const hasGap = sign * (read.value - paid(today) + (waits ? used(today) - waitedAt(today) : 0)) > 0;
  return (parity, value) => {
    const start = startAt(parity);
    const [ruleStart, gridStart] = [start - setbacks.byRule.atStart, start - setbacks.onGrid.atStart];
    const byRule = shortfall(ruleStart) + setbacks.byRule.later(ruleStart);
    const onGrid = gridShortfall(gridStart) + setbacks.onGrid.later(gridStart);
    // The shortfall is all that parts the value from that of the sure right, which gives the worth of a unit of it.
    const fromWaiting = waits ? used(parity) - waitedAt(parity) : 0;
    const gap = hasGap ? value - paid(parity) + fromWaiting : 0;
    const growth =
      (byRule - onGrid) / largerOf(Math.hypot(onGrid, LEAST_SHORTFALL), gap / (STEEPEST * volatility * parity));
    const ofStakes = fromStakes(start, growth) / (1 + (fromWaiting / WORTH_WAITING) ** 2);
    return gap * growth + ofStakes + (fromFall?.(start, hasGap ? growth : 0) ?? 0);
  };
}

/** Smoothly, and to within 0.1% where one is twice the other. */
function largerOf(first: number, second: number): number {
  return (first ** 8 + second ** 8) ** (1 / 8);
}

/** The tangent at today's parity, which stands in for a function with corners, such as a make-whole table's. */
function tangent(at: (parity: number) => number, today: number): (parity: number) => number {
  const [value, step] = [at(today), STEP * today];
  const slope = Math.min(Math.max((at(today + step) - value) / step, 0), STEEPEST);
  return (parity) => value + slope * (parity - today);
}
