/** The rights that can be used today. Where one is, the derivatives are those of what it pays. */
import { accrualRate, type Side } from "./cashFlows";
import { isHeldToday, withoutCount } from "./count/rights";
import { converted, type Reading } from "./reading";
import { type OpenRights, Rights } from "./rights";
import type { Schedule } from "./schedule";
import type { Timeline } from "./timeline";

/** A called value that is the price itself is not extrapolated, so it gets a fine grid where it needs one. */
const FINENESS = 32;
const ROUGH_FINENESS = 4;
/** More than the rough grid's error, in points. */
const NEAR_CALL = 0.5;
const MOMENT = 1e-6;

/** Applies to the value of holding on the rights that bind just after today, then today's own. */
export function useTodaysRights(
  timeline: Timeline,
  { stops, spans }: Schedule,
  held: Reading,
  parity: number,
): Reading {
  const usable = (open: OpenRights): OpenRights => (isHeldToday(timeline) ? open : withoutCount(open));
  const open = usable(stops[0].open);
  // A solve that broke down is to be refused, and must not pass for a right that is used.
  if (Number.isNaN(held.value)) return held;
  if (!held.exercised && open.calls.length + open.puts.length === 0 && held.value >= parity) return held;
  const rough = new Rights(timeline, ROUGH_FINENESS);
  const isNearCall = held.value > rough.select(open, 1, 0, "on").ceilingAt(parity) - NEAR_CALL;
  const rights = isNearCall ? new Rights(timeline, FINENESS) : rough;
  const soon = use(timeline, rights, usable(spans[0].open), "after", held, parity);
  const now = use(timeline, rights, open, "on", soon, parity);
  rough.release();
  if (isNearCall) rights.release();
  return now;
}

function use(
  timeline: Timeline,
  rights: Rights,
  open: OpenRights,
  side: Side,
  reading: Reading,
  parity: number,
): Reading {
  rights.select(open, 1, 0, side);
  const floor = rights.floorAt(parity);
  const ceiling = rights.ceilingAt(parity);
  const restsOnBound = side === "after" && reading.exercised;
  if (!restsOnBound && reading.value >= floor && reading.value <= ceiling) return reading;
  if (ceiling > floor && ceiling - reading.value < reading.value - floor) return readCall(rights, open, parity);
  if (floor === parity) return converted(parity);
  return { value: floor, delta: 0, gamma: 0, theta: accrualRate(timeline.coupons), exercised: true };
}

/** By differences on the upper side, which is the side that a trigger includes. */
function readCall(rights: Rights, open: OpenRights, parity: number): Reading {
  const step = 1e-4 * parity;
  const [value, next, last] = [0, 1, 2].map((steps) => rights.ceilingAt(parity + steps * step));
  const bend = value - 2 * next + last;
  const gamma = Math.abs(bend) < 1e-13 * value ? 0 : bend / (step * step);
  const [now, later] = [0, MOMENT].map((time) => rights.select(open, 1, time, "after").ceilingAt(parity));
  return {
    value,
    delta: (next - value) / step - (gamma * step) / 2,
    gamma,
    theta: (later - now) / MOMENT,
    exercised: true,
  };
}
