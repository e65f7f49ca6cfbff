import { DAYS_PER_YEAR, isWeekday } from "../time";

/** Without a calendar the closes are taken as evenly spaced. */
export const YEARS_PER_CLOSE = 7 / (5 * DAYS_PER_YEAR);

/** The times of the last `count` weekday closes up to `time`, ascending. Those that are past are 0 or less. */
export function closesUpTo(time: number, count: number, valuationDate: number | undefined): number[] {
  const closes: number[] = [];
  if (valuationDate === undefined) {
    for (let i = count - 1; i >= 0; i--) closes.push(time - i * YEARS_PER_CLOSE);
    return closes;
  }
  for (let day = Math.floor(time * DAYS_PER_YEAR + 1e-6); closes.length < count; day--) {
    if (isWeekday(valuationDate + day)) closes.push(day / DAYS_PER_YEAR);
  }
  return closes.reverse();
}

/** The times of the next `count` weekday closes. */
export function closesAfterToday(count: number, valuationDate: number | undefined): number[] {
  const closes: number[] = [];
  for (let day = 1; closes.length < count; day++) {
    if (valuationDate === undefined) closes.push(day * YEARS_PER_CLOSE);
    else if (isWeekday(valuationDate + day)) closes.push(day / DAYS_PER_YEAR);
  }
  return closes;
}

/** The times of the first `count` weekday closes from `time` on. */
export function closesFrom(time: number, count: number, valuationDate: number | undefined): number[] {
  if (valuationDate === undefined) return Array.from({ length: count }, (_, i) => time + i * YEARS_PER_CLOSE);
  const eve = Math.ceil(time * DAYS_PER_YEAR - 1e-6) - 1;
  return closesAfterToday(count, valuationDate + eve).map((close) => close + eve / DAYS_PER_YEAR);
}

/** How many weekday closes fall after today and up to `time`. */
export function countCloses(time: number, valuationDate: number | undefined): number {
  if (valuationDate === undefined) return Math.floor(time / YEARS_PER_CLOSE + 1e-6);
  const days = Math.floor(time * DAYS_PER_YEAR + 1e-6);
  let count = 5 * Math.floor(days / 7);
  for (let day = 1; day <= days % 7; day++) if (isWeekday(valuationDate + day)) count++;
  return count;
}

/** The date of the last of `closes`, where there is a calendar. */
export function lastDayOf(closes: readonly number[], valuationDate: number | undefined): number | undefined {
  return valuationDate && valuationDate + Math.round(closes[closes.length - 1] * DAYS_PER_YEAR);
}
