import type { Bond, When } from "../../../src/contract/terms";
import { addMonths, civil, regularCouponDates } from "../calendar";

/** Dates are serials. */
export interface CouponPeriod {
  readonly start: number;
  readonly end: number;
  /** Points. */
  readonly amount: number;
  /** By the day count. */
  accruedOn(serial: number): number;
}

export function serialOf(when: When): number {
  if ("serial" in when) return when.serial;
  throw new Error("The checks step through calendar days, so they need calendar dates.");
}

function thirtyDayMonths(start: number, end: number, european: boolean): number {
  const [from, to] = [civil(start), civil(end)];
  const fromDay = Math.min(from.day, 30);
  const toDay = european || fromDay === 30 ? Math.min(to.day, 30) : to.day;
  return to.year - from.year + (to.month - from.month) / 12 + (toDay - fromDay) / 360;
}

function yearFraction(bond: Bond, start: number, end: number): number {
  const { dayCount = "30/360", frequency = 2 } = bond;
  if (dayCount === "ACT/360") return (end - start) / 360;
  if (dayCount === "ACT/365") return (end - start) / 365;
  if (dayCount !== "ACT/ACT") return thirtyDayMonths(start, end, dayCount === "30E/360");
  const regular = regularCouponDates(serialOf(bond.maturity), frequency, start);
  const shares = regular.slice(1).map((to, index) => {
    const from = regular[index];
    return Math.max(Math.min(to, end) - Math.max(from, start), 0) / (to - from);
  });
  return shares.reduce((sum, share) => sum + share, 0) / frequency;
}

function period(bond: Bond, start: number, end: number, rate: number): CouponPeriod {
  const { frequency = 2 } = bond;
  const regular = Math.abs(start - addMonths(end, -12 / frequency)) <= 7;
  const amount = 100 * rate * (regular ? 1 / frequency : yearFraction(bond, start, end));
  return { start, end, amount, accruedOn: (serial) => 100 * rate * yearFraction(bond, start, serial) };
}

/** The periods that end after today. A coupon table must give rates, and its last paid row. */
export function couponPeriods(bond: Bond, today: number): CouponPeriod[] {
  const { coupon = 0, coupons, frequency = 2, issueDate, firstCouponDate } = bond;
  if (coupons) {
    const rows = coupons.map((row) => ({ end: serialOf(row.date), rate: "rate" in row ? row.rate : NaN }));
    const periods = rows.slice(1).map(({ end, rate }, index) => period(bond, rows[index].end, end, rate));
    return periods.filter(({ end }) => end > today);
  }
  let dates = regularCouponDates(serialOf(bond.maturity), frequency, today);
  if (issueDate) {
    const firstEnd = firstCouponDate ? serialOf(firstCouponDate) : serialOf(issueDate) + 1;
    if (firstEnd > dates[0]) dates = [serialOf(issueDate), ...dates.filter((date) => date >= firstEnd)];
  }
  return dates.slice(1).map((end, index) => period(bond, dates[index], end, coupon));
}
