/**
 * Where one earlier time could be out by more than about 0.02 points at a volatility of 70%, so that several are worth
 * their cost. That depends on the terms, the dividends and `Average so far`, so that no move of the stock or its
 * volatility changes the stand-in.
 */
import { fallOf } from "../../../engine/cashFlows";
import { needsCount } from "../../../engine/count/rights";
import { dividendsBetween } from "../../../engine/notice/period";
import type { ResetEvent, Timeline, Window } from "../../../engine/timeline";
import type { Convertible } from "../../terms";
import { SAME_TIME } from "../../time";
import { conversionOf } from "../stated";

/** No time that stands in can precede the previous reset. Past this share of the closes, one suffers less than several. */
export const SLIGHT_OVERLAP = 0.15;
const MOST_CLOSES = 60;
/** Where the price can rise, the holder weighs converting against the mean so far. */
const MOST_DAYS_TWO_WAY = 5;
/** In logs, at a parity of 100. The holder may convert ahead of one so large, and weighs that against the mean so far. */
const LARGE_DIVIDEND = 0.031;
/** In logs above the highest parity that is reset: a call within this is reached often enough to matter. */
const REACH = { least: 0.055, perClose: 0.0068 };

export interface StatedRights {
  /** The calls, at levels that do not move with the market. */
  readonly barriers: readonly Window[];
  readonly puts: readonly Window[];
}

/** The lowest parity at which a call can force conversion between two times, or Infinity. */
export function barrierInside(from: number, to: number, calls: readonly Window[]): number {
  const open = calls.filter((call) => !needsCount(call) && call.from < to - SAME_TIME && call.to > from);
  return Math.min(...open.map(({ trigger, price }) => Math.max(trigger, price)));
}

/** Whether a call or a put would notice that the conversion price changes early. The period has `days` closes in all. */
export function isSeenByRights(
  { time: date, cap, multiplier }: ResetEvent,
  days: number,
  [first]: readonly number[],
  { barriers, puts }: StatedRights,
): boolean {
  const early = first + (date - first) / 4;
  if (puts.some(({ from, to }) => from < date - SAME_TIME && to > early)) return true;
  return isWithinReach(barrierInside(first, soonAfter(first, date), barriers), (100 * cap) / multiplier, days);
}

/** Whether closes so far that give `known` of the new price are so low that a stock near a call's barrier is reset. */
export function resetsNearBarrier(
  { time: date, cap, multiplier }: ResetEvent,
  days: number,
  closes: readonly number[],
  known: number,
  { barriers }: StatedRights,
): boolean {
  const highest = (100 * (cap - known) * days) / (multiplier * closes.length);
  return highest > (100 * cap) / multiplier && isWithinReach(barrierInside(0, date, barriers), highest, closes.length);
}

/** `highest` is the highest parity that is reset. */
function isWithinReach(barrier: number, highest: number, closes: number): boolean {
  return barrier < highest * Math.exp(REACH.least + REACH.perClose * closes);
}

/** Whether the period is long, or the holder has reason to convert in it or soon after. */
export function outgrowsOnePoint(
  { time: date, cap }: ResetEvent,
  days: number,
  closes: readonly number[],
  convertible: Convertible,
  market: Pick<Timeline, "dividends">,
): boolean {
  if (closes.length > MOST_CLOSES) return true;
  const { from, to } = conversionOf(convertible);
  const hasOpened = from < date - SAME_TIME;
  if (hasOpened && (convertible.bond.mandatory || (cap > 1 && days > MOST_DAYS_TWO_WAY))) return true;
  const paid = dividendsBetween(market, closes[0], date + SAME_TIME);
  if (hasOpened && paid.some((dividend) => fallOf(dividend, 100) > LARGE_DIVIDEND)) return true;
  return to > closes[0] && to < soonAfter(closes[0], date);
}

/** A corner in the value before this time is still sharp where the reset leaves parity. */
function soonAfter(firstClose: number, date: number): number {
  return date + 2 * (date - firstClose);
}
