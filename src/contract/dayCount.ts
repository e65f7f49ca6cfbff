import type { DayCount } from "./terms";
import { fromSerial } from "./time";

export const DAY_COUNTS: readonly DayCount[] = ["30/360", "30E/360", "ACT/ACT", "ACT/365", "ACT/360"];

/** ACT/ACT (ICMA) is left out: it measures against coupon periods, not between two dates alone. */
export function yearFraction(dayCount: Exclude<DayCount, "ACT/ACT">, fromDate: number, toDate: number): number {
  if (dayCount === "ACT/365") return (toDate - fromDate) / 365;
  if (dayCount === "ACT/360") return (toDate - fromDate) / 360;
  const from = fromSerial(fromDate);
  const to = fromSerial(toDate);
  const fromDay = Math.min(from.day, 30);
  // The bond basis keeps a closing 31st unless the period opened on a 30th or 31st.
  const toDay = dayCount === "30E/360" || fromDay === 30 ? Math.min(to.day, 30) : to.day;
  return (360 * (to.year - from.year) + 30 * (to.month - from.month) + toDay - fromDay) / 360;
}
