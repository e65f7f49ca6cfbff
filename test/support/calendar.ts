// Date arithmetic for the checks, kept apart from the product's so that one fault cannot hide in both.

const UNIX_EPOCH = 25569;
const DAY = 86400000;

export function civil(serial: number): { year: number; month: number; day: number } {
  const date = new Date((serial - UNIX_EPOCH) * DAY);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth(), day: date.getUTCDate() };
}

/** A month end stays a month end. */
export function addMonths(serial: number, months: number): number {
  const { year, month, day } = civil(serial);
  const monthEnd = Date.UTC(year, month + months + 1, 0) / DAY + UNIX_EPOCH;
  if (civil(serial + 1).day === 1) return monthEnd;
  return Math.min(monthEnd, Date.UTC(year, month + months, day) / DAY + UNIX_EPOCH);
}

export function isWeekday(serial: number): boolean {
  return serial % 7 > 1;
}

/** Ascending, from the last one on or before `since` to maturity. */
export function regularCouponDates(maturity: number, frequency: number, since: number): number[] {
  const dates = [maturity];
  while (dates[0] > since) dates.unshift(addMonths(maturity, (-12 / frequency) * dates.length));
  return dates;
}
