import { integral, resetPrice, type Days } from "../model/days";
import { cubicAt } from "../model/formulas";
import { closesOf } from "./resets";

/** The mean of one reset's closes so far, as a further state of a grid. Means are in points of parity. */
export class RunningMean {
  readonly closes: readonly number[];
  /** That of the closes up to today. */
  readonly soFar: number;
  private readonly low: number;
  private readonly high: number;

  constructor(
    private readonly days: Days,
    private readonly resetDay: number,
    private readonly size: number,
  ) {
    const { averageSoFar, stockPrice } = days.convertible.market;
    this.closes = closesOf(days, resetDay, days.resets.get(resetDay)!);
    this.soFar = (days.parity * (averageSoFar ?? stockPrice)) / stockPrice;
    [this.low, this.high] = this.range();
  }

  /** The means to solve for between the previous day's close and this day's. Before the first close, one serves. */
  before(day: number): number[] {
    const { low, high, size } = this;
    if (day <= this.closes[0]) return [0];
    return Array.from({ length: size }, (_, i) => Math.exp(low + ((high - low) * i) / (size - 1)));
  }

  /** Gives the mean once this day has closed at a parity. */
  after(day: number, mean: number): (parity: number) => number {
    const known = this.closes.filter((close) => close < day).length;
    return this.closes.includes(day) ? (parity) => (known * mean + parity) / (known + 1) : () => mean;
  }

  /** Reads between `rows`, which hold each node's value at the means that `before` gave. */
  reader(rows: readonly Float64Array[]): (mean: number, node: number) => number {
    const { low, high, size } = this;
    const column = new Float64Array(4);
    return (mean, node) => {
      const position = Math.max(0, Math.min(1, (Math.log(mean) - low) / (high - low))) * (size - 1);
      const first = Math.max(0, Math.min(Math.floor(position) - 1, size - 4));
      for (let i = 0; i < 4; i++) column[i] = rows[first + i][node];
      return cubicAt(column, position - first);
    };
  }

  /** In logs. Beyond it the new conversion price is on its floor or its cap, or the closes to come cannot take the mean. */
  private range(): number[] {
    const { days, resetDay, closes, soFar } = this;
    const daily = Math.sqrt(days.variance[resetDay - 1] / 365);
    const reach = 3 * daily * Math.sqrt(1.4 * closes.length);
    const highest = Math.max(days.parity, soFar) * Math.exp(5 * Math.sqrt(integral(days.variance, 0, resetDay)));
    const [low, high] = [1, Math.min(highest, 1e4)].map(
      (mean, i) => Math.log(resetPrice(days.resets.get(resetDay)!, 100, 100, mean)) + (2 * i - 1) * (reach + 0.1),
    );
    const toCome = closes.filter((close) => close > 0).length / closes.length;
    const move = toCome * Math.expm1(Math.abs(Math.log(days.parity / soFar)) + 5 * daily * Math.sqrt(resetDay)) + 1e-3;
    return toCome < 1 && 2 * move < high - low ? [Math.log(soFar) - move, Math.log(soFar) + move] : [low, high];
  }
}
