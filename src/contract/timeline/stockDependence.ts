/** The two ways in which a timeline depends on today's stock price, beyond starting from it. */
import type { Convertible } from "../terms";
import { SAME_TIME, yearsTo } from "../time";
import { closesUpTo } from "./closes";
import { isPastCushion, isPastTrigger } from "./count/counted";
import { isMarketReset, liveResets } from "./resets";
import { countedWindows } from "./countedWindows";

/** Whether an average has begun, and its closes so far are taken at today's stock price. */
export function averagesTodaysStock(convertible: Convertible): boolean {
  const { averageSoFar, valuationDate } = convertible.market;
  if (averageSoFar !== undefined || !convertible.bond.resets) return false;
  return liveResets(convertible).some((reset) => {
    const days = (isMarketReset(reset) && reset.averageDays) || 1;
    return days > 1 && closesUpTo(yearsTo(reset.date, valuationDate), days, valuationDate)[0] <= SAME_TIME;
  });
}

/** Whether two stock prices are on the same side of every counted trigger and cushion, and so have the same rights today. */
export function sharesHistory(convertible: Convertible): (first: number, second: number) => boolean {
  const counted = countedWindows(convertible);
  const { conversionPrice } = convertible.bond;
  return (first, second) =>
    counted.every((window) =>
      [isPastTrigger, isPastCushion].every(
        (isPast) =>
          isPast(window, (100 * first) / conversionPrice) === isPast(window, (100 * second) / conversionPrice),
      ),
    );
}
