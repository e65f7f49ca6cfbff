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
