import { needsCount } from "../../engine/count/rights";
import type { Closing, CountedDate, MakeWholeTerms, Meeting, Timeline, Window } from "../../engine/timeline";
import type { Coupons } from "../coupons";
import type { Bond, Convertible, ExerciseWindow } from "../terms";
import { DAYS_PER_YEAR, SAME_TIME, yearsTo } from "../time";
import { YEARS_PER_CLOSE } from "./closes";
import type { CountedWindow } from "./count/counted";
import { countedDateOf } from "./count/countedDate";
import { closingOf, type CountingMarket, standInsFor } from "./count/standIns";
import { heldCountOf } from "./count/heldCount";

/** A window as the contract gives it, with its trigger before any cushion. */
interface Stated {
  readonly window: Window;
  readonly terms: ExerciseWindow;
}

/** A weekend or a holiday between two windows does not part them. */
const ADJOINING = 5 / DAYS_PER_YEAR;
/**
 * A lone date's closes begin at least this many times their own length ahead, so that the stock has spread over its
 * levels. Nearer than that, the corrections for today do better, but they cover only a window that comes first.
 */
const [FIRST_AHEAD, LATER_AHEAD] = [1.5, 0.5];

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
function statedCalls({ bond, market, settings }: Convertible, lastNotice: number): Stated[] {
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

function statedPuts({ bond, market }: Convertible, maturity: number): Stated[] {
  return (bond.puts ?? [])
    .map((terms) => stated(terms, 100 * (terms.trigger ?? Infinity), maturity, market.valuationDate))
    .filter(({ window }) => window.to >= window.from - SAME_TIME);
}

/** The end of the last of the rows that carry on this one's trigger and count without a break. */
function endOfRun({ window, terms }: Stated, all: readonly Stated[]): number {
  const carriesOn = ({ window: other, terms: { days, window: closes } }: Stated): boolean =>
    other.trigger === window.trigger &&
    days === terms.days &&
    closes === terms.window &&
    other.from < window.to + ADJOINING &&
    other.to > window.to;
  const next = all.find(carriesOn);
  return next ? endOfRun(next, all) : window.to;
}

/** No close that counts toward a window comes before this. */
function countsFrom({ window, terms }: Stated): number {
  return window.from - ((terms.window ?? terms.days ?? 0) + 1) * YEARS_PER_CLOSE;
}

function isLoneDate(date: Stated, all: readonly Stated[], comesFirst: boolean): boolean {
  const { from, to } = date.window;
  const first = countsFrom(date);
  if (to > from + SAME_TIME || first < (comesFirst ? FIRST_AHEAD : LATER_AHEAD) * (from - first)) return false;
  return all.every(
    (other) => other === date || other.terms.days === undefined || other.window.to < first || countsFrom(other) > to,
  );
}

function countedOf(
  own: Stated,
  all: readonly Stated[],
  sign: 1 | -1,
  { bond, market, settings }: Convertible,
): CountedWindow | undefined {
  const { window, terms } = own;
  if (terms.days === undefined) return undefined;
  const noHarder = all.filter(({ window: other }) => sign * (window.trigger - other.trigger) >= 0);
  const leadsIn = ({ window: other }: Stated): boolean =>
    other.from < window.from - SAME_TIME && other.to > Math.max(other.from + SAME_TIME, window.from - ADJOINING);
  const uncounted = noHarder.filter((other) => other.terms.days === undefined && other.window.to >= window.from);
  const takenOver = Math.min(...uncounted.map((other) => other.window.from));
  const comesFirst = noHarder.every((other) => other.window.from > window.from - SAME_TIME);
  const cushion = sign > 0 ? (settings?.callCushion ?? 0) : 0;
  const isBeforeMaturity = window.from < yearsTo(bond.maturity, market.valuationDate) - SAME_TIME;
  return {
    window,
    days: terms.days,
    closes: terms.window ?? terms.days,
    sign,
    cushion,
    follows: noHarder.some(leadsIn),
    comesFirst,
    decidesUntil: Math.min(window.to, takenOver),
    runsUntil: Math.min(endOfRun(own, all), takenOver),
    mayHold: sign > 0 && bond.makeWhole !== undefined,
    isLoneDate: cushion === 0 && isBeforeMaturity && isLoneDate(own, all, comesFirst),
  };
}

/** The engine's calls and puts, and the counted windows that some of them stand in for. */
export interface ResolvedWindows extends Pick<Timeline, "calls" | "meetings" | "puts" | "countedDates" | "closings"> {
  readonly counted: readonly CountedWindow[];
}

export function resolveWindows(
  convertible: Convertible,
  maturity: number,
  coupons: Coupons,
  market: CountingMarket,
): ResolvedWindows {
  const cushion = convertible.settings?.callCushion ?? 0;
  const [calls, puts]: Window[][] = [[], []];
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
      const held = heldCountOf(window, standIns, market);
      calls.push(...held.calls);
      meetings.push(...held.meetings);
    } else (window.sign > 0 ? calls : puts).push(...standIns);
    const { to } = window.window;
    const closesEarly = window.decidesUntil === to && to < maturity - (window.sign > 0 ? market.notice : 0) - SAME_TIME;
    if (window.comesFirst && closesEarly) closings.push(closingOf(window, standIns, market));
  };

  const allCalls = statedCalls(convertible, maturity - market.notice);
  for (const call of allCalls) {
    const window = countedOf(call, allCalls, 1, convertible);
    if (window) addCounted(window);
    else calls.push(cushion === 0 ? call.window : { ...call.window, trigger: call.window.trigger * (1 + cushion) });
  }
  const allPuts = statedPuts(convertible, maturity).map((put) => withAccrued(put, coupons, convertible.bond));
  for (const put of allPuts) {
    const window = countedOf(put, allPuts, -1, convertible);
    if (window) addCounted(window);
    else puts.push(put.window);
  }
  // A window that closes before its count can be met gives no right.
  const usable = meetings.length > 0 ? calls : calls.filter((call) => !needsCount(call));
  return { calls: usable, meetings, puts, countedDates, closings, counted };
}

function withAccrued(put: Stated, coupons: Coupons, { maturity }: Bond): Stated {
  const { window, terms } = put;
  if (window.to > window.from + SAME_TIME) return put;
  return { window: { ...window, accrued: coupons.accruedOn(terms.to ?? maturity) }, terms };
}

export function countsCloses({ calls, puts }: Bond): boolean {
  const counts = ({ days }: ExerciseWindow): boolean => days !== undefined;
  return Boolean(calls?.some(counts) || puts?.some(counts));
}

/** The calls and puts still to come whose triggers count closes. */
export function countedWindows(convertible: Convertible): CountedWindow[] {
  const { bond, market } = convertible;
  if (!countsCloses(bond)) return [];
  const maturity = yearsTo(bond.maturity, market.valuationDate);
  const calls = statedCalls(convertible, maturity - (bond.noticeDays ?? 0) / DAYS_PER_YEAR);
  const puts = statedPuts(convertible, maturity);
  return [
    ...calls.map((call) => countedOf(call, calls, 1, convertible)),
    ...puts.map((put) => countedOf(put, puts, -1, convertible)),
  ].filter((counted) => counted !== undefined);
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
