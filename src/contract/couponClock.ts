import { yearFraction } from "./dayCount";
import type { Bond, DayCount, When } from "./terms";
import { addMonths, DAYS_PER_YEAR, isMonthEnd, requireValuationDate, SAME_TIME, yearsTo } from "./time";

/** A period this many days from a regular one still pays a regular coupon. */
const REGULAR_WITHIN_DAYS = 7;

/**
 * The scale on which coupons fall: calendar dates, or exact years when maturity or a coupon is a term.
 * A position on either scale is in days.
 */
export interface CouponClock {
  readonly today: number;
  readonly dayCount: DayCount;
  position(when: When): number;
  /** `periods` coupon periods after `position`; negative goes back. */
  shift(position: number, periods: number, frequency: number): number;
}

export function isNear(first: number, second: number): boolean {
  return Math.abs(first - second) <= REGULAR_WITHIN_DAYS;
}

/** Whether a position is later than another by more than rounding. */
export function isAfter(first: number, second: number): boolean {
  return first - second > SAME_TIME * DAYS_PER_YEAR;
}

class CalendarClock implements CouponClock {
  constructor(
    readonly today: number,
    readonly dayCount: DayCount,
    private readonly monthEnds: boolean,
  ) {}

  position(when: When): number {
    // Rounding down keeps a term on its own side of a coupon date.
    return "serial" in when ? when.serial : this.today + Math.floor((when.years + SAME_TIME) * DAYS_PER_YEAR);
  }

  shift(position: number, periods: number, frequency: number): number {
    return addMonths(position, (periods * 12) / frequency, this.monthEnds && isMonthEnd(position));
  }
}

class TermClock implements CouponClock {
  readonly today = 0;
  readonly dayCount = "ACT/365";

  constructor(private readonly valuationDate: number | undefined) {}

  position(when: When): number {
    return yearsTo(when, this.valuationDate) * DAYS_PER_YEAR;
  }

  shift(position: number, periods: number, frequency: number): number {
    return position + (periods * DAYS_PER_YEAR) / frequency;
  }
}

export function couponClock(bond: Bond, valuationDate: number | undefined): CouponClock {
  const { maturity, coupons = [] } = bond;
  if (!("serial" in maturity)) return new TermClock(valuationDate);
  let monthEnds = true;
  for (const { date } of coupons) {
    if (!("serial" in date)) return new TermClock(valuationDate);
    monthEnds &&= date.serial === maturity.serial || isMonthEnd(date.serial);
  }
  return new CalendarClock(requireValuationDate(valuationDate, maturity.serial), bond.dayCount ?? "30/360", monthEnds);
}

/** A coupon period, by positions on its clock. */
export interface Period {
  readonly start: number;
  readonly end: number;
  readonly regular: boolean;
  /** The date from which notional regular periods roll, against which ACT/ACT measures a stub. */
  readonly anchor: number;
}

/** The day count's years from the start of a period to `position`. */
export function accruedYears(clock: CouponClock, frequency: number, period: Period, position: number): number {
  const { start, end, regular, anchor } = period;
  if (clock.dayCount !== "ACT/ACT") return yearFraction(clock.dayCount, start, position);
  if (regular && position >= start) return (position - start) / (end - start) / frequency;
  return (periodsFrom(clock, frequency, anchor, position) - periodsFrom(clock, frequency, anchor, start)) / frequency;
}

/** Regular periods from `anchor` to `position`, each part period by its own actual days. */
function periodsFrom(clock: CouponClock, frequency: number, anchor: number, position: number): number {
  let whole = Math.floor(((position - anchor) * frequency) / DAYS_PER_YEAR);
  while (clock.shift(anchor, whole, frequency) > position) whole--;
  while (clock.shift(anchor, whole + 1, frequency) <= position) whole++;
  const start = clock.shift(anchor, whole, frequency);
  return whole + (position - start) / (clock.shift(anchor, whole + 1, frequency) - start);
}
