import { accruedYears, isAfter } from "./couponClock";
import { couponSchedule, type CouponSchedule } from "./couponSchedule";
import type { Bond, When } from "./terms";
import { DAYS_PER_YEAR, yearsTo } from "./time";

/** Times are years from the valuation date. */
export interface CouponPeriod {
  /** Negative for the period now running; positive for the first period of a bond not yet issued. */
  readonly start: number;
  readonly end: number;
  /** Points, paid at `end`. */
  readonly amount: number;
}

export interface Coupons {
  /** Payments a year. */
  readonly frequency: number;
  /** Those not yet paid, ascending, the last ending at maturity. None for a zero-coupon bond. */
  readonly periods: readonly CouponPeriod[];
  /** Points, by the day count, on a date from today on. It is 0 on a coupon date, maturity included. */
  accruedOn(when: When): number;
  readonly accruedToday: number;
}

const NOTHING_ACCRUES = (): number => 0;

export function resolveCoupons(bond: Bond, valuationDate: number | undefined): Coupons {
  const schedule = couponSchedule(bond, valuationDate);
  const { clock, frequency } = schedule;
  if (schedule.periods.every(({ amount }) => amount === 0)) {
    return { frequency, periods: [], accruedOn: NOTHING_ACCRUES, accruedToday: 0 };
  }
  const lastEnd = clock.position(bond.maturity);
  return {
    frequency,
    periods: schedule.periods.map(({ start, end, amount }) => ({
      start: (start - clock.today) / DAYS_PER_YEAR,
      // Exactly the time of maturity, which a term would lose to rounding on its way through days.
      end: end === lastEnd ? yearsTo(bond.maturity, valuationDate) : (end - clock.today) / DAYS_PER_YEAR,
      amount,
    })),
    accruedOn: (when) => accruedAt(schedule, clock.position(when)),
    accruedToday: accruedAt(schedule, clock.today),
  };
}

/** Points accrued at a position on the schedule's clock. */
export function accruedAt({ clock, frequency, periods }: CouponSchedule, position: number): number {
  const period = periods.find(({ end }) => isAfter(end, position));
  if (!period || !isAfter(position, period.start)) return 0;
  return period.rate * accruedYears(clock, frequency, period, position);
}
