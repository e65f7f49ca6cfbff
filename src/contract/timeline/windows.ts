import type { MakeWholeTerms, Window } from "../../engine/timeline";
import type { Coupons } from "../coupons";
import type { Convertible, ExerciseWindow } from "../terms";
import { SAME_TIME, yearsTo } from "../time";

function resolveWindow(
  terms: ExerciseWindow,
  trigger: number,
  last: number,
  valuationDate: number | undefined,
): Window {
  return {
    from: Math.max(0, yearsTo(terms.from, valuationDate)),
    to: Math.min(last, terms.to ? yearsTo(terms.to, valuationDate) : last),
    price: terms.price ?? 100,
    trigger,
    delay: 0,
    accrued: undefined,
  };
}

/** Notice must end before maturity, so the dates from `lastNotice` on drop out. */
export function resolveCalls({ bond, market, settings }: Convertible, lastNotice: number): Window[] {
  const cushion = settings?.callCushion ?? 0;
  const calls: Window[] = [];
  for (const terms of bond.calls ?? []) {
    const contractual = terms.trigger === undefined ? (cushion > 0 ? (terms.price ?? 100) : 0) : 100 * terms.trigger;
    const call = resolveWindow(terms, contractual * (1 + cushion), lastNotice, market.valuationDate);
    if (call.to >= call.from - SAME_TIME && call.from < lastNotice - SAME_TIME) calls.push(call);
  }
  return calls;
}

export function resolvePuts({ bond, market }: Convertible, maturity: number, coupons: Coupons): Window[] {
  const puts: Window[] = [];
  for (const terms of bond.puts ?? []) {
    const put = resolveWindow(terms, 100 * (terms.trigger ?? Infinity), maturity, market.valuationDate);
    if (put.to < put.from - SAME_TIME) continue;
    puts.push(put.to > put.from + SAME_TIME ? put : { ...put, accrued: coupons.accruedOn(terms.to ?? bond.maturity) });
  }
  return puts;
}

export function resolveMakeWhole({ bond, market }: Convertible): MakeWholeTerms | undefined {
  if (!bond.makeWhole) return undefined;
  const { cash = 0, shares = 0, coupons = false, until, table } = bond.makeWhole;
  const ratio = (bond.face ?? 100) / bond.conversionPrice;
  return {
    until: until ? yearsTo(until, market.valuationDate) : Infinity,
    cash,
    shares,
    coupons,
    table: table && {
      times: table.dates.map((date) => yearsTo(date, market.valuationDate)),
      parities: table.stockPrices.map((price) => (100 * price) / bond.conversionPrice),
      extra: table.shares.map((row) => row.map((count) => count / ratio)),
    },
  };
}
