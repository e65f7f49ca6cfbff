/**
 * A convertible as its term sheet and its market describe it. Everything here is plain data, so it can be
 * posted to a worker. Prices are points per 100 face, and rates are decimals.
 */

/** A calendar date as a whole Excel serial (1900 system), or a term in years from the valuation date. */
export type When = { readonly serial: number } | { readonly years: number };

export type DayCount = "30/360" | "30E/360" | "ACT/ACT" | "ACT/365" | "ACT/360";
export type FloorBasis = "Initial" | "Previous";
export type CreditModel = "Hazard" | "TF";
export type ResetMethod = "Exact" | "First" | "Rolling" | "Blend";
export type Accuracy = "Standard" | "Fine" | "Quick";
export type Quote = "Clean" | "Dirty";

/** One payment: an annual `rate`, or an `amount` in currency per Face. */
export type CouponRow =
  { readonly date: When; readonly rate: number } | { readonly date: When; readonly amount: number };

/** Takes the stock to S (1 - percent) - amount on its ex-date. */
export interface Dividend {
  readonly date: When;
  readonly amount?: number;
  readonly percent?: number;
}

/** Sets the conversion price to min(cap K, max(floor K_ref, multiplier S)). */
export interface MarketReset {
  readonly date: When;
  /** A fraction of the reference price. Default: no floor. */
  readonly floor?: number;
  /** A fraction of the previous conversion price. Default 1. */
  readonly cap?: number | "None";
  /** Default "Initial". */
  readonly floorBasis?: FloorBasis;
  /** Default 1. */
  readonly multiplier?: number;
  /** Weekday closes averaged, ending on the reset date. Default 1. */
  readonly averageDays?: number;
}

/** Sets the conversion price outright. */
export interface StepDown {
  readonly date: When;
  readonly conversionPrice: number;
}

export type Reset = MarketReset | StepDown;

/** A call or a put, open from `from` to `to`, both included. A single date has `to` equal to `from`. */
export interface ExerciseWindow {
  readonly from: When;
  /** Default: maturity. */
  readonly to?: When;
  /** Clean, in points. Default 100. */
  readonly price?: number;
  /** A fraction of the conversion price (1.3 for 130%). A call needs parity at or above it, a put below it. */
  readonly trigger?: number;
  /** The trigger must be met on `days` of the last `window` closes. Without them, one touch meets it. */
  readonly days?: number;
  /** Default: `days`. */
  readonly window?: number;
}

/** Additional shares per Face: `shares[i][j]` on `dates[i]` at `stockPrices[j]`. Both axes ascend. */
export interface MakeWholeTable {
  readonly dates: readonly When[];
  readonly stockPrices: readonly number[];
  readonly shares: readonly (readonly number[])[];
}

export interface MakeWhole {
  /** Points. */
  readonly cash?: number;
  /** A fraction of the conversion ratio. */
  readonly shares?: number;
  /** Pays the coupons after the notice period, up to `until`. */
  readonly coupons?: boolean;
  /** The last notice date that earns a make-whole. Default: always. */
  readonly until?: When;
  readonly table?: MakeWholeTable;
}

/** Schedules may be in any order and may hold past rows. */
export interface Bond {
  readonly maturity: When;
  /** The current one, in the stock's currency. */
  readonly conversionPrice: number;
  /** Default: `conversionPrice`. */
  readonly initialConversionPrice?: number;
  /** Default 100. */
  readonly face?: number;
  /** Without the last coupon. Default 100. */
  readonly redemption?: number;
  /** The annual rate. Default 0. `coupons` replaces it. */
  readonly coupon?: number;
  readonly coupons?: readonly CouponRow[];
  /** Payments a year. Default 2, or the spacing of `coupons`. */
  readonly frequency?: number;
  /** Default "30/360". */
  readonly dayCount?: DayCount;
  readonly issueDate?: When;
  readonly firstCouponDate?: When;
  readonly conversionStart?: When;
  readonly conversionEnd?: When;
  readonly mandatory?: boolean;
  /** Calendar days. Default 0. */
  readonly noticeDays?: number;
  readonly makeWhole?: MakeWhole;
  readonly resets?: readonly Reset[];
  readonly calls?: readonly ExerciseWindow[];
  readonly puts?: readonly ExerciseWindow[];
}

/** A zero rate or an implied volatility to `date`. */
export interface CurvePoint {
  readonly date: When;
  readonly value: number;
}

/** Rates, spreads and yields are continuously compounded, and default to 0 where optional. */
export interface Market {
  /** An Excel serial. It may be left out when every date is a term in years. */
  readonly valuationDate?: number;
  readonly stockPrice: number;
  readonly volatility: number | readonly CurvePoint[];
  readonly rate: number | readonly CurvePoint[];
  readonly creditSpread?: number;
  readonly dividendYield?: number;
  readonly borrowCost?: number;
  /** The fraction of face paid on default. */
  readonly recovery?: number;
  /** The fraction of its price that the stock keeps on default. */
  readonly stockRecovery?: number;
  readonly dividends?: readonly Dividend[];
  /** The mean close to date, inside a reset's averaging period. Default: the stock price. */
  readonly averageSoFar?: number;
  readonly marketPrice?: number;
  /** Of `marketPrice`. Default "Clean". */
  readonly quote?: Quote;
}

export interface Settings {
  /** Default "Hazard". */
  readonly creditModel?: CreditModel;
  /** Default "Exact". */
  readonly resetMethod?: ResetMethod;
  /** The issuer waits until parity is this fraction above the trigger, or above the call price. Default 0. */
  readonly callCushion?: number;
  /** Default "Standard". */
  readonly accuracy?: Accuracy;
}

export interface Convertible {
  readonly bond: Bond;
  readonly market: Market;
  readonly settings?: Settings;
}
