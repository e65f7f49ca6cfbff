/** Finds the conversion prices that each reset can leave, and cuts that range into panels for the layers. */
import type { Spread } from "./design";
import { levelAfter } from "./resetJump";
import type { Timeline } from "./timeline";

const REACH = 4;
const FURTHEST = 8;
/** No layer is put below this fraction of the forward: by then the stock is as good as gone. */
const LEAST_STOCK = 0.005;
/** Beside a kink, in standard deviations of the stock up to the reset that causes it. */
const PANEL_WIDTH = 1.2;
const WIDEST_PANEL = 1.2;
const NARROWEST_PANEL = 0.01;
/** Only the premium over parity rounds the kink at a step-down, and deep in the money that is slight. */
const STEP_DOWN_BLUR = 0.02;
const SAME_LEVEL = 1e-9;
/** Floors further ahead than this many resets are too blurred to need a panel end. */
const FLOORS_AHEAD = 6;

/** The panel ends, as logs, before the first reset and after each. One end alone is a known conversion price. */
export function panelsOf(timeline: Timeline, spread: Spread, refinement: number): number[][] {
  const { resets, dividends, drift, variance } = timeline;
  const panels = [[0]];
  let lowest = 1;
  let highest = 1;
  let kept = timeline.parity / 100;
  let paid = 0;
  let dividend = 0;
  for (let i = 0; i < resets.length; i++) {
    const reset = resets[i];
    for (; dividend < dividends.length && dividends[dividend].time <= reset.time; dividend++) {
      kept *= 1 - dividends[dividend].fraction;
      paid += dividends[dividend].cash / 100;
    }
    const forward = kept * Math.exp(drift.total(reset.time));
    const reach = REACH * Math.sqrt(variance.total(reset.time));
    const leastStock = forward * Math.exp(spread.low - reach - variance.total(reset.time) / 2) - 2 * paid;
    lowest = levelAfter(reset, lowest, Math.max(leastStock, LEAST_STOCK * forward));
    highest = levelAfter(reset, highest, forward * Math.exp(spread.high + Math.min(reach, FURTHEST)));
    panels.push(cutIntoPanels(timeline, i, Math.log(lowest), Math.log(highest), refinement));
  }
  return panels;
}

/** Panels end where a later floor meets its cap, since the value has a kink there, and are narrow beside it. */
function cutIntoPanels(
  { resets, variance }: Timeline,
  index: number,
  low: number,
  high: number,
  refinement: number,
): number[] {
  if (high - low < SAME_LEVEL) return [high];
  const kinks: { at: number; blur: number }[] = [];
  let widest = WIDEST_PANEL;
  let caps = 1;
  for (let later = index + 1; later < resets.length; later++) {
    const { time, floorLevel, cap, offset, multiplier } = resets[later];
    const blur = Math.max(NARROWEST_PANEL, PANEL_WIDTH * Math.sqrt(variance.between(resets[index].time, time)));
    if (offset > 0) widest = Math.min(widest, blur);
    // A holder converts before a fixed price that is higher than the present one, and after one that is lower.
    if (multiplier === 0) {
      kinks.push({ at: Math.log(offset), blur: STEP_DOWN_BLUR });
      break;
    }
    if (floorLevel === 0 || later > index + FLOORS_AHEAD) continue;
    caps *= cap;
    kinks.push({ at: Math.log(floorLevel / (caps < Infinity ? caps : 1)), blur });
  }
  const inside = kinks.map(({ at }) => at).filter((at) => at > low + SAME_LEVEL && at < high - SAME_LEVEL);
  const ends = [low];
  const cut = (from: number, to: number): void => {
    let width = widest;
    for (const { at, blur } of kinks) width = Math.min(width, blur + Math.max(0, from - at, at - to));
    if (to - from <= width / Math.sqrt(refinement)) ends.push(to);
    else {
      cut(from, (from + to) / 2);
      cut((from + to) / 2, to);
    }
  };
  for (const end of inside.length === 0 ? [high] : [...inside.sort((first, second) => first - second), high]) {
    if (end > ends[ends.length - 1] + SAME_LEVEL) cut(ends[ends.length - 1], end);
  }
  return ends;
}
