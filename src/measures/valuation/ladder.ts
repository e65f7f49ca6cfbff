import type { Convertible } from "../../contract/terms";
import { resolveTimeline } from "../../contract/timeline";
import { averagesTodaysStock, sharesHistory } from "../../contract/timeline/stockDependence";
import { validateConvertible } from "../../contract/validate";
import { scheduleOf } from "../../engine/schedule";
import { solveLadder } from "../../engine/solve";
import { blend } from "./blend";
import { CloseCorrections } from "./closes";
import { methodOf } from "./method";
import { accuracyOf, rulesOf, type Valuation, valuationOf } from "./valuation";
import { standsFor, value } from "./value";

/** In deviations of the stock up to the first event: the widest gap, and the widest range, that one solve covers. */
const WIDEST_GAP = 6;
const WIDEST_RANGE = 60;
const FEWEST_SHARING = 3;

/** The valuation at each stock price. They share solves wherever that is as accurate as one each. */
export function valueLadder(convertible: Convertible, stockPrices: readonly number[]): Valuation[] {
  const at = (stockPrice: number): Convertible => ({ ...convertible, market: { ...convertible.market, stockPrice } });
  const distinct = [...new Set(stockPrices)].sort((first, second) => first - second);
  for (const stockPrice of distinct) validateConvertible(at(stockPrice));
  const valuations = new Map<number, Valuation | undefined>();
  if (distinct.length >= FEWEST_SHARING && !averagesTodaysStock(convertible)) {
    for (const group of groupsOf(at(distinct[0]), distinct)) {
      if (group.length < FEWEST_SHARING) continue;
      for (const [i, valuation] of valueTogether(at(group[group.length >> 1]), group).entries()) {
        if (valuation) standsFor(valuation, () => value(at(group[i])));
        valuations.set(group[i], valuation);
      }
    }
  }
  return stockPrices.map((stockPrice) => valuations.get(stockPrice) ?? value(at(stockPrice)));
}

function groupsOf(convertible: Convertible, ascending: readonly number[]): number[][] {
  const timeline = resolveTimeline(convertible, rulesOf(convertible)[0]);
  const deviation = Math.sqrt(timeline.variance.total(scheduleOf(timeline).spans[0].to));
  const isAlike = sharesHistory(convertible);
  const groups: number[][] = [];
  for (const stockPrice of ascending) {
    const group = groups[groups.length - 1];
    const isWithin = (other: number, deviations: number): boolean =>
      Math.log(stockPrice / other) <= deviations * deviation;
    if (
      group &&
      isAlike(group[0], stockPrice) &&
      isWithin(group[group.length - 1], WIDEST_GAP) &&
      isWithin(group[0], WIDEST_RANGE)
    )
      group.push(stockPrice);
    else groups.push([stockPrice]);
  }
  return groups;
}

function valueTogether(convertible: Convertible, stockPrices: readonly number[]): (Valuation | undefined)[] {
  const parities = stockPrices.map((stockPrice) => (100 * stockPrice) / convertible.bond.conversionPrice);
  const timelines = rulesOf(convertible).map((rule) => resolveTimeline(convertible, rule));
  const [own, rolling] = timelines.map((timeline) => solveLadder(timeline, parities, accuracyOf(convertible)));
  const timeline = timelines[0];
  const method = methodOf(convertible, timeline, own.effort);
  return parities.map((parity, i) => {
    const first = own.readings[i];
    const second = rolling?.readings[i];
    const reading = rolling ? first && second && blend(timeline, parity, first, second) : first;
    if (!reading) return undefined;
    const corrections = new CloseCorrections(convertible, timeline, parity, reading);
    return valuationOf(timeline, parity, corrections.applyTo(reading), method);
  });
}
