import { needsCount } from "../../engine/count/rights";
import type { MakeWholeTerms, Meeting, Timeline, Window } from "../../engine/timeline";
import type { Coupons } from "../coupons";
import type { Bond, Convertible, ExerciseWindow } from "../terms";
import { DAYS_PER_YEAR, SAME_TIME, yearsTo } from "../time";
import type { CountedWindow } from "./count/counted";
import { type CountingMarket, standInsFor } from "./count/standIns";
import { heldCountOf } from "./count/heldCount";

/** A window as the contract gives it, with its trigger before any cushion. */
interface Stated {
  readonly window: Window;
  readonly terms: ExerciseWindow;
}

/** A weekend or a holiday between two windows does not part them. */
const ADJOINING = 5 / DAYS_PER_YEAR;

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

function countedOf(
  { window, terms }: Stated,
  all: readonly Stated[],
  sign: 1 | -1,
  { bond, settings }: Convertible,
): CountedWindow | undefined {
  if (terms.days === undefined) return undefined;
  const noHarder = all.filter(({ window: other }) => sign * (window.trigger - other.trigger) >= 0);
  const leadsIn = ({ window: other }: Stated): boolean =>
    other.from < window.from - SAME_TIME && other.to > Math.max(other.from + SAME_TIME, window.from - ADJOINING);
  const uncounted = noHarder.filter((other) => other.terms.days === undefined && other.window.to >= window.from);
  const takenOver = Math.min(...uncounted.map((other) => other.window.from));
  return {
    window,
    days: terms.days,
    closes: terms.window ?? terms.days,
    sign,
    cushion: sign > 0 ? (settings?.callCushion ?? 0) : 0,
    follows: noHarder.some(leadsIn),
    comesFirst: noHarder.every((other) => other.window.from > window.from - SAME_TIME),
    decidesUntil: Math.min(window.to, takenOver),
    runsUntil: Math.min(endOfRun({ window, terms }, all), takenOver),
    mayHold: sign > 0 && bond.makeWhole !== undefined,
  };
}

export function resolveCalls(
  convertible: Convertible,
  lastNotice: number,
  market: CountingMarket,
): Pick<Timeline, "calls" | "meetings"> {
  const cushion = convertible.settings?.callCushion ?? 0;
  const all = statedCalls(convertible, lastNotice);
  const calls: Window[] = [];
  const meetings: Meeting[] = [];
  for (const call of all) {
    const counted = countedOf(call, all, 1, convertible);
    if (counted?.mayHold) {
      const held = heldCountOf(counted, market);
      calls.push(...held.calls);
      meetings.push(...held.meetings);
    } else if (counted) calls.push(...standInsFor(counted, market));
    else calls.push(cushion === 0 ? call.window : { ...call.window, trigger: call.window.trigger * (1 + cushion) });
  }
  // A window that closes before its count can be met gives no right.
  return { calls: meetings.length > 0 ? calls : calls.filter((call) => !needsCount(call)), meetings };
}

export function resolvePuts(
  convertible: Convertible,
  maturity: number,
  coupons: Coupons,
  market: CountingMarket,
): Window[] {
  const all = statedPuts(convertible, maturity);
  const puts: Window[] = [];
  for (const put of all) {
    const { terms } = put;
    const isOneDay = put.window.to <= put.window.from + SAME_TIME;
    const window = isOneDay
      ? { ...put.window, accrued: coupons.accruedOn(terms.to ?? convertible.bond.maturity) }
      : put.window;
    const counted = countedOf({ window, terms }, all, -1, convertible);
    if (counted) puts.push(...standInsFor(counted, market));
    else puts.push(window);
  }
  return puts;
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
