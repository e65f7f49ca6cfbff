/**
 * The chance that an issuer who also waits for a cushion has not called by a date. Either the count has not been held
 * (see unusable.ts), or it was held short of the cushion and the stock has not got there since.
 */
import { gaussLegendre, normalCdf, normalDensity, normalScore } from "../../../engine/normal";
import { closesUpTo, countCloses } from "../closes";
import { type Count, lossOf, overshootAt, overshootOf, type Rule, weibullShapeOf } from "./countingRule";
import { type ByDistance, touchChance } from "./countingWalk";
import { chanceUnusable, moveIfHeld } from "./unusable";

const [AT_OPENING, AT_MEETING] = [gaussLegendre(12), gaussLegendre(5)];
/** In deviations. */
const REACH = 4.2;
/** The time between the opening and the date is cut at these shares, counted back from the date. */
const CUTS = [1, 0.8, 0.55, 0.3, 0.1, 0];
/** Years. The chance by a later date goes by the shortfall alone. */
const LONGEST_WAIT = 2;
/** Of a Weibull law, for the shapes that overshoots have. */
const MEAN_OVER_SCALE = 0.89;
const SURE = 1e-7;
const MOST_CORRELATION = 0.995;

/** Up to `time`. It is undefined where the start is forgotten. */
export function chanceUncalled(count: Count, time: number): ByDistance | undefined {
  const { rule, depth, opens: from, hasHistory, valuationDate } = count;
  const unheldBy = (date: number): ByDistance | undefined => chanceUnusable(count, date);
  const atOpening = unheldBy(from);
  if (atOpening && !unheldBy(time)) return undefined;
  const waiting = chanceWaiting(rule, depth);
  const heldEarly = overHeld(count, atOpening, (x) => waiting(x, time - from));
  if (!atOpening) return time < LONGEST_WAIT ? heldEarly : undefined;

  // A fresh count cannot be met before its Days have passed.
  const closes = countCloses(time, valuationDate);
  const soonest = hasHistory || closes < rule.days ? 0 : closesUpTo(time, closes - rule.days + 1, valuationDate)[0];
  const length = time - Math.max(from, soonest);
  const unheld = CUTS.map((cut) => unheldBy(time - cut * length) ?? atOpening);
  const waits = CUTS.map((cut, i) => {
    const left = length * (i === 0 ? 1 : ((Math.sqrt(cut) + Math.sqrt(CUTS[i - 1])) / 2) ** 2);
    return meanOverOvershoot((x) => waiting(x, left), depth, rule);
  });
  return (start) => {
    let [total, before] = [heldEarly(start), atOpening(start)];
    unheld.forEach((chance, i) => {
      const after = chance(start);
      total += (before - after) * waits[i];
      before = after;
    });
    return total + before;
  };
}

/** What a window's end adds to the shortfall: a count that is still waiting then would else be used at the cushion. */
export function shortfallOfWaiting(count: Count): ByDistance {
  const { rule, depth, opens, ends } = count;
  const [excess, widest] = [overshootAt(rule, depth).mean - depth, depth + lossOf(rule)];
  const touched = (distance: number): number => touchChance(distance, ends - opens);
  const usedLater = overHeld(count, chanceUnusable(count, opens), (x) => {
    const rise = depth - x;
    if (rise <= 0 || rise >= widest) return 0;
    return 1 - rise / widest - touched(rise) + overReflections(touched, rise, widest, ends - opens);
  });
  return (start) => excess * usedLater(start);
}

/** That a count which is held at `x`, short of the cushion, has led to no call after `length` years. */
function chanceWaiting(rule: Rule, depth: number): (x: number, length: number) => number {
  const { mean, variance: delay } = overshootAt(rule, depth);
  const widest = depth + lossOf(rule);
  return (x, length) => {
    const rise = depth - x;
    if (rise <= 0) return 0;
    // A walk that loses the count first gets to the cushion as its reflections do, and then starts afresh.
    const missed = (distance: number): number =>
      touchChance(distance, length) - touchChance(distance + mean - depth, length - delay);
    return 1 - touchChance(rise, length) + overReflections(missed, rise, Math.max(widest, rise), length);
  };
}

/** Sums `chance` over the images of a level `rise` above a walk that is stopped `width` below that level. */
function overReflections(chance: ByDistance, rise: number, width: number, length: number): number {
  let total = 0;
  for (let trip = 2 * width; trip - rise < REACH * Math.sqrt(length); trip += 2 * width)
    total += chance(trip - rise) - chance(trip + rise);
  return total;
}

/** By today's distance: `meanOverHeld` on the window's first day, when the count is not held with the chance `unheld`. */
function overHeld(count: Count, unheld: ByDistance | undefined, at: ByDistance): ByDistance {
  const [deviation, move] = [Math.sqrt(count.opens), moveIfHeld(count)];
  return (start) => meanOverHeld(at, count.depth, start, deviation, 1 - (unheld?.(start) ?? 0), move(start));
}

/**
 * The mean of `at` below `depth`, counting only the walks that hold the count. The walk and what decides the count are
 * taken as jointly normal, with the right `chance` of holding it and the right mean `move` of those that do.
 */
function meanOverHeld(
  at: ByDistance,
  depth: number,
  start: number,
  deviation: number,
  chance: number,
  move: number,
): number {
  if (deviation === 0 || chance < SURE) return chance * at(start);
  const score = normalScore(Math.min(chance, 1 - SURE));
  const correlation = Math.min(Math.max(move / (deviation * normalDensity(score)), 0), MOST_CORRELATION);
  const rest = Math.sqrt(1 - correlation * correlation);
  const low = Math.max(-REACH, -(score + REACH * rest) / (correlation + SURE));
  const width = Math.max(0, Math.min(REACH, (depth - start) / deviation) - low);
  return AT_OPENING.points.reduce((sum, point, i) => {
    const z = low + point * width;
    const density = normalDensity(z) * normalCdf((score + correlation * z) / rest);
    return sum + width * AT_OPENING.weights[i] * density * at(start + z * deviation);
  }, 0);
}

/** The mean of `at` below `depth`, over where a fresh count is met. */
function meanOverOvershoot(at: ByDistance, depth: number, rule: Rule): number {
  const overshoot = overshootOf(rule);
  const [shape, scale] = [weibullShapeOf(overshoot), overshoot.mean / MEAN_OVER_SCALE];
  return AT_MEETING.points.reduce((sum, point, i) => {
    const power = ((point * depth) / scale) ** shape;
    return sum + ((AT_MEETING.weights[i] * shape * power * Math.exp(-power)) / point) * at(point * depth);
  }, 0);
}
