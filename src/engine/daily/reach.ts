/** Where parity can be: at all by some time, and after each history of closes. */
import { fallOf } from "../cashFlows";
import { dividendsBetween } from "../notice/period";
import { LEAST_PARITY, levelAfter } from "../resetJump";
import { INSTANT } from "../timeline";
import type { IsPossible, Phase } from "./histories";
import type { Lattice } from "./lattice";
import { Bands } from "./sheet";
import type { Counter, DailyReset, DailyTimeline } from "./timeline";

/** In the log of parity. */
export interface Range {
  readonly low: number;
  readonly high: number;
}

/** In deviations of the stock: since today, since it last crossed a trigger, and from a mean of its closes. */
const REACH = { fromToday: 4.5, fromTrigger: 3, fromMean: 3.6 };
/** Two counts are not followed together where the stock would have to move this many. */
const IMPOSSIBLE = 3.6;
/** Nodes beyond those, for the stencils that reach across. */
const MARGIN = { ofAll: 6, ofHistory: 3 };
/** Beyond these parities the value is as good as linear, unless today's is near. */
const USUAL: Range = { low: Math.log(0.5), high: Math.log(1e5) };
const PAST_TODAY = 2;
const [DAYS_PER_CLOSE, WEEKEND] = [7 / 5, 2];

/** How far an average can lie from the stock on its last day. */
export function spreadOfMean({ variance }: DailyTimeline, { earlierCloses, time }: DailyReset): number {
  return earlierCloses.length > 0 ? REACH.fromMean * Math.sqrt(variance.between(earlierCloses[0], time) / 3) : 0;
}

/**
 * How far the stock at `time` can lie from the mean of the closes since `start`, in logs. Dividends take it lower, and
 * cash ones the more so for a lower stock. `log` is the mean's, at today's conversion price.
 */
export function gapAround(timeline: DailyTimeline, start: number, time: number, log: number): Range {
  const { variance, drift, day } = timeline;
  const gathered = variance.between(start, time) / 3 + WEEKEND * day * variance.at(time);
  const high = REACH.fromMean * Math.sqrt(gathered) + Math.abs(drift.between(start, time)) / 2;
  let low = -high;
  for (const dividend of dividendsBetween(timeline, start, time + INSTANT))
    low -= fallOf(dividend, LEAST_PARITY + Math.exp(log + low));
  return { low, high };
}

/** The most that a reset lifts a parity, or with `side` -1 lowers it, from either end of the `panels` before it. */
function moveOf(
  timeline: DailyTimeline,
  reset: DailyReset,
  panels: readonly number[],
  log: number,
  side: number,
): number {
  const mean = Math.exp(log - side * spreadOfMean(timeline, reset)) / 100;
  const moves = [panels[0], panels[panels.length - 1]].map((end) => {
    const level = Math.exp(end);
    return side * Math.log(level / levelAfter(reset, level, mean * level));
  });
  return Math.max(0, ...moves);
}

export class Reach {
  /** For each counter, the dividends and resets that can carry the stock away from its trigger. */
  private readonly jumps = new Map<Counter, { time: number; up: number; down: number }[]>();

  constructor(
    private readonly timeline: DailyTimeline,
    /** The ends of the layers' panels, before the first reset and after each. */
    private readonly panels: readonly (readonly number[])[],
  ) {
    const { counters, dividends, resets } = timeline;
    const lowestLevel = Math.exp(Math.min(...panels.map(([lowest]) => lowest)));
    for (const counter of counters) {
      const log = Math.log(counter.trigger);
      const falls = dividends.map((paid) => ({
        time: paid.time,
        up: 0,
        down: fallOf(paid, counter.trigger * lowestLevel),
      }));
      const moves = resets.map((reset, i) => {
        const [up, down] = [1, -1].map((side) => moveOf(timeline, reset, panels[i], log, side));
        return { time: reset.time, up, down };
      });
      this.jumps.set(counter, [...falls, ...moves]);
    }
  }

  /** All that parity can have reached by each of the ascending `times`, from `today`. */
  cones(today: Range, times: readonly number[]): Range[] {
    const { timeline, panels } = this;
    const { drift, variance, dividends, resets } = timeline;
    const limit = {
      low: Math.min(USUAL.low, today.low - PAST_TODAY),
      high: Math.max(USUAL.high, today.high + PAST_TODAY),
    };
    let { low, high } = today;
    let [dividend, reset, before] = [0, 0, 0];
    let cone = today;
    return times.map((time) => {
      const [carry, gathered] = [drift.between(before, time), variance.between(before, time)];
      const spread = REACH.fromToday * Math.sqrt(variance.total(time));
      low += carry - gathered / 2;
      high += carry + gathered / 2;
      before = time;
      for (; dividend < dividends.length && dividends[dividend].time <= time + INSTANT; dividend++)
        low -= fallOf(dividends[dividend], Math.exp(low - spread + panels[reset][0]));
      for (; reset < resets.length && resets[reset].time <= time + INSTANT; reset++) {
        // The stock spreads again from wherever a reset leaves it.
        low -= moveOf(timeline, resets[reset], panels[reset], low, -1);
        high += moveOf(timeline, resets[reset], panels[reset], high, 1);
      }
      return (cone = {
        low: Math.max(limit.low, Math.min(cone.low, low - spread)),
        high: Math.min(limit.high, Math.max(cone.high, high + spread)),
      });
    });
  }

  /** The nodes to keep at `time`, by which the close numbered `close` is the latest. */
  bands(phase: Phase, close: number, time: number, cone: Range, lattice: Lattice): Bands {
    const { counters, runs, histories, reachedBy } = phase;
    const bands = new Bands(lattice, histories.length);
    const lowest = Math.floor(lattice.positionOfLog(cone.low)) - MARGIN.ofAll;
    const highest = Math.ceil(lattice.positionOfLog(cone.high)) + MARGIN.ofAll;
    const ends = counters.map((counter) => this.endsOfRuns(counter, close, time, lattice));
    bands.set(0, lowest, highest);
    for (let history = 1; history < histories.length; history++) {
      let first = lowest;
      let last = reachedBy[history] > close ? -1 : highest;
      for (let i = 0; i < counters.length; i++) {
        const { below, above } = runs[history][i];
        if (below < Infinity) first = Math.max(first, ends[i].below[below]);
        if (above < Infinity) last = Math.min(last, ends[i].above[above]);
      }
      bands.set(history, first, last);
    }
    return bands;
  }

  /** Goes by the highest volatility, and the largest jump. */
  readonly isPossible: IsPossible = (counters, runs) => {
    const { variance, day } = this.timeline;
    const perDay = Math.max(...variance.values) * day;
    const reachOf = (run: number, jumps: readonly number[]): number =>
      run > 0 ? IMPOSSIBLE * Math.sqrt(perDay * (DAYS_PER_CLOSE * run + WEEKEND)) + Math.max(0, ...jumps) : 0;
    let [low, high] = [-Infinity, Infinity];
    for (const [i, counter] of counters.entries()) {
      const [edge, jumps] = [Math.log(counter.trigger), this.jumps.get(counter) ?? []];
      low = Math.max(
        low,
        edge -
          reachOf(
            runs[i].below,
            jumps.map(({ down }) => down),
          ),
      );
      high = Math.min(
        high,
        edge +
          reachOf(
            runs[i].above,
            jumps.map(({ up }) => up),
          ),
      );
    }
    return low < high;
  };

  /** The furthest nodes that a stock reaches after each number of closes on one side of the trigger. */
  private endsOfRuns(
    counter: Counter,
    close: number,
    time: number,
    lattice: Lattice,
  ): Record<"below" | "above", number[]> {
    const { closes, variance, drift } = this.timeline;
    const longest = Math.max(counter.days, counter.window - counter.days);
    const earliest = closes[Math.max(0, close - longest)];
    const jumps = this.jumps.get(counter)?.filter((jump) => jump.time > earliest && jump.time <= time + INSTANT) ?? [];
    const edge = lattice.positionOf(counter.trigger);
    const [below, above]: number[][] = [[], []];
    for (let run = 0; run <= longest; run++) {
      const since = Math.min(time, closes[Math.max(0, close - run)]);
      const spread =
        REACH.fromTrigger * Math.sqrt(variance.between(since, time)) + Math.abs(drift.between(since, time));
      let [up, down] = [spread, spread];
      for (const jump of jumps) {
        if (jump.time <= since + INSTANT) continue;
        up += jump.up;
        down += jump.down;
      }
      // A run that goes back to the first close that counts may have begun anywhere.
      if (run > 0 && run > close - counter.first) [up, down] = counter.sign > 0 ? [Infinity, down] : [up, Infinity];
      below.push(Math.floor(Math.max(0, edge - down / lattice.spacing - MARGIN.ofHistory)));
      above.push(Math.ceil(Math.min(lattice.count, edge + up / lattice.spacing + MARGIN.ofHistory)));
    }
    return { below, above };
  }
}
