import type { MakeWholeTerms, Window } from "../../engine/timeline";
import type { Coupons } from "../coupons";
import type { Convertible, ExerciseWindow } from "../terms";
import { SAME_TIME, yearsTo } from "../time";
import { type CountingMarket, standInsFor } from "./counted";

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

/** Adds the window, or the ones that stand in for it if it counts closes. */
function addWindow(
  windows: Window[],
  window: Window,
  terms: ExerciseWindow,
  sign: 1 | -1,
  cushion: number,
  market: CountingMarket,
): void {
  if (terms.days === undefined)
    windows.push(cushion === 0 ? window : { ...window, trigger: window.trigger * (1 + cushion) });
  else
    windows.push(
      ...standInsFor({ window, days: terms.days, closes: terms.window ?? terms.days, sign, cushion }, market),
    );
}

/** Notice must end before maturity, so the dates from `lastNotice` on drop out. */
export function resolveCalls({ bond, settings }: Convertible, lastNotice: number, market: CountingMarket): Window[] {
  const cushion = settings?.callCushion ?? 0;
  const calls: Window[] = [];
  for (const terms of bond.calls ?? []) {
    const trigger = terms.trigger === undefined ? (cushion > 0 ? (terms.price ?? 100) : 0) : 100 * terms.trigger;
    const call = resolveWindow(terms, trigger, lastNotice, market.valuationDate);
    if (call.to >= call.from - SAME_TIME && call.from < lastNotice - SAME_TIME)
      addWindow(calls, call, terms, 1, cushion, market);
  }
  return calls;
}

export function resolvePuts(
  { bond }: Convertible,
  maturity: number,
  coupons: Coupons,
  market: CountingMarket,
): Window[] {
  const puts: Window[] = [];
  for (const terms of bond.puts ?? []) {
    const put = resolveWindow(terms, 100 * (terms.trigger ?? Infinity), maturity, market.valuationDate);
    if (put.to < put.from - SAME_TIME) continue;
    const isOneDay = put.to <= put.from + SAME_TIME;
    addWindow(
      puts,
      isOneDay ? { ...put, accrued: coupons.accruedOn(terms.to ?? bond.maturity) } : put,
      terms,
      -1,
      0,
      market,
    );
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
