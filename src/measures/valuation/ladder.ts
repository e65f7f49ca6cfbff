import type { Convertible } from "../../contract/terms";
import { type ResolvedTimeline, resolveTimeline } from "../../contract/timeline";
import { averagesTodaysStock, sharesHistory } from "../../contract/timeline/stockDependence";
import { validateConvertible } from "../../contract/validate";
import { scheduleOf } from "../../engine/schedule";
import { solveLadder } from "../../engine/solve";
import { blended } from "./blend";
import { CloseCorrections } from "./closes";
import { dailyShareOf, mixed, planDaily, valueDaily } from "./daily";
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
  const shares = parities.map((parity) => dailyShareOf(convertible, timelines[0], parity));
  const inDoubt = parities.filter((_, i) => shares[i] > 0);
  const plans = inDoubt.length > 0 ? planDaily(convertible, inDoubt) : undefined;
  // Where the whole range costs too much, a single point may not, so each is left to a solve of its own.
  const daily = plans ? valueDaily(convertible, timelines[0], plans, inDoubt) : [];
  const quick = shares.some((share) => share < 1) ? valueOnOneGrid(convertible, timelines, parities) : [];
  return parities.map((parity, i) => {
    if (shares[i] === 0) return quick[i];
    const [onGrid, solved] = [quick.at(i), daily.at(inDoubt.indexOf(parity))];
    return shares[i] === 1 ? solved : onGrid && solved && mixed(onGrid, solved, shares[i]);
  });
}

function valueOnOneGrid(
  convertible: Convertible,
  timelines: readonly ResolvedTimeline[],
  parities: readonly number[],
): (Valuation | undefined)[] {
  const solved = timelines.map((timeline) => solveLadder(timeline, parities, accuracyOf(convertible)));
  const [timeline] = timelines;
  const method = methodOf(convertible, timeline, solved[0].effort);
  return parities.map((parity, i) => {
    const readings = solved.map((ladder) => ladder.readings[i]);
    if (!readings.every((reading) => reading !== undefined)) return undefined;
    const reading = blended(timeline, parity, readings);
    const corrections = new CloseCorrections(convertible, timeline, parity, reading);
    return valuationOf(timeline, parity, corrections.applyTo(reading), method);
  });
}
