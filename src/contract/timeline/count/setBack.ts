/** A reset that takes parity back from a trigger breaks the counts that are still running. */
import { levelAfter } from "../../../engine/resetJump";
import type { ResetEvent, Window } from "../../../engine/timeline";
import { SAME_TIME } from "../../time";
import { closesFrom } from "../closes";
import type { CountedWindow } from "./counted";
import { missesOf } from "./countingRule";

const LEAST_JUMP = 1e-3;

/**
 * A touch whose right comes after such a reset must be so much further on that it is still a touch afterwards. The
 * jump is that of a stock which has stood at the trigger all along. `sign` is 1 for calls and -1 for puts.
 */
export function setBackBy<Touch extends Window>(
  resets: readonly ResetEvent[],
  windows: readonly Touch[],
  sign: 1 | -1,
  { counted, valuationDate }: { counted: readonly CountedWindow[]; valuationDate: number | undefined },
): readonly Touch[] {
  if (resets.length === 0) return windows;
  return windows.flatMap((window) => {
    const { to, trigger, delay, earliest = 0 } = window;
    // A put's deeper triggers are for a count that is all but held.
    if (delay === 0 || windows.some((other) => other.to === to && other.delay > delay)) return [window];
    const rule = counted.find((own) => own.sign === sign && own.window.from === earliest);
    const parts: Touch[] = [];
    let [level, from] = [1, window.from];
    for (const reset of resets) {
      const lift = level / levelAfter(reset, level, (trigger * level) / 100);
      level /= lift;
      // A count that is held outlasts a few closes, which may be all that there are before the window opens.
      const isLost =
        rule && closesFrom(reset.time, missesOf(rule), valuationDate).every((close) => close < earliest + SAME_TIME);
      const first = isLost ? from : Math.max(from, reset.time - delay);
      const last = Math.min(to, reset.time);
      if (sign * (1 - lift) < LEAST_JUMP || first >= last) continue;
      if (first > from) parts.push({ ...window, from, to: first });
      parts.push({ ...window, from: first, to: last, trigger: trigger / lift });
      from = reset.time;
    }
    if (parts.length === 0) return [window];
    return from <= to ? [...parts, { ...window, from }] : parts;
  });
}
