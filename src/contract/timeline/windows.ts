import { needsCount } from "../../engine/count/rights";
import type { Closing, CountedDate, MakeWholeTerms, Meeting, Timeline, Window } from "../../engine/timeline";
import type { Coupons } from "../coupons";
import type { Bond, Convertible } from "../terms";
import { SAME_TIME, yearsTo } from "../time";
import type { CountedWindow } from "./count/counted";
import { countedDateOf } from "./count/countedDate";
import { closingOf, type CountingMarket, standInsFor, typicalBarrierOf } from "./count/standIns";
import { heldCountOf } from "./count/heldCount";
import { countedOf } from "./countedWindows";
import { risesOf } from "./resets";
import { type Stated, statedCalls, statedPuts } from "./stated";

/** The engine's calls and puts, and the counted windows that some of them stand in for. */
export interface ResolvedWindows extends Pick<Timeline, "calls" | "meetings" | "puts" | "countedDates" | "closings"> {
  readonly counted: readonly CountedWindow[];
}

export function resolveWindows(
  convertible: Convertible,
  maturity: number,
  coupons: Coupons,
  market: CountingMarket,
): ResolvedWindows & { readonly barriers: readonly Window[] } {
  const cushion = convertible.settings?.callCushion ?? 0;
  const [calls, puts, barriers]: Window[][] = [[], [], []];
  const meetings: Meeting[] = [];
  const countedDates: CountedDate[] = [];
  const closings: Closing[] = [];
  const counted: CountedWindow[] = [];
  const addCounted = (window: CountedWindow): void => {
    counted.push(window);
    if (window.isLoneDate) {
      countedDates.push(countedDateOf(window, market));
      return;
    }
    const standIns = standInsFor(window, market);
    if (window.mayHold) {
      const held = heldCountOf(window, standIns, market, risesOf(convertible));
      calls.push(...held.calls);
      meetings.push(...held.meetings);
    } else (window.sign > 0 ? calls : puts).push(...standIns);
    if (window.sign > 0 && convertible.bond.resets) barriers.push(typicalBarrierOf(window));
    const { to } = window.window;
    const closesEarly = window.decidesUntil === to && to < maturity - (window.sign > 0 ? market.notice : 0) - SAME_TIME;
    if (window.comesFirst && closesEarly) closings.push(closingOf(window, standIns, market));
  };

  const allCalls = statedCalls(convertible, maturity - market.notice);
  for (const call of allCalls) {
    const window = countedOf(call, allCalls, 1, convertible);
    if (window) addCounted(window);
    else {
      const cushioned = cushion === 0 ? call.window : { ...call.window, trigger: call.window.trigger * (1 + cushion) };
      calls.push(cushioned);
      barriers.push(cushioned);
    }
  }
  const allPuts = statedPuts(convertible, maturity).map((put) => withAccrued(put, coupons, convertible.bond));
  for (const put of allPuts) {
    const window = countedOf(put, allPuts, -1, convertible);
    if (window) addCounted(window);
    else puts.push(put.window);
  }
  // A window that closes before its count can be met gives no right.
  const usable = meetings.length > 0 ? calls : calls.filter((call) => !needsCount(call));
  return { calls: usable, meetings, puts, countedDates, closings, counted, barriers };
}

function withAccrued(put: Stated, coupons: Coupons, { maturity }: Bond): Stated {
  const { window, terms } = put;
  if (window.to > window.from + SAME_TIME) return put;
  return { window: { ...window, accrued: coupons.accruedOn(terms.to ?? maturity) }, terms };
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
