/** Prices counts and averages close by close, where their stand-ins are in doubt. That is far slower. */
import type { Convertible } from "../../contract/terms";
import type { ResolvedTimeline } from "../../contract/timeline";
import { resolveDailyTimeline } from "../../contract/timeline/daily";
import { averagesTodaysStock } from "../../contract/timeline/stockDependence";
import { costOf } from "../../engine/daily/cost";
import { type Plan, planFor, usualSpacing } from "../../engine/daily/plan";
import { solveDaily } from "../../engine/daily/solve";
import type { Reading } from "../../engine/reading";
import { isAveraged } from "../../engine/resetJump";
import { blended } from "./blend";
import { doubtOf, DOUBTS_IN_AIM } from "./doubt";
import { dailyMethodOf } from "./method";
import { movePastCloses, withPastCloses } from "./pastCloses";
import { type Greeks, once, rulesOf, type Valuation, valuationOf, withLateGreeks } from "./valuation";

/** The two methods are mixed from this share of the aim on, so that no move of the market makes the price jump. */
const MIXED_FROM = 0.85;
/** About two seconds. */
const MOST_COST = 5e7;

/** The part of the price at `parity` that is to be solved close by close, from 0 to 1. */
export function dailyShareOf({ settings }: Convertible, timeline: ResolvedTimeline, parity: number): number {
  if (timeline.counted.length === 0 && !timeline.resets.some(isAveraged)) return 0;
  const accuracy = settings?.accuracy ?? "Standard";
  if (accuracy !== "Standard") return accuracy === "Fine" ? 1 : 0;
  const { points, aim } = doubtOf(timeline, parity);
  const rise = ((DOUBTS_IN_AIM * points) / aim - MIXED_FROM) / (1 - MIXED_FROM);
  return rise > 0 ? (rise < 1 ? rise * rise * (3 - 2 * rise) : 1) : 0;
}

/** One for each reset rule, or undefined where that would take too long. `refinement` multiplies the work. */
export function planDaily(convertible: Convertible, parities: readonly number[], refinement = 1): Plan[] | undefined {
  const plans = plansOf(convertible, parities, (usual) => usual);
  if (!plans || plans.reduce((sum, plan) => sum + costOf(plan), 0) > MOST_COST) return undefined;
  return refinement === 1 ? plans : plansOf(convertible, parities, (usual) => usual / Math.cbrt(refinement));
}

/** The same whatever it takes, on lattices with the spacing that `spacingOf` gives for the usual one. */
export function plansOf(
  convertible: Convertible,
  parities: readonly number[],
  spacingOf: (usual: number) => number,
): Plan[] | undefined {
  const plans = rulesOf(convertible).map((rule) => {
    const timeline = resolveDailyTimeline(convertible, rule);
    return planFor(timeline, parities, spacingOf(usualSpacing(timeline)));
  });
  return plans.every((plan) => plan !== undefined) ? plans : undefined;
}

/** At each of the parities that the plans were made for. */
export function valueDaily(
  convertible: Convertible,
  timeline: ResolvedTimeline,
  plans: readonly Plan[],
  parities: readonly number[],
): Valuation[] {
  const solved = plans.map((plan) => solveDaily(plan, parities));
  const followsStock = averagesTodaysStock(convertible);
  const method = dailyMethodOf(convertible, timeline, solved[0].effort, followsStock);
  return parities.map((parity, i) => {
    const valuationFrom = (readings: readonly Reading[]): Valuation =>
      valuationOf(timeline, parity, blended(timeline, parity, readings), method);
    const own = valuationFrom(solved.map(({ readings }) => readings[i]));
    if (!followsStock) return own;
    const followed = once(() => valuationFrom(plans.map((plan, rule) => follow(plan, solved[rule].readings[i]))));
    return withLateGreeks(own, { delta: followed, gamma: followed, theta: () => own });
  });

  function follow({ timeline: daily, coarse }: Plan, reading: Reading): Reading {
    return withPastCloses(timeline, reading, (move) => {
      const plan = planFor({ ...daily, resets: movePastCloses(daily.resets, move) }, parities, coarse.spacing);
      return plan ? solveDaily(plan, parities).readings[0] : reading;
    });
  }
}

/** `share` of the way from `quick` to `daily`. */
export function mixed(quick: Valuation, daily: Valuation, share: number): Valuation {
  const mix = (name: keyof Greeks | "price" | "dirtyPrice"): number =>
    quick[name] + share * (daily[name] - quick[name]);
  const greeks = once(() => ({ delta: mix("delta"), gamma: mix("gamma"), theta: mix("theta") }));
  const percent = Math.max(1, Math.min(99, Math.round(100 * share)));
  const method = {
    ...daily.method,
    description: `${daily.method.description} That gives ${percent}% of the price, and the usual grid the rest.`,
    nodeSolves: daily.method.nodeSolves + quick.method.nodeSolves,
    approximations: [...new Set([...quick.method.approximations, ...daily.method.approximations])],
  };
  const { accrued, parity } = daily;
  const prices = { price: mix("price"), dirtyPrice: mix("dirtyPrice"), accrued, parity, method };
  return withLateGreeks(prices, { delta: greeks, gamma: greeks, theta: greeks });
}
