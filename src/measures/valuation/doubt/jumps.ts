/** The dividends and resets beside which a count's stand-ins, for a call or a put, are further off. */
import { fallOf } from "../../../engine/cashFlows";
import { dividendsBetween } from "../../../engine/notice/period";
import { levelAfter } from "../../../engine/resetJump";
import { INSTANT, type ResetEvent } from "../../../engine/timeline";
import type { Cause } from "./doubt";
import { bell, type Exposure } from "./exposure";

/** The sum of `stake` over the dividends that come while closes count, each by the chance that they do. */
export function overDividends(exposure: Exposure, stake: (fall: number, time: number) => number): number {
  const { from, to, trigger } = exposure.counted.window;
  return dividendsBetween(exposure.timeline, from - exposure.length, to + INSTANT).reduce((sum, dividend) => {
    const fall = fallOf(dividend, trigger);
    return sum + exposure.across(dividend.time, -fall) * stake(fall, dividend.time);
  }, 0);
}

function anyDividend(exposure: Exposure): number {
  const { window, sign } = exposure.counted;
  const weight = (time: number): number => (sign < 0 ? 0.5 : time < window.from + INSTANT ? 2.5 : 1);
  return overDividends(exposure, (fall, time) => weight(time) * window.trigger * Math.min(fall, exposure.deviation));
}

function largeDividend(exposure: Exposure): number {
  return overDividends(exposure, (fall) => exposure.points * Math.min(1, (fall / exposure.deviation) ** 2));
}

/** The sum of `chance` over the resets that come while closes count, each with its jump in the log of the trigger. */
export function overResets(exposure: Exposure, chance: (jump: number, reset: ResetEvent) => number): number {
  const { timeline, path, counted } = exposure;
  return timeline.resets.reduce((sum, reset) => {
    if (!exposure.countsAt(reset.time)) return sum;
    const level = path.levelAt(reset.time);
    const jump = Math.log(level / levelAfter(reset, level, (counted.window.trigger * level) / 100));
    return sum + chance(jump, reset);
  }, 0);
}

/** That a jump comes while closes count, by how large it is. */
export function movedAt(exposure: Exposure, time: number, jump: number): number {
  return exposure.across(time, jump) * Math.min(1, Math.abs(jump) / exposure.deviation);
}

/** With `way` 1 toward the side on which closes count, and with -1 away from it. */
export function movesStock(exposure: Exposure, way: number): number {
  return overResets(exposure, (jump, { time }) =>
    way * exposure.counted.sign * jump > 0 ? movedAt(exposure, time, jump) : 0,
  );
}

function helpsCount(exposure: Exposure): number {
  return exposure.points * movesStock(exposure, 1);
}

function breaksCount(exposure: Exposure): number {
  return exposure.points * movesStock(exposure, -1);
}

function raisesPrice(exposure: Exposure): number {
  const { window, sign } = exposure.counted;
  return (
    exposure.points *
    overResets(exposure, (jump, { time }) => {
      const isEarly = time < window.from + exposure.length;
      return sign > 0 && jump < 0 ? exposure.near(time) + (isEarly ? exposure.past(time) : 0) : 0;
    })
  );
}

function landsNear(exposure: Exposure): number {
  const { window, sign } = exposure.counted;
  return (
    exposure.points *
    overResets(exposure, (_, { time, multiplier, offset }) => {
      if (sign < 0 || multiplier === 0 || offset > 0) return 0;
      const short = Math.max(0, Math.log((window.trigger * multiplier) / 100));
      return bell(short, exposure.deviation / 2) * (1 - exposure.past(time));
    })
  );
}

export const JUMP_CAUSES: readonly Cause[] = [
  { size: 0.0042, stake: anyDividend, because: "a dividend comes while the closes count" },
  { size: 0.005, stake: largeDividend, because: "a dividend is so large" },
  { size: 0.012, stake: helpsCount, because: "a reset moves the stock toward the trigger's side" },
  { size: 0.00044, stake: breaksCount, because: "a reset can break the count" },
  { size: 0.0072, stake: raisesPrice, because: "the issuer may wait for a reset that raises the conversion price" },
  { size: 0.00095, stake: landsNear, because: "a reset leaves the stock near the trigger" },
];
