/**
 * A count is held on a date if the stock, at the first close that counts, is past a level that the later moves decide.
 * Three levels with the first four moments of that one stand in for it.
 */
import { fallOf } from "../../../engine/cashFlows";
import { meanVolatility } from "../../../engine/curve";
import type { CountedDate, CountLevel, Window } from "../../../engine/timeline";
import { SAME_TIME } from "../../time";
import { closesUpTo } from "../closes";
import type { CountedWindow } from "./counted";
import { LastWindow } from "./lastWindow";
import type { CountingMarket } from "./standIns";

/** The level's third cumulants with the stock's move, against its own. It is exact for the highest point of a walk. */
const WITH_MOVE = 1 / (3 * (4 / Math.PI - 1));
/** A call is as good as sure to be used where its trigger is this far above its price. */
const FAR_ABOVE_PRICE = 1.1;

export function countedDateOf(counted: CountedWindow, market: CountingMarket): CountedDate {
  const { window, sign } = counted;
  const closes = closesUpTo(window.from, counted.closes, market.valuationDate);
  const [firstClose, lastClose] = [closes[0], closes[closes.length - 1]];
  const right = rightOf(counted, firstClose, market);
  if (closes.length === 1) {
    const levels = [{ parity: window.trigger, chance: 1, move: 0, spread: 0 }];
    return { right, sign, firstClose, levels, centre: window.trigger, deviation: 0 };
  }

  const length = lastClose - firstClose;
  const volatility = meanVolatility(market.variance, firstClose, lastClose);
  const law = LastWindow.endingWith(counted, closes, market.valuationDate).level;
  const drift = (sign * market.drift.between(firstClose, lastClose)) / length / volatility - (sign * volatility) / 2;
  const centre =
    window.trigger *
    Math.exp(sign * volatility * (law.mean + drift * law.withMove) + setbackOf(counted, closes, market));
  // In deviations of the level.
  const deviation = Math.sqrt(law.variance);
  const above = (law.skew + Math.sqrt(4 * law.kurtosis - 3 * law.skew ** 2)) / 2;
  const below = above - law.skew;
  const points = [-below, 0, above];
  const weights = [1 / (below * (above + below)), 1 - 1 / (above * below), 1 / (above * (above + below))];

  const movePerPoint = law.withMove / deviation;
  const spreadPerPoint = law.skew * (WITH_MOVE * law.variance - movePerPoint ** 2);
  let [chance, move, spread] = [0, 0, 0];
  const levels = points.map((point, i): CountLevel => {
    chance += weights[i];
    move += weights[i] * sign * volatility * movePerPoint * point;
    spread += (weights[i] * volatility ** 2 * (movePerPoint ** 2 * (point * point - 1) + spreadPerPoint * point)) / 2;
    return { parity: centre * Math.exp(sign * volatility * deviation * point), chance, move, spread };
  });
  return { right, sign, firstClose, levels, centre, deviation: volatility * deviation };
}

/** Without its trigger. A call that is sure to be used can be valued at the first close, which saves a second value. */
function rightOf({ window, sign, mayHold }: CountedWindow, firstClose: number, { notice }: CountingMarket): Window {
  const right = { ...window, trigger: sign > 0 ? 0 : Infinity };
  const isSure = sign > 0 && !mayHold && notice === 0 && window.trigger > FAR_ABOVE_PRICE * window.price;
  return isSure ? { ...right, from: firstClose, to: firstClose, earliest: window.from } : right;
}

/** In logs. A dividend lowers the closes that follow it. */
function setbackOf({ window }: CountedWindow, closes: readonly number[], { dividends }: CountingMarket): number {
  let setback = 0;
  for (const dividend of dividends) {
    const { time } = dividend;
    if (time < closes[0] + SAME_TIME || time > window.from + SAME_TIME) continue;
    const share = closes.filter((close) => close > time - SAME_TIME).length / closes.length;
    setback += share * fallOf(dividend, window.trigger);
  }
  return setback;
}
