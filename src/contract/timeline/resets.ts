import type { ResetEvent } from "../../engine/timeline";
import type { Convertible, MarketReset, Reset } from "../terms";
import { SAME_TIME, yearsTo } from "../time";
import { type AveragingMarket, type StatedReset, withAverages } from "./average";
import { type WaitingMarket, withWaits } from "./waits";

/** Blend is a mix of two of these, so it has no timeline of its own. */
export type ResetRule = "Exact" | "First" | "Rolling";

export function isMarketReset(reset: Reset): reset is MarketReset {
  return !("conversionPrice" in reset);
}

/** The resets still to come, in order. */
export function liveResets({ bond, market }: Convertible): Reset[] {
  const timeOf = ({ date }: Reset): number => yearsTo(date, market.valuationDate);
  return (bond.resets ?? [])
    .filter((reset) => timeOf(reset) > SAME_TIME)
    .sort((first, second) => timeOf(first) - timeOf(second));
}

/** The times of those that can raise the conversion price. */
export function risesOf(convertible: Convertible): number[] {
  let lowest = convertible.bond.conversionPrice;
  const rising = liveResets(convertible).filter((reset) => {
    const before = lowest;
    lowest = isMarketReset(reset) ? 0 : reset.conversionPrice;
    return isMarketReset(reset) ? reset.cap === "None" || (reset.cap ?? 1) > 1 : lowest > before;
  });
  return rising.map(({ date }) => yearsTo(date, convertible.market.valuationDate));
}

export function resolveResets(
  convertible: Convertible,
  rule: ResetRule,
  dynamics: AveragingMarket & WaitingMarket,
): ResetEvent[] {
  if (!convertible.bond.resets) return [];
  const stated = statedResets(convertible, rule);
  return withWaits(withAverages(stated, convertible, dynamics), stated, dynamics, convertible.market.valuationDate);
}

export function statedResets(convertible: Convertible, rule: ResetRule): StatedReset[] {
  const { bond, market } = convertible;
  const stated: StatedReset[] = [];
  const initialLevel = (bond.initialConversionPrice ?? bond.conversionPrice) / bond.conversionPrice;
  let hasMarketReset = false;
  for (const reset of liveResets(convertible)) {
    const time = yearsTo(reset.date, market.valuationDate);
    if (!isMarketReset(reset)) {
      const offset = reset.conversionPrice / bond.conversionPrice;
      const event = { time, cap: Infinity, floorLevel: 0, floorRatio: 0, offset, multiplier: 0, averaging: undefined };
      stated.push({ event, days: 1 });
      continue;
    }
    if (rule === "First" && hasMarketReset) continue;
    hasMarketReset = true;
    const { floor = 0, cap = 1, multiplier = 1, averageDays = 1 } = reset;
    const rolls = rule === "Rolling" || reset.floorBasis === "Previous";
    const event = {
      time,
      cap: cap === "None" ? Infinity : cap,
      floorLevel: rolls ? 0 : floor * initialLevel,
      floorRatio: rolls ? floor : 0,
      offset: 0,
      multiplier,
      averaging: undefined,
    };
    stated.push({ event, days: averageDays });
  }
  return stated;
}
