/**
 * What the engine prices: numbers only. Times are years from today. Values and parities are points per 100 face.
 * A `level` is a conversion price as a fraction of today's.
 */
import type { Curve } from "./curve";

/** Two times nearer than this are the same instant. */
export const INSTANT = 1e-9;
/** A parity that is on a trigger but for rounding counts as on it. */
export const ON_TRIGGER = 1 - 1e-12;

export interface CouponPeriod {
  readonly start: number;
  readonly end: number;
  readonly amount: number;
}

/** Takes parity to y (1 - fraction) - cash / level. */
export interface DividendEvent {
  readonly time: number;
  readonly fraction: number;
  readonly cash: number;
}

/**
 * Takes the level k to min(cap k, max(floorLevel, floorRatio k, offset + multiplier k y / 100)).
 * A step-down is an offset alone.
 */
export interface ResetEvent {
  readonly time: number;
  readonly cap: number;
  readonly floorLevel: number;
  readonly floorRatio: number;
  readonly offset: number;
  readonly multiplier: number;
  readonly averaging?: Averaging;
  /** The part of `offset` that an average's closes so far give. */
  readonly fromPast?: number;
  /** On an average: the largest share of its closes that any of the bond's has before the reset ahead of it. */
  readonly overlap?: number;
  /** In order, and at least one. See `averagePeriod.ts`. */
  readonly earlier?: readonly EarlierPart[];
  /** Where it can lift a stock that is past a counted call's trigger: a count that is met by this time forestalls it. */
  readonly missedBy?: number;
  readonly wait?: Wait;
}

/** What a stock that a reset lifts must still wait for. See `liftedPaths.ts`. */
export interface Wait {
  readonly count: FreshCount | undefined;
  /** Where the jump comes before the reset's own date: that date, and the most that waiting for it costs, in logs. */
  readonly conversion: { readonly from: number; readonly forgone: number } | undefined;
  /** When both are over. */
  readonly until: number;
  /** The variance of the log of the stock from the jump to the reset's own date, and from there to the count's touches. */
  readonly early: number;
  readonly late: number;
}

/** A call's count that starts from nothing: when its touches begin, its first call, and when neither matters any more. */
export interface FreshCount {
  readonly touchFrom: number;
  readonly earliest: number;
  readonly until: number;
}

/** The part of a reset's `multiplier` that applies to the stock at an earlier time. */
export interface EarlierPart {
  readonly time: number;
  readonly multiplier: number;
}

/** A reset on an average acts at the time when the stock has the average's variance, before its own date. */
export interface Averaging {
  /** Between the log of the average and the stock's later log return. */
  readonly covariance: number;
  /** The third cumulant of the log of the average, which the stock's lacks. */
  readonly skew: number;
  /** The lowest parity at which a call can force conversion before that date, or Infinity. */
  readonly barrier: number;
  /** The variance of the log of the stock since today, or since the previous reset gathered it at one parity. */
  readonly gathered: number;
  /** Where the stock survives a default: one before that date pays the larger of `shares` y and `cash`, `variance` later. */
  readonly onDefault: { readonly shares: number; readonly cash: number; readonly variance: number } | undefined;
  /** Where the price can rise: converting on the reset's own date is worth `shares` y + `coupons`, `variance` later. */
  readonly lastChance: { readonly shares: number; readonly coupons: number; readonly variance: number } | undefined;
}

/** A call at or above `trigger`, or a put below it, from `from` to `to`, both included. */
export interface Window {
  readonly from: number;
  readonly to: number;
  readonly price: number;
  readonly trigger: number;
  /** The right is used this long after the trigger is met: the time that counting closes takes. */
  readonly delay: number;
  /** Nor is it used before this time: closes are counted before a window opens. */
  readonly earliest?: number;
  /** Accrued interest on a single date. Without it, interest accrues linearly in time. */
  readonly accrued?: number;
  /** The call is open only while a count is held, and the count is lost when parity falls to this. */
  readonly lostBelow?: number;
}

/** One of the ascending parities at which a count can be met, as a multiple of their mean. */
export interface OvershootPoint {
  readonly ratio: number;
  /** Its part in a mean, and in the slope against `ratio` of the line that fits best. */
  readonly weight: number;
  readonly lean: number;
}

/** From `from` to `to`, a touch of `trigger` meets the count `delay` later. */
export interface Meeting extends Window {
  readonly overshoots: readonly OvershootPoint[];
}

/** From this parity on, going toward the right's side, up to the next level. Moves are in the log of the stock. */
export interface CountLevel {
  readonly parity: number;
  /** That the count will be held. */
  readonly chance: number;
  /** Means over all paths of the move up to the last close, and of half its square's excess, where the count is held. */
  readonly move: number;
  readonly spread: number;
}

/** A call (`sign` 1) or a put (-1) that is open on one date, if a count is held then. */
export interface CountedDate {
  /** With no trigger. */
  readonly right: Window;
  readonly sign: 1 | -1;
  /** The first close that counts, at which `levels` apply. */
  readonly firstClose: number;
  readonly levels: readonly CountLevel[];
  /** Their mean, and their deviation in logs. */
  readonly centre: number;
  readonly deviation: number;
}

/** Where to note the value that is left if a counted window closes unused: just after its last stand-in. */
export interface Closing {
  /** As the contract gives it. */
  readonly window: Window;
  readonly time: number;
  readonly parity: number;
}

/** The additional shares as a fraction of the ratio: `extra[i][j]` at `times[i]` and `parities[j]`. */
export interface ShareTable {
  readonly times: readonly number[];
  readonly parities: readonly number[];
  readonly extra: readonly (readonly number[])[];
}

export interface MakeWholeTerms {
  readonly until: number;
  readonly cash: number;
  readonly shares: number;
  readonly coupons: boolean;
  readonly table: ShareTable | undefined;
}

export interface Credit {
  /** The rate at which default arrives. */
  readonly hazard: number;
  /** Points paid on default. */
  readonly recovery: number;
  /** The fraction of its price that the stock keeps on default. */
  readonly stockRecovery: number;
  /** Tsiveriotis-Fernandes: the spread on the cash part of the value. 0 under the hazard model. */
  readonly cashSpread: number;
}

/** Every list ascends in time and holds only what is still to come. */
export interface Timeline {
  readonly parity: number;
  readonly maturity: number;
  readonly redemption: number;
  readonly mandatory: boolean;
  readonly conversionFrom: number;
  readonly conversionTo: number;
  /** Forward rates: the rate plus the hazard, the stock's drift before default, and the variance. */
  readonly discount: Curve;
  readonly drift: Curve;
  readonly variance: Curve;
  readonly credit: Credit;
  readonly coupons: readonly CouponPeriod[];
  /** By the day count. */
  readonly accruedToday: number;
  readonly dividends: readonly DividendEvent[];
  readonly resets: readonly ResetEvent[];
  readonly calls: readonly Window[];
  readonly meetings: readonly Meeting[];
  readonly puts: readonly Window[];
  readonly countedDates: readonly CountedDate[];
  readonly closings: readonly Closing[];
  readonly notice: number;
  readonly makeWhole: MakeWholeTerms | undefined;
}
