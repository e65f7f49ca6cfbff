/**
 * While closes are being counted a holder cannot know that the call will come, and goes without what the stock pays.
 * A delay that is sure to end in a call would let them convert at once, so conversion pays that much less there.
 * Both constants are set against a grid that carries the count.
 */
import { beside, type Side, yieldBetween } from "../cashFlows";
import { dividendsBetween } from "../notice/period";
import { INSTANT, type Timeline, type Window } from "../timeline";

/** The share that holders lose. They save the rest by converting as the count nears. */
const SHARE = 0.55;
/** In deviations of the delay. For a larger dividend, holders convert even though the count may yet fail. */
const LARGE_DIVIDEND = 0.1;

/** As a fraction of parity, for a touch of the call's trigger at `time`. */
export function forgoneOver(timeline: Timeline, call: Window, time: number, side: Side, level: number): number {
  const { trigger, delay, earliest = 0 } = call;
  let forgone = SHARE * yieldBetween(timeline, time, time + delay);
  if (timeline.dividends.length === 0) return forgone;
  const after = beside(time, side);
  const large = LARGE_DIVIDEND * Math.sqrt(timeline.variance.between(time, time + delay));
  for (const { fraction, cash } of dividendsBetween(timeline, after, Math.max(after + delay, earliest + INSTANT))) {
    const paid = fraction + cash / (level * trigger);
    if (paid > 0) forgone += SHARE * paid * Math.exp(-paid / large);
  }
  return forgone;
}
