/** The rights that are still to come, as the contract gives them. */
import type { Window } from "../../engine/timeline";
import type { Convertible, ExerciseWindow } from "../terms";
import { DAYS_PER_YEAR, SAME_TIME, yearsTo } from "../time";

/** The trigger is that before any cushion. */
export interface Stated {
  readonly window: Window;
  readonly terms: ExerciseWindow;
}

function stated(terms: ExerciseWindow, trigger: number, last: number, valuationDate: number | undefined): Stated {
  const window = {
    from: Math.max(0, yearsTo(terms.from, valuationDate)),
    to: Math.min(last, terms.to ? yearsTo(terms.to, valuationDate) : last),
    price: terms.price ?? 100,
    trigger,
    delay: 0,
    earliest: 0,
    accrued: undefined,
  };
  return { window, terms };
}

/** Notice must end before maturity, so the dates from `lastNotice` on drop out. */
export function statedCalls(convertible: Convertible, lastNotice: number): Stated[] {
  const { bond, market, settings } = convertible;
  const calls: Stated[] = [];
  for (const terms of bond.calls ?? []) {
    const withoutTrigger = settings?.callCushion ? (terms.price ?? 100) : 0;
    const trigger = terms.trigger === undefined ? withoutTrigger : 100 * terms.trigger;
    const call = stated(terms, trigger, lastNotice, market.valuationDate);
    const { from, to } = call.window;
    if (to < from - SAME_TIME || from >= lastNotice - SAME_TIME) continue;
    const last = tiesAtEnd(convertible, terms) ? Math.max(from, lastNotice - 1 / DAYS_PER_YEAR) : to;
    calls.push(last < to ? { terms, window: { ...call.window, to: last } } : call);
  }
  return calls;
}

/** Points. A call price this near the redemption is the same to a coarse grid. */
const SAME_PRICE = 0.25;

/**
 * A notice that ends at maturity, at the redemption price, changes nothing. But under TF a call takes away the cash
 * part, so rounding would decide whether the bond bears its spread. Such a window ends on its last whole date.
 */
function tiesAtEnd({ bond, settings }: Convertible, { price = 100, days }: ExerciseWindow): boolean {
  const isAtRedemption = Math.abs(price - (bond.redemption ?? 100)) < SAME_PRICE;
  return settings?.creditModel === "TF" && Boolean(bond.noticeDays) && days === undefined && isAtRedemption;
}

export function statedPuts({ bond, market }: Convertible, maturity: number): Stated[] {
  return (bond.puts ?? [])
    .map((terms) => stated(terms, 100 * (terms.trigger ?? Infinity), maturity, market.valuationDate))
    .filter(({ window }) => window.to >= window.from - SAME_TIME);
}

/** When the holder can convert. It may have opened in the past. */
export function conversionOf({ bond, market }: Convertible): { from: number; to: number } {
  return {
    from: bond.conversionStart ? yearsTo(bond.conversionStart, market.valuationDate) : 0,
    to: yearsTo(bond.conversionEnd ?? bond.maturity, market.valuationDate),
  };
}
