/** The terms beside which the stand-ins for an average are further off. */
import { SLIGHT_OVERLAP } from "../../../contract/timeline/average/choice";
import { isAveraged } from "../../../engine/resetJump";
import type { Timeline } from "../../../engine/timeline";
import { type Doubt, NO_DOUBT } from "./doubt";

const WIDE_OVERLAP = 0.35;
/** Points: a third of the worst that was found with a slight overlap, and with a wide one. */
const OVERLAPPING = { slightly: 0.1, widely: 0.7 };
/** At a volatility of 100%. It grows with the fourth power, as the moments that are left out do. */
const AT_FULL_VOLATILITY = 0.015;

export function doubtOfAverages({ resets, variance }: Timeline): Doubt {
  const averaged = resets.filter(isAveraged);
  if (averaged.length === 0) return NO_DOUBT;
  const { overlap = 0 } = averaged[0];
  if (overlap > SLIGHT_OVERLAP) {
    const points = overlap > WIDE_OVERLAP ? OVERLAPPING.widely : OVERLAPPING.slightly;
    return { points, because: "one reset's closes begin before the reset ahead of it" };
  }
  const highest = averaged.reduce((most, { time }) => Math.max(most, variance.at(time)), 0);
  return { points: AT_FULL_VOLATILITY * highest * highest, because: "volatility is so high" };
}
