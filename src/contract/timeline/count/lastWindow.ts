/**
 * Whether a count is held on a date depends only on how many of the last Window closes miss the trigger. So its chance
 * of being lost, and the shortfall (see shortfall.ts), are found by stepping back through the real closes with the misses
 * as a state. They depend on no bond and no market, only on the rule and the weekday, so each is found once.
 */
import { expectedExcess, normalCdf } from "../../../engine/normal";
import { DAYS_PER_YEAR } from "../../time";
import { CloseLattice, DAY, type Move } from "./closeLattice";
import { closesUpTo, lastDayOf, YEARS_PER_CLOSE } from "../closes";
import { missesOf, overshootOf, type Rule } from "./countingRule";
import { type ByDistance, gainFromWeekday } from "./countingWalk";
import { bytesIn, keyOf, memo } from "./memo";

/** Means over the walks that lose the count, by where a close stands. */
interface Losses {
  readonly chance: Float64Array;
  /** Of where the last close stands. */
  readonly moment: Float64Array;
  /** If a lost count had to be met afresh. */
  readonly shortfall: Float64Array;
  /** The closes met between the first miss and the loss. They count toward meeting it again. */
  readonly hits: Float64Array;
}

/** The law of the distance that the first close must be past for the count to be held on the last. */
export interface Level {
  readonly mean: number;
  readonly variance: number;
  readonly skew: number;
  readonly kurtosis: number;
  /** Its covariance with the move from the first close to the last. */
  readonly withMove: number;
}

/** By the misses that it still takes to lose the count. */
type States = (Losses | undefined)[];

const windowFor = memo<LastWindow>(48, ({ chances }) => 4 * bytesIn(chances));

export class LastWindow {
  readonly lattice: CloseLattice;
  /** It also covers a window after the opening. */
  readonly wideLattice: CloseLattice;
  /** By the closes to go: the days since the close before the first of them. */
  readonly gaps: readonly number[];
  /** By the closes to go, with no miss before them: the chance of a loss, kept, at the first of them. */
  readonly chances: Float64Array[] = [];
  /** How much less far a lost count is next met for each close that it met after its first miss. */
  readonly perHit: number;
  readonly level: Level;
  private readonly moments: Float64Array[] = [];
  private readonly shortfalls: Float64Array[] = [];
  private readonly mean: number;
  private readonly area: number;

  /** The window that ends with `closes`. Without a valuation date, closes are evenly spaced. */
  static endingWith(rule: Rule, closes: readonly number[], valuationDate: number | undefined): LastWindow {
    const lastDay = lastDayOf(closes, valuationDate);
    const key = keyOf(rule, lastDay);
    return windowFor(key, () => new LastWindow(key, rule, lastDay));
  }

  private constructor(
    readonly key: string,
    readonly rule: Rule,
    readonly lastDay: number | undefined,
  ) {
    this.lattice = new CloseLattice(rule.closes * YEARS_PER_CLOSE * DAYS_PER_YEAR + 2);
    this.wideLattice = new CloseLattice(2.5 * rule.closes * YEARS_PER_CLOSE * DAYS_PER_YEAR + 6);
    this.mean = overshootOf(rule).mean / DAY;
    const days = closesUpTo(0, rule.closes, lastDay)
      .map((time) => time * DAYS_PER_YEAR)
      .reverse();
    this.gaps = days.map((day, toGo) => (toGo > 0 ? days[toGo - 1] - day : 0));
    const gains = days.slice(0, 5).map((day) => this.gainsAfter(lastDay && lastDay + Math.round(day)));
    const misses = missesOf(rule);
    const unmissed: Losses[] = [];
    let states: States = [];
    for (let toGo = 1; toGo <= rule.closes; toGo++) {
      const ahead = toGo > 1 ? this.stepBack(states, this.lattice.moveOver(this.gaps[toGo - 1])) : [];
      states = [];
      for (let needed = Math.max(1, toGo - rule.days + 1); needed <= Math.min(toGo, misses); needed++) {
        const state = this.atClose(ahead[needed], ahead[needed - 1], gains[(toGo - 1) % 5], needed < misses);
        states[needed] = state;
        if (needed === misses) unmissed[toGo] = state;
      }
    }

    // A whole window that starts with a miss is a fresh count, whose shortfall is known. That gives a hit's worth.
    const { lattice } = this;
    const [whole, fresh] = [unmissed[rule.closes], gains[(rule.closes - 1) % 5]];
    const excess = lattice.overMisses(whole.shortfall) - lattice.overMisses(fresh);
    const perHit = (this.perHit = excess / (lattice.overMisses(whole.hits) || Infinity));
    unmissed.forEach(({ chance, moment, shortfall, hits }, toGo) => {
      this.chances[toGo] = chance;
      this.moments[toGo] = moment;
      this.shortfalls[toGo] = lattice.map((x, node) =>
        x < 0 && toGo === rule.closes ? fresh[node] : shortfall[node] - perHit * hits[node],
      );
    });
    const areaOf = (kept: Float64Array[]): number => DAY * kept[rule.closes].reduce((sum, value) => sum + value);
    this.area = DAY * areaOf(this.shortfalls);
    this.level = this.levelOf(this.chances[rule.closes], this.moments[rule.closes]);
  }

  /** By the distance now, `wait` years before the first of the last `toGo` closes. */
  shortfall(wait: number, toGo: number): ByDistance {
    const [deviation, kept] = [Math.sqrt(wait) / DAY, this.shortfalls[toGo]];
    return (start) =>
      DAY * (this.ofOneClose(start / DAY, deviation) + this.lattice.meanFrom(start / DAY, deviation, kept));
  }

  /** The same for the mean of the walk's move to the last close, counting only the walks that lose the count. */
  moveIfLost(wait: number, toGo: number): ByDistance {
    const [deviation, chance] = [Math.sqrt(wait), this.lattice.chanceFrom(wait, this.chances[toGo])];
    return (start) =>
      DAY * this.lattice.meanFrom(start / DAY, deviation / DAY, this.moments[toGo]) -
      expectedExcess(-start, deviation) -
      start * chance(start);
  }

  /** A whole window's shortfall, kept, summed over all starts. `afterLoss` is added to that of each lost count. */
  areaOfShortfall(afterLoss: number): number {
    return this.area + afterLoss * this.level.mean;
  }

  private levelOf(chance: Float64Array, moment: Float64Array): Level {
    const { nodes } = this.lattice;
    const [mean, square, cube, fourth] = [1, 2, 3, 4].map((power) =>
      chance.reduce((sum, kept, node) => sum + power * kept * nodes[node] ** (power - 1), 0),
    );
    const variance = square - mean * mean;
    return {
      mean: DAY * mean,
      variance: DAY * DAY * variance,
      skew: (cube - 3 * mean * square + 2 * mean ** 3) / variance ** 1.5,
      kurtosis: (fourth - 4 * mean * cube + 6 * mean * mean * square - 3 * mean ** 4) / variance ** 2,
      withMove: DAY * DAY * moment.reduce((sum, kept, node) => sum + kept - nodes[node] * chance[node], 0),
    };
  }

  private ofOneClose(x: number, deviation: number): number {
    return expectedExcess(-x, deviation) + this.mean * normalCdf(-x / deviation);
  }

  /** What the weekday adds to a fresh count's overshoot, kept, at a missed close on `date`. */
  private gainsAfter(date: number | undefined): Float64Array {
    const { lattice } = this;
    const gain = date === undefined ? undefined : gainFromWeekday(this.rule, date);
    return lattice.map((x, node) => (gain && x < 0 ? (lattice.weights[node] * gain(-x * DAY)) / DAY : 0));
  }

  /** From states that are kept to their whole means, one move earlier. */
  private stepBack(states: States, move: Move): States {
    const { lattice } = this;
    const chance = move.hit.map((hit) => 1 - hit);
    const moment = lattice.map((x) => -expectedExcess(-x, move.deviation));
    const shortfall = chance.map((missed, node) => this.mean * missed - moment[node]);
    return states.map(
      (state) =>
        state && {
          chance: move.addMeans(state.chance, chance.slice()),
          moment: move.addMeans(state.moment, moment.slice()),
          shortfall: move.addMeans(state.shortfall, shortfall.slice()),
          hits: move.addMeans(state.hits, new Float64Array(chance.length)),
        },
    );
  }

  /** Without `ifHit`, too few closes are left to lose the count. Without `ifMissed`, a miss loses it. */
  private atClose(
    ifHit: Losses | undefined,
    ifMissed: Losses | undefined,
    gains: Float64Array,
    hasMissed: boolean,
  ): Losses {
    const { nodes, weights } = this.lattice;
    const [chance, moment, hits] = [0, 1, 2].map(() => new Float64Array(nodes.length));
    const shortfall = gains.slice();
    for (let node = 0; node < nodes.length; node++) {
      const isMiss = nodes[node] < 0;
      const next = isMiss ? ifMissed : ifHit;
      if (!next) continue;
      chance[node] = weights[node] * (next.chance[node] - (isMiss ? 1 : 0));
      moment[node] = weights[node] * (next.moment[node] - (isMiss ? nodes[node] : 0));
      shortfall[node] = weights[node] * (next.shortfall[node] - (isMiss ? this.mean - nodes[node] : 0));
      hits[node] = weights[node] * (next.hits[node] + (hasMissed && !isMiss ? next.chance[node] : 0));
    }
    return { chance, moment, shortfall, hits };
  }
}
