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

/** How many weekday closes fall after `from` and up to `to`. */
export function closesBetween(from: number, to: number, valuationDate: number | undefined): number {
  if (valuationDate === undefined) return Math.floor((to - from) / YEARS_PER_CLOSE + 1e-6);
  let count = 0;
  for (let day = Math.floor(from * DAYS_PER_YEAR + 1e-6) + 1; day <= to * DAYS_PER_YEAR + 1e-6; day++) {
    if (isWeekday(valuationDate + day)) count++;
  }
  return count;
}
