/** Turns a counted call whose issuer may wait into the calls that need the count, and the touches that meet it. */
import { gaussLegendre } from "../../../engine/normal";
import type { Meeting, Timeline, Window } from "../../../engine/timeline";
import { SAME_TIME } from "../../time";
import { closesUpTo } from "../closes";
import { type CountedWindow, depthOf, scaleOf } from "./counted";
import { type CountingMarket, cutsOf, volatilityOver } from "./standIns";
import { lossOf, missesOf, overshootAt, weibullShapeOf } from "./countingRule";

const RULE = gaussLegendre(10);
/** A Rayleigh variable is all but never beyond this. */
const REACH = 4.4;
/** The least shape that the quadrature can follow, which a deep cushion would pass. */
const FLATTEST = 0.17;

export function heldCountOf(
  counted: CountedWindow,
  standIns: readonly Window[],
  market: CountingMarket,
  rises: readonly number[],
): Pick<Timeline, "calls" | "meetings"> {
  const { window, cushion, follows } = counted;
  const cushioned = cushion > 0 ? window.trigger * (1 + cushion) : 0;
  const cuts = cutsOf(window, market);
  const calls: Window[] = cuts.slice(1).map((to, i) => {
    const lostBelow = scaleOf(counted, volatilityOver(cuts[i], to, market))(-lossOf(counted));
    return { ...window, from: cuts[i], to, trigger: Math.max(lostBelow, cushioned), lostBelow };
  });
  // On the first day the count is held even by paths that have fallen back.
  if (!follows && window.from > SAME_TIME) calls.push({ ...calls[0], to: window.from, trigger: 0 });
  // So it is on the day of a reset that takes parity back, unless that day's own close breaks it.
  for (const time of rises) {
    const call = calls.find(({ from, to }) => from < time && time <= to);
    const breaks = missesOf(counted) === 1 && closesUpTo(time, 1, market.valuationDate)[0] > time - SAME_TIME;
    if (call && !breaks) calls.push({ ...call, from: time, to: time, trigger: cushioned });
  }
  const meetings = standIns.map((touch): Meeting => {
    const volatility = volatilityOver(Math.max(touch.from, window.from), Infinity, market);
    return { ...touch, overshoots: touch.delay > 0 ? overshootsOf(counted, volatility) : [] };
  });
  return { calls, meetings };
}

/** A Weibull law with the rule's mean and variance. For closes in a row that is near the true law, which is Rayleigh's. */
function overshootsOf(counted: CountedWindow, volatility: number): Meeting["overshoots"] {
  const depth = depthOf(counted, volatility);
  const { mean, variance } = overshootAt(counted, depth);
  const shape = Math.max(weibullShapeOf({ mean: mean - depth, variance }), FLATTEST);
  const radii = RULE.points.map((point) => REACH * point);
  const densities = radii.map((radius, i) => RULE.weights[i] * radius * Math.exp((-radius * radius) / 2));
  const total = densities.reduce((sum, density) => sum + density);
  const meanOf = (values: number[]): number => values.reduce((sum, value, i) => sum + value * densities[i], 0) / total;

  const distances = radii.map((radius) => radius ** (2 / shape));
  const centre = meanOf(distances);
  const stretch = volatility * Math.sqrt(variance / meanOf(distances.map((distance) => (distance - centre) ** 2)));
  const ratios = distances.map((distance) => Math.exp(stretch * (distance - centre)));
  const meanRatio = meanOf(ratios);
  const spread = meanOf(ratios.map((ratio) => (ratio / meanRatio - 1) ** 2));
  return ratios.map((raw, i) => {
    const [ratio, weight] = [raw / meanRatio, densities[i] / total];
    return { ratio, weight, lean: (weight * (ratio - 1)) / spread };
  });
}
