/** Lists what the counts that run together can have in memory, and where each close leads from there. */
import { ON_TRIGGER } from "../timeline";
import { Memory, type Outcome } from "./memory";
import type { Counter, DailyTimeline } from "./timeline";

/** The triggers cut parity into zones. `moves[history][zone]` are the histories that a close there can leave. */
export type Moves = readonly (readonly (readonly Outcome[])[])[];

/** Whether some stock price fits these states, one for each counter. */
export type IsPossible = (counters: readonly Counter[], memories: readonly Memory[], states: readonly number[]) => boolean;

/** The closes over which the same counts run. A history is a state for each, and history 0 has none that counts. */
export class Phase {
  readonly memories: readonly Memory[];
  /** The triggers, ascending. */
  readonly edges: readonly number[];
  readonly histories: (readonly number[])[] = [];
  /** For each history: a bit for each count that it holds, and the first close that can leave it. */
  readonly held: number[] = [];
  readonly reachedBy: number[] = [];
  /** For its first close, from the histories of the phase before, and for each later close. */
  readonly entry: Moves;
  readonly within: Outcome[][][] = [];
  /** Between closes each stays as it is. */
  readonly still: Outcome[][][] = [];
  /** The history that today's stock price stands for, in the first phase. */
  readonly today: number;
  private readonly numbers = new Map<number, number>();

  constructor(
    readonly counters: readonly Counter[],
    readonly firstClose: number,
    previous: Phase | { readonly parity: number },
    private readonly isPossible: IsPossible,
  ) {
    this.memories = counters.map((counter) => new Memory(counter));
    this.edges = [...new Set(counters.map(({ trigger }) => trigger))].sort((first, second) => first - second);
    this.numberOf(counters.map(() => 0), firstClose);
    if (previous instanceof Phase) {
      this.today = 0;
      this.entry = previous.histories.map((states) => this.movesFrom(previous.counters, states, firstClose));
    } else {
      const zone = this.edges.filter((edge) => previous.parity >= edge * ON_TRIGGER).length;
      this.today = this.movesFrom([], [], firstClose)[zone][0].state;
      this.entry = [];
    }
  }

  /** Follows every history to those that it leads to, and says whether there were at most `most`. */
  complete(most: number): boolean {
    for (let i = 0; i < this.histories.length && this.histories.length <= most; i++)
      this.within.push(this.movesFrom(this.counters, this.histories[i], this.reachedBy[i] + 1));
    return this.histories.length <= most;
  }

  private movesFrom(running: readonly Counter[], states: readonly number[], close: number): Outcome[][] {
    const { counters, memories, edges } = this;
    return [0, ...edges].map((lowest) => {
      let outcomes = [{ states: [] as number[], chance: 1 }];
      for (const [i, counter] of counters.entries()) {
        const isMet = lowest >= counter.trigger === counter.sign > 0;
        const place = running.indexOf(counter);
        // The closes up to today are all taken to be like today's stock price.
        const own =
          place < 0
            ? [{ state: isMet ? memories[i].afterRun(close - counter.first + 1) : 0, chance: 1 }]
            : memories[i].after(states[place], isMet);
        outcomes = outcomes.flatMap((sofar) =>
          own.map(({ state, chance }) => ({ states: [...sofar.states, state], chance: sofar.chance * chance })),
        );
      }
      return outcomes.map((outcome) => ({ state: this.numberOf(this.fitted(outcome.states), close), chance: outcome.chance }));
    });
  }

  /** Where no stock price fits, as for a call's closes beside a distant put's, the older count is let go. */
  private fitted(states: readonly number[]): readonly number[] {
    const { counters, memories } = this;
    if (counters.length < 2 || this.isPossible(counters, memories, states)) return states;
    return states.map((state, i) => (memories[i].longestMissed(state) > 0 ? 0 : state));
  }

  private numberOf(states: readonly number[], close: number): number {
    const { memories, numbers } = this;
    const key = states.reduce((sum, state, i) => sum * memories[i].size + state, 0);
    if (!numbers.has(key)) {
      numbers.set(key, this.histories.length);
      this.still.push([[{ state: this.histories.length, chance: 1 }]]);
      this.histories.push(states);
      this.held.push(states.reduce((bits, state, i) => (memories[i].holds(state) ? bits | (1 << i) : bits), 0));
      this.reachedBy.push(close);
    }
    return numbers.get(key) ?? 0;
  }
}

const MOST_COUNTERS = 4;
const MOST_HISTORIES = 20_000;

/** In order of their first closes. Undefined where there are too many histories to solve for. */
export function phasesOf({ counters, closes, parity }: DailyTimeline, isPossible: IsPossible): Phase[] | undefined {
  const changes = new Set([0, ...counters.flatMap(({ first, last }) => [Math.max(0, first), last + 1])]);
  const phases: Phase[] = [];
  for (const close of [...changes].filter((close) => close < closes.length).sort((first, second) => first - second)) {
    const running = counters.filter(({ first, last }) => first <= close && close <= last);
    if (running.length > MOST_COUNTERS) return undefined;
    const phase = new Phase(running, close, phases.at(-1) ?? { parity }, isPossible);
    if (!phase.complete(MOST_HISTORIES)) return undefined;
    phases.push(phase);
  }
  return phases;
}
