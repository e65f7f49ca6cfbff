import { fallOf } from "../../../engine/cashFlows";
import { countUpTo } from "../../../engine/curve";
import { levelAfter } from "../../../engine/resetJump";
import { INSTANT, type Timeline } from "../../../engine/timeline";

/** Where the median stock goes, and the conversion price that the resets give it. */
export class MedianPath {
  private readonly exDates: number[];
  private readonly resetTimes: number[];
  /** Before the first dividend or reset, and after each. */
  private readonly falls = [0];
  private readonly levels = [1];

  constructor(
    private readonly timeline: Timeline,
    readonly parity: number,
  ) {
    const { dividends, resets } = timeline;
    this.exDates = dividends.map(({ time }) => time);
    this.resetTimes = resets.map(({ time }) => time);
    for (const [i, dividend] of dividends.entries()) this.falls.push(this.falls[i] + fallOf(dividend, parity));
    for (const [i, reset] of resets.entries())
      this.levels.push(levelAfter(reset, this.levels[i], Math.exp(this.logStockAt(reset.time)) / 100));
  }

  /** Each of these is just before `time`. */
  levelAt(time: number): number {
    return this.levels[countUpTo(this.resetTimes, time - INSTANT)];
  }

  logParityAt(time: number): number {
    return this.logStockAt(time) - Math.log(this.levelAt(time));
  }

  private logStockAt(time: number): number {
    const { drift, variance } = this.timeline;
    const fallen = this.falls[countUpTo(this.exDates, time - INSTANT)];
    return Math.log(this.parity) + drift.total(time) - variance.total(time) / 2 - fallen;
  }
}
