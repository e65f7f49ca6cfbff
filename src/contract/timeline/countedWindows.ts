/** Finds the windows that count closes, and how each stands among the bond's other dates. */
import type { Bond, Convertible, ExerciseWindow, Reset } from "../terms";
import { DAYS_PER_YEAR, SAME_TIME, yearsTo } from "../time";
import { YEARS_PER_CLOSE } from "./closes";
import type { CountedWindow } from "./count/counted";
import { isMarketReset, risesOf } from "./resets";
import { conversionOf, type Stated, statedCalls, statedPuts } from "./stated";

/** A weekend or a holiday between two windows does not part them. */
const ADJOINING = 5 / DAYS_PER_YEAR;
/**
 * A lone date's closes begin at least this many times their own length ahead, so that the stock has spread over its
 * levels. Nearer than that, the corrections for today do better, but they cover only a window that comes first.
 */
const [FIRST_AHEAD, LATER_AHEAD] = [1.5, 0.5];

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

function isLoneDate(date: Stated, all: readonly Stated[], comesFirst: boolean, { bond, market }: Convertible): boolean {
  const { from, to } = date.window;
  const first = countsFrom(date);
  if (to > from + SAME_TIME || first < (comesFirst ? FIRST_AHEAD : LATER_AHEAD) * (from - first)) return false;
  const comesBetween = (reset: Reset): boolean => {
    const time = yearsTo(reset.date, market.valuationDate);
    return time > first && time - ((isMarketReset(reset) && reset.averageDays) || 0) * YEARS_PER_CLOSE <= to;
  };
  if (from > yearsTo(bond.maturity, market.valuationDate) - SAME_TIME || bond.resets?.some(comesBetween)) return false;
  return all.every(
    (other) => other === date || other.terms.days === undefined || other.window.to < first || countsFrom(other) > to,
  );
}

/**
 * A call would free a holder who cannot yet convert, and who meanwhile goes without what the stock pays, or faces a
 * reset that can raise the conversion price.
 */
function locksHolderIn({ window }: Stated, convertible: Convertible): boolean {
  const { market } = convertible;
  const { from: opens } = conversionOf(convertible);
  if (opens <= window.from + SAME_TIME) return false;
  const pays = Boolean(market.dividendYield || market.borrowCost || market.dividends?.length);
  return pays || risesOf(convertible).some((time) => time > window.from && time < opens + SAME_TIME);
}

export function countedOf(
  own: Stated,
  all: readonly Stated[],
  sign: 1 | -1,
  convertible: Convertible,
): CountedWindow | undefined {
  const { bond, settings } = convertible;
  const { window, terms } = own;
  if (terms.days === undefined) return undefined;
  const noHarder = all.filter(({ window: other }) => sign * (window.trigger - other.trigger) >= 0);
  const leadsIn = ({ window: other }: Stated): boolean =>
    other.from < window.from - SAME_TIME && other.to > Math.max(other.from + SAME_TIME, window.from - ADJOINING);
  const uncounted = noHarder.filter((other) => other.terms.days === undefined && other.window.to >= window.from);
  const takenOver = Math.min(...uncounted.map((other) => other.window.from));
  const comesFirst = noHarder.every((other) => other.window.from > window.from - SAME_TIME);
  const cushion = sign > 0 ? (settings?.callCushion ?? 0) : 0;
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
    mayHold: sign > 0 && (bond.makeWhole !== undefined || locksHolderIn(own, convertible)),
    isLoneDate: cushion === 0 && isLoneDate(own, all, comesFirst, convertible),
  };
}
