import type { Convertible, CurvePoint, ExerciseWindow, Reset, When } from "../../../src/contract/terms";
import { couponPeriods, serialOf } from "./coupons";

/** A call or put window, in days from today. */
export interface Right {
  readonly from: number;
  readonly to: number;
  readonly price: number;
  /** A level of parity, with any cushion. */
  readonly level?: number;
  readonly days?: number;
  readonly window?: number;
}

/**
 * A contract laid out day by day, today being day 0, with none of the product's code. Rates at index `day` are
 * annual and hold from that day to the next. Payments at index `day` fall on it.
 */
export interface Days {
  readonly convertible: Convertible;
  readonly today: number;
  readonly maturity: number;
  readonly variance: Float64Array;
  /** Of the stock, before default. */
  readonly drift: Float64Array;
  /** The rate plus the hazard rate; under TF, the rate alone. */
  readonly discount: Float64Array;
  readonly hazard: number;
  /** What TF adds to the discount rate of cash. */
  readonly cashSpread: number;
  readonly coupon: Float64Array;
  /** Linear in time, once the day's coupon is paid. */
  readonly accrued: Float64Array;
  readonly dividends: ReadonlyMap<number, { percent: number; amount: number }>;
  readonly resets: ReadonlyMap<number, Reset>;
  readonly calls: readonly Right[];
  readonly puts: readonly Right[];
  readonly conversion: { from: number; to: number };
  readonly parity: number;
  dayOf(when: When): number;
  /** By the day count. */
  countedAccrued(day: number): number;
}

/** Each day's forward value, for a curve whose values are means from today. */
function forwards(curve: number | readonly CurvePoint[], power: number, today: number, length: number): Float64Array {
  if (typeof curve === "number") return new Float64Array(length).fill(curve ** power);
  const daily = new Float64Array(length);
  let [start, total] = [0, 0];
  for (const { date, value } of curve) {
    const end = serialOf(date) - today;
    daily.fill((value ** power * end - total) / (end - start), start);
    [start, total] = [end, value ** power * end];
  }
  return daily;
}

export function layOutDays(convertible: Convertible): Days {
  const { bond, market, settings = {} } = convertible;
  const { valuationDate: today = NaN, creditSpread = 0, recovery = 0, stockRecovery = 0 } = market;
  const dayOf = (when: When): number => serialOf(when) - today;
  const maturity = dayOf(bond.maturity);
  const ahead = <Row extends { date: When }>(rows: readonly Row[] = []): [number, Row][] =>
    rows.map((row): [number, Row] => [dayOf(row.date), row]).filter(([day]) => day > 0 && day <= maturity);

  const hazard = settings.creditModel === "TF" ? 0 : creditSpread / (1 - recovery);
  const rate = forwards(market.rate, 1, today, maturity);
  const yieldStart = Math.max(0, ...(market.dividends ?? []).map(({ date }) => dayOf(date)));
  const leak = (day: number): number =>
    (market.borrowCost ?? 0) + (day >= yieldStart ? (market.dividendYield ?? 0) : 0);

  const periods = couponPeriods(bond, today);
  const coupon = new Float64Array(maturity + 1);
  const accrued = new Float64Array(maturity + 1);
  for (const { start, end, amount } of periods) {
    coupon[end - today] = amount;
    for (let date = Math.max(start, today); date < end; date++) {
      accrued[date - today] = (amount * (date - start)) / (end - start);
    }
  }

  const rights = (windows: readonly ExerciseWindow[] = [], cushion = 0): Right[] =>
    windows.map(({ from, to = bond.maturity, price = 100, trigger, days, window = days }) => {
      const level = trigger ? 100 * trigger : cushion > 0 ? price : undefined;
      return { from: dayOf(from), to: dayOf(to), price, level: level && level * (1 + cushion), days, window };
    });

  return {
    convertible,
    today,
    maturity,
    variance: forwards(market.volatility, 2, today, maturity),
    drift: rate.map((value, day) => value - leak(day) + hazard * (1 - stockRecovery)),
    discount: rate.map((value) => value + hazard),
    hazard,
    cashSpread: settings.creditModel === "TF" ? creditSpread : 0,
    coupon,
    accrued,
    dividends: new Map(ahead(market.dividends).map(([day, { percent = 0, amount = 0 }]) => [day, { percent, amount }])),
    resets: new Map(ahead(bond.resets).sort(([left], [right]) => left - right)),
    calls: rights(bond.calls, settings.callCushion),
    puts: rights(bond.puts),
    conversion: {
      from: bond.conversionStart ? dayOf(bond.conversionStart) : -Infinity,
      to: dayOf(bond.conversionEnd ?? bond.maturity),
    },
    parity: (100 * market.stockPrice) / bond.conversionPrice,
    dayOf,
    countedAccrued: (day) =>
      periods.find(({ start, end }) => start <= today + day && today + day < end)?.accruedOn(today + day) ?? 0,
  };
}

/** The redemption and the last coupon. */
export function finalCash({ convertible, coupon, maturity }: Days): number {
  return (convertible.bond.redemption ?? 100) + coupon[maturity];
}

/** True if everything is discounted at the rate plus the spread, and default leaves nothing. */
export function hasPlainCredit({ convertible: { market }, cashSpread }: Days): boolean {
  return !market.recovery && !market.stockRecovery && cashSpread === 0;
}

/** The integral of a daily rate from one day to a later one. */
export function integral(daily: Float64Array, from: number, to: number): number {
  return daily.subarray(from, to).reduce((sum, value) => sum + value, 0) / 365;
}

/** The conversion price after a reset, by the rule as a term sheet words it. */
export function resetPrice(reset: Reset, previous: number, initial: number, stockPrice: number): number {
  if ("conversionPrice" in reset) return reset.conversionPrice;
  const { floor = 0, cap = 1, floorBasis = "Initial", multiplier = 1 } = reset;
  const lowest = floor * (floorBasis === "Initial" ? initial : previous);
  return Math.min(cap === "None" ? Infinity : cap * previous, Math.max(lowest, multiplier * stockPrice));
}
