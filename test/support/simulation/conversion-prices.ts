import { resetPrice, type Days } from "../model/days";
import { closesOf } from "./resets";

/** The closes that one reset averages, and each path's sum of them so far. */
interface Period {
  readonly closes: readonly number[];
  readonly sums: Float64Array;
}

/** The conversion price of every simulated path, which the resets move by the contract's own rule. */
export class ConversionPrices {
  private readonly prices: Float64Array;
  private readonly periods = new Map<number, Period>();
  private readonly initial: number;

  constructor(
    private readonly days: Days,
    paths: number,
  ) {
    const { bond, market } = days.convertible;
    this.initial = bond.initialConversionPrice ?? bond.conversionPrice;
    this.prices = new Float64Array(paths).fill(bond.conversionPrice);
    for (const [day, reset] of days.resets) {
      const closes = closesOf(days, day, reset);
      const past = closes.filter((close) => close <= 0).length * (market.averageSoFar ?? market.stockPrice);
      this.periods.set(day, { closes, sums: new Float64Array(paths).fill(past) });
    }
  }

  /** Takes a path through this day, from its parity before any reset to that after. Undefined on an idle day. */
  through(day: number): ((path: number, parity: number) => number) | undefined {
    const { prices, initial } = this;
    const counting = [...this.periods.values()].filter(({ closes }) => day > 0 && closes.includes(day));
    const [reset, period] = [this.days.resets.get(day), this.periods.get(day)];
    if (counting.length === 0 && !reset) return undefined;
    return (path, parity) => {
      const stock = (parity * prices[path]) / 100;
      for (const { sums } of counting) sums[path] += stock;
      if (!reset || !period) return parity;
      prices[path] = resetPrice(reset, prices[path], initial, period.sums[path] / period.closes.length);
      return (100 * stock) / prices[path];
    };
  }
}
