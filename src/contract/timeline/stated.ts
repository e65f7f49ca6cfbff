/** The rights that are still to come, as the contract gives them. */
import type { Window } from "../../engine/timeline";
import type { Convertible, ExerciseWindow } from "../terms";
import { SAME_TIME, yearsTo } from "../time";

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
export function statedCalls({ bond, market, settings }: Convertible, lastNotice: number): Stated[] {
  const calls: Stated[] = [];
  for (const terms of bond.calls ?? []) {
    const withoutTrigger = settings?.callCushion ? (terms.price ?? 100) : 0;
    const trigger = terms.trigger === undefined ? withoutTrigger : 100 * terms.trigger;
    const call = stated(terms, trigger, lastNotice, market.valuationDate);
    const { from, to } = call.window;
    if (to >= from - SAME_TIME && from < lastNotice - SAME_TIME) calls.push(call);
  }
  return calls;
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
