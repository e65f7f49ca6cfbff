/**
 * What a counting rule has to remember. A close that met the trigger counts until more misses have followed it than
 * the rule forgives. So the memory is how many such closes there are, and how many misses ago they came.
 *
 * That is exact where the rule forgives nothing, or needs one close. Otherwise each close has an age of its own, and
 * 20 of 30 has millions of histories. They come in runs, so one age stands for all, and a new close pulls it down.
 */
import type { Counter } from "./timeline";

/**
 * A new close weighs this much in the age, against 1 for each that counts already: while the count builds, and once
 * it is held. With 1, the age would be their mean, but it is the oldest that lapse first. Both were set against
 * prices with every history, for windows of 12 to 17 closes.
 */
const PULL = { building: 0.35, held: 0.6 };

export interface Outcome {
  readonly state: number;
  readonly chance: number;
}

/** State 0 has no close that counts. */
export class Memory {
  readonly size: number;
  private readonly days: number;
  private readonly ages: number;

  constructor({ days, window }: Pick<Counter, "days" | "window">) {
    this.days = days;
    this.ages = window - days + 1;
    this.size = 1 + days * this.ages;
  }

  /** After this many closes, all of which met the trigger. */
  afterRun(closes: number): number {
    return this.stateOf(Math.min(closes, this.days), 0);
  }

  holds(state: number): boolean {
    return state >= this.stateOf(this.days, 0);
  }

  /** The most closes in a row that can have met the trigger. */
  longestMet(state: number): number {
    return this.holds(state) ? Infinity : Math.ceil(state / this.ages);
  }

  /** The same for those that missed it. */
  longestMissed(state: number): number {
    return state === 0 ? Infinity : (state - 1) % this.ages;
  }

  /** An age that is not whole is rounded either way, by chance. */
  after(state: number, isMet: boolean): Outcome[] {
    const met = Math.ceil(state / this.ages);
    const age = state === 0 ? 0 : this.longestMissed(state);
    if (!isMet) return [{ state: met > 0 && age + 1 < this.ages ? state + 1 : 0, chance: 1 }];
    // Where one close is enough, the new one replaces it outright.
    const kept = met < this.days ? met / (met + PULL.building) : 1 - (PULL.held + (1 - PULL.held) / met) / met;
    const [whole, rest] = [Math.floor(kept * age), (kept * age) % 1];
    const lower = { state: this.stateOf(Math.min(met + 1, this.days), whole), chance: 1 - rest };
    return rest > 0 ? [lower, { state: lower.state + 1, chance: rest }] : [lower];
  }

  private stateOf(met: number, age: number): number {
    return 1 + (met - 1) * this.ages + age;
  }
}
