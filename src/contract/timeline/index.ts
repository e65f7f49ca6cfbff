/** Resolves dated terms into the engine's timeline. */
import type { Timeline } from "../../engine/timeline";
import { resolveCoupons } from "../coupons";
import type { Convertible } from "../terms";
import { DAYS_PER_YEAR, yearsTo } from "../time";
import { resolveMarket } from "./market";
import { type ResetRule, resolveResets } from "./resets";
import { resolveCalls, resolveMakeWhole, resolvePuts } from "./windows";

export function resolveTimeline(convertible: Convertible, resetRule: ResetRule): Timeline {
  const { bond, market } = convertible;
  const { valuationDate } = market;
  const maturity = yearsTo(bond.maturity, valuationDate);
  const notice = (bond.noticeDays ?? 0) / DAYS_PER_YEAR;
  const coupons = resolveCoupons(bond, valuationDate);
  const dynamics = resolveMarket(convertible, maturity);
  const parity = (100 * market.stockPrice) / bond.conversionPrice;
  const counting = { parity, drift: dynamics.drift, variance: dynamics.variance, valuationDate };
  const { calls, meetings } = resolveCalls(convertible, maturity - notice, counting);
  const makeWhole = resolveMakeWhole(convertible);
  return {
    parity,
    maturity,
    redemption: bond.redemption ?? 100,
    mandatory: bond.mandatory ?? false,
    conversionFrom: bond.conversionStart ? yearsTo(bond.conversionStart, valuationDate) : 0,
    conversionTo: bond.conversionEnd ? yearsTo(bond.conversionEnd, valuationDate) : maturity,
    discount: dynamics.discount,
    drift: dynamics.drift,
    variance: dynamics.variance,
    credit: dynamics.credit,
    coupons: coupons.periods,
    accruedToday: coupons.accruedToday,
    dividends: dynamics.dividends,
    resets: resolveResets(convertible, resetRule, { ...dynamics, calls, makeWhole }),
    calls,
    meetings,
    puts: resolvePuts(convertible, maturity, coupons, counting),
    notice,
    makeWhole,
  };
}
