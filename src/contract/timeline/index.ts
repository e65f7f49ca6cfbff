/** Resolves dated terms into the engine's timeline. */
import type { Timeline } from "../../engine/timeline";
import { resolveCoupons } from "../coupons";
import type { Convertible } from "../terms";
import { DAYS_PER_YEAR, yearsTo } from "../time";
import { setBackBy } from "./count/setBack";
import { resolveMarket } from "./market";
import { type ResetRule, resolveResets } from "./resets";
import { conversionOf } from "./stated";
import { type ResolvedWindows, resolveMakeWhole, resolveWindows } from "./windows";

export type ResolvedTimeline = Timeline & ResolvedWindows;

export function resolveTimeline(convertible: Convertible, resetRule: ResetRule): ResolvedTimeline {
  const { bond, market } = convertible;
  const { valuationDate } = market;
  const maturity = yearsTo(bond.maturity, valuationDate);
  const notice = (bond.noticeDays ?? 0) / DAYS_PER_YEAR;
  const coupons = resolveCoupons(bond, valuationDate);
  const dynamics = resolveMarket(convertible, maturity);
  const parity = (100 * market.stockPrice) / bond.conversionPrice;
  const { drift, variance, dividends } = dynamics;
  const counting = { parity, drift, variance, dividends, notice, valuationDate };
  const { calls, meetings, puts, countedDates, closings, counted, barriers } = resolveWindows(
    convertible,
    maturity,
    coupons,
    counting,
  );
  const conversion = conversionOf(convertible);
  const makeWhole = resolveMakeWhole(convertible);
  const resets = resolveResets(convertible, resetRule, { ...dynamics, calls, puts, barriers, counted });
  return {
    parity,
    maturity,
    redemption: bond.redemption ?? 100,
    mandatory: bond.mandatory ?? false,
    conversionFrom: conversion.from,
    conversionTo: conversion.to,
    discount: dynamics.discount,
    drift,
    variance,
    credit: dynamics.credit,
    coupons: coupons.periods,
    accruedToday: coupons.accruedToday,
    dividends,
    resets,
    calls,
    meetings: setBackBy(resets, meetings, 1, { counted, valuationDate }),
    puts: setBackBy(resets, puts, -1, { counted, valuationDate }),
    countedDates,
    closings,
    counted,
    notice,
    makeWhole,
  };
}
