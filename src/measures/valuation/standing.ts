import { type CountedWindow, countOf } from "../../contract/timeline/count/counted";
import type { Count } from "../../contract/timeline/count/countingRule";
import { type Opening, openingOf } from "../../contract/timeline/count/opening";
import { meanVolatility } from "../../engine/curve";
import type { Timeline } from "../../engine/timeline";

/** A counted window as it stands at today's parity, which is where each correction starts from. */
export interface Standing {
  readonly counted: CountedWindow;
  readonly count: Count;
  readonly opening: Opening;
  /** Up to the opening, or over the first count if that is later. */
  readonly volatility: number;
}

export function standingOf(
  counted: CountedWindow,
  { maturity, variance }: Timeline,
  parity: number,
  valuationDate: number | undefined,
): Standing {
  const horizon = Math.min(Math.max(counted.window.from, counted.closes / 250), maturity);
  const volatility = meanVolatility(variance, 0, horizon);
  const count = countOf(counted, parity, volatility, valuationDate);
  return { counted, count, opening: openingOf(count), volatility };
}
