/** Finds what a stock that a reset lifts must still wait for. See `engine/liftedPaths.ts`. */
import { fallOf, yieldBetween } from "../../engine/cashFlows";
import { dividendsBetween } from "../../engine/notice/period";
import type { ResetEvent, Timeline } from "../../engine/timeline";
import { SAME_TIME } from "../time";
import type { StatedReset } from "./average";
import { LEAST_GAP } from "./average/points";
import type { CountedWindow } from "./count/counted";
import { freshCountOf } from "./count/freshCount";

type Payouts = Pick<Timeline, "discount" | "drift" | "credit" | "dividends">;

export interface WaitingMarket extends Payouts, Pick<Timeline, "variance"> {
  readonly counted: readonly CountedWindow[];
}

/** `events` stand in for the `stated` resets, one for one. */
export function withWaits(
  events: readonly ResetEvent[],
  stated: readonly StatedReset[],
  market: WaitingMarket,
  valuationDate: number | undefined,
): ResetEvent[] {
  const { counted, variance } = market;
  return events.map((event, i) => {
    const next = events.at(i + 1);
    const latest = ((next?.earlier?.[0] ?? next)?.time ?? Infinity) - LEAST_GAP;
    const date = stated[i].event.time;
    const { missedBy, count } = freshCountOf(event, stated[i], counted, latest, valuationDate);
    const convertsFrom = Math.min(date, latest);
    const forgone =
      event.averaging && convertsFrom > event.time + SAME_TIME ? forgoneBetween(market, event.time, convertsFrom) : 0;
    if (!count && forgone <= 0) return missedBy === undefined ? event : { ...event, missedBy };
    const wait = {
      count,
      conversion: forgone > 0 ? { from: convertsFrom, forgone } : undefined,
      until: Math.max(count?.until ?? 0, forgone > 0 ? convertsFrom : 0),
      early: variance.between(event.time, date),
      late: count ? variance.between(Math.max(0, Math.min(date, count.touchFrom - LEAST_GAP)), count.touchFrom) : 0,
    };
    return { ...event, missedBy, wait };
  });
}

/** The most that a holder loses by not converting, in logs of parity. */
function forgoneBetween(market: Payouts, from: number, to: number): number {
  const paid = dividendsBetween(market, from + SAME_TIME, to + SAME_TIME).map((dividend) => fallOf(dividend, 100));
  const lost = Math.max(0, yieldBetween(market, from, to)) + Math.max(0, market.credit.cashSpread) * (to - from);
  return paid.reduce((sum, fall) => sum + fall, lost);
}
