import { poseProblem } from "./problem";
import { RollBack } from "./rollBack";
import { sureRight } from "./sureRight";
import { INSTANT, type Timeline, type Window } from "./timeline";

/** It only scales a correction, so a rough grid serves. */
const FINENESS = 2;

/**
 * Today's worth of what the holder has at `parity` if a call (`sign` 1) or a put (-1) is never used, over what they
 * have if it is used on its window's last day.
 */
export function gainIfUnused(timeline: Timeline, window: Window, sign: 1 | -1, parity: number): number {
  const problem = poseProblem({ ...timeline, parity }, [parity], { refinement: 1 });
  const index = problem.schedule.stops.filter(({ time }) => time <= window.to + INSTANT).length - 1;
  const { time } = problem.schedule.stops[index];
  const roll = new RollBack(problem, FINENESS);
  const unused = roll.to(index).at(parity);
  const used = sureRight(roll.rights, window, sign, window.to, time, "on")(parity);
  roll.release();
  // A right that would hurt its owner is not used.
  return sign * Math.max(0, sign * (unused - used)) * Math.exp(-timeline.discount.total(time));
}
