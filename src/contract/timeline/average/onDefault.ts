import { annuity } from "../../../engine/scheme";
import type { Averaging, Timeline } from "../../../engine/timeline";
import type { Convertible } from "../../terms";
import { yearsTo } from "../../time";

/** What a default between `time` and the reset's own date pays, while the holder can convert what is left of the stock. */
export function onDefaultOf(
  time: number,
  date: number,
  { bond, market }: Convertible,
  { credit, discount, drift, variance }: Pick<Timeline, "credit" | "discount" | "drift" | "variance">,
): Averaging["onDefault"] {
  const { hazard, recovery, stockRecovery } = credit;
  if (hazard * stockRecovery === 0) return undefined;
  const from = Math.max(time, bond.conversionStart ? yearsTo(bond.conversionStart, market.valuationDate) : 0);
  const to = Math.min(date, yearsTo(bond.conversionEnd ?? bond.maturity, market.valuationDate));
  if (to <= from) return undefined;
  const [rate, growth] = [discount.at(from), drift.at(from)];
  const chanceAt = (decay: number): number => hazard * (annuity(decay, to - time) - annuity(decay, from - time));
  return {
    shares: stockRecovery * chanceAt(rate - growth),
    cash: recovery * chanceAt(rate),
    variance: variance.between(time, (from + to) / 2),
  };
}
