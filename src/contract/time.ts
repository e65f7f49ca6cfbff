import { RefixError } from "./errors";
import type { When } from "./terms";

export const DAYS_PER_YEAR = 365;

/** Two times in years that are nearer than this are the same instant. */
export const SAME_TIME = 1e-9;

export interface CalendarDate {
  readonly year: number;
  /** 1 to 12. */
  readonly month: number;
  readonly day: number;
}

// The arithmetic counts years from 1 March, so that a leap day ends its year. This is 0000-03-01.
const EPOCH_SERIAL = -693899;
const DAYS_PER_400_YEARS = 146097;

function daysBeforeYear(year: number): number {
  return 365 * year + (year >> 2) - ((year / 100) | 0) + ((year / 400) | 0);
}

function daysBeforeMonth(monthsFromMarch: number): number {
  return ((153 * monthsFromMarch + 2) / 5) | 0;
}

/** The Excel serial (1900 system) of a date from March 1900 on. */
export function toSerial(year: number, month: number, day: number): number {
  const early = month < 3;
  return EPOCH_SERIAL + daysBeforeYear(early ? year - 1 : year) + daysBeforeMonth(month + (early ? 9 : -3)) + day - 1;
}

export function fromSerial(serial: number): CalendarDate {
  const days = serial - EPOCH_SERIAL;
  let year = (((days + 2) * 400) / DAYS_PER_400_YEARS) | 0;
  if (daysBeforeYear(year) > days) year--;
  const dayOfYear = days - daysBeforeYear(year);
  const monthsFromMarch = ((5 * dayOfYear + 2) / 153) | 0;
  const day = dayOfYear - daysBeforeMonth(monthsFromMarch) + 1;
  return monthsFromMarch < 10
    ? { year, month: monthsFromMarch + 3, day }
    : { year: year + 1, month: monthsFromMarch - 9, day };
}

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

export function isMonthEnd(serial: number): boolean {
  const { year, month, day } = fromSerial(serial);
  return day === daysInMonth(year, month);
}

/** The same day of the month, or the month's last day if it has no such day or `toMonthEnd` is set. */
export function addMonths(serial: number, months: number, toMonthEnd = false): number {
  const from = fromSerial(serial);
  const index = from.year * 12 + from.month - 1 + months;
  const year = (index / 12) | 0;
  const month = index - year * 12 + 1;
  const lastDay = daysInMonth(year, month);
  return toSerial(year, month, toMonthEnd ? lastDay : Math.min(from.day, lastDay));
}

export function isWeekday(serial: number): boolean {
  return serial % 7 > 1;
}

/** As yyyy-mm-dd. */
export function formatDate(serial: number): string {
  const { year, month, day } = fromSerial(serial);
  return `${year}-${String(month).padStart(2, "0")}-${String(day).padStart(2, "0")}`;
}

/** A date as yyyy-mm-dd, or a term as "2.5 years". */
export function formatWhen(when: When): string {
  if ("serial" in when) return formatDate(when.serial);
  return when.years === 1 ? "1 year" : `${Number(when.years.toFixed(4))} years`;
}

/** The valuation date, which the calendar date `serial` cannot do without. */
export function requireValuationDate(valuationDate: number | undefined, serial: number): number {
  if (valuationDate !== undefined) return valuationDate;
  throw new RefixError(
    `Valuation date is missing, and the date ${formatDate(serial)} needs it. ` +
      "Add Valuation date to market, or give every date as a term in years.",
  );
}

/** Years of 365 days from the valuation date: negative for a past date. */
export function yearsTo(when: When, valuationDate: number | undefined): number {
  if (!("serial" in when)) return when.years;
  return (when.serial - requireValuationDate(valuationDate, when.serial)) / DAYS_PER_YEAR;
}
