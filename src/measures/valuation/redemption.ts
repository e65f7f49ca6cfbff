/**
 * A holder who is called gives up the right to be redeemed, which is a put on the shares. The stand-ins have the
 * overshoot's first two moments, so what they miss of that put goes by its third derivative. That shows only where the
 * put is short and the volatility high.
 */
import { SAME_TIME } from "../../contract/time";
import { thirdMomentOf } from "../../contract/timeline/count/countingRule";
import { expectedExcess, normalCdf, normalDensity } from "../../engine/normal";
import type { Timeline } from "../../engine/timeline";
import type { Standing } from "./standing";

/** Points by parity, for a call that is open until maturity. */
export function correctionForRedemption(
  { counted, count, opening, volatility }: Standing,
  timeline: Timeline,
): ((parity: number) => number) | undefined {
  const { window, sign, runsUntil } = counted;
  const { overshoot, touchFrom, threshold = overshoot.mean } = opening;
  const { maturity, notice, coupons, redemption, mandatory, conversionTo } = timeline;
  const isOpenToTheEnd = Math.min(runsUntil + notice, conversionTo) > maturity - SAME_TIME;
  if (sign < 0 || mandatory || !isOpenToTheEnd || threshold === -Infinity) return undefined;
  const strike = redemption + (coupons.at(-1)?.amount ?? 0);
  const atStrike = Math.log(strike / window.trigger) / volatility;
  const left = maturity - touchFrom;
  if (left <= 0 || !(atStrike < 0 && atStrike > -Infinity)) return undefined;
  const drift = timeline.drift.total(maturity) / maturity / volatility - volatility / 2;
  const discount = Math.exp(-timeline.discount.total(maturity));
  // The expansion needs a put that outlasts the count.
  const perLeft = left / (left * left + overshoot.variance * overshoot.mean ** 2);
  const scale =
    (thirdMomentOf(count.rule, count.depth) * volatility * strike * discount * perLeft) / Math.sqrt(maturity);
  // A walk that touches the stand-ins' level and ends at the strike is as likely as its reflection.
  const reflected = 2 * overshoot.mean - atStrike;
  const spread = Math.sqrt((touchFrom * left) / maturity);
  return (parity) => {
    const start = Math.log(parity / window.trigger) / volatility;
    const room = threshold - start - ((reflected - start) * touchFrom) / maturity;
    const toGo =
      spread === 0
        ? reflected - start
        : expectedExcess(room, spread) + (reflected - threshold) * normalCdf(room / spread);
    const ofDrift = drift * (atStrike - start - (drift * maturity) / 2);
    return scale * toGo * normalDensity(0) * Math.exp(ofDrift - (reflected - start) ** 2 / (2 * maturity));
  };
}
