import { annuity } from "../../../engine/scheme";
import type { Averaging, Timeline } from "../../../engine/timeline";

/** What a default between `time` and the reset's own date pays, while the holder can convert what is left of the stock. */
export function onDefaultOf(
  time: number,
  date: number,
  conversion: { from: number; to: number },
  { credit, discount, drift, variance }: Pick<Timeline, "credit" | "discount" | "drift" | "variance">,
): Averaging["onDefault"] {
  const { hazard, recovery, stockRecovery } = credit;
  if (hazard * stockRecovery === 0) return undefined;
  const [from, to] = [Math.max(time, conversion.from), Math.min(date, conversion.to)];
  if (to <= from) return undefined;
  const [rate, growth] = [discount.at(from), drift.at(from)];
  const chanceAt = (decay: number): number => hazard * (annuity(decay, to - time) - annuity(decay, from - time));
  return {
    shares: stockRecovery * chanceAt(rate - growth),
    cash: recovery * chanceAt(rate),
    variance: variance.between(time, (from + to) / 2),
  };
}
