/** Lists what the counts that run together can have in memory, and where each close leads from there. */
import { ON_TRIGGER } from "../timeline";
import { Memory, type Outcome } from "./memory";
import type { Counter, DailyTimeline } from "./timeline";

/** The triggers cut parity into zones. `moves[history][zone]` are the histories that a close there can leave. */
export type Moves = readonly (readonly (readonly Outcome[])[])[];

/** The most closes in a row, up to the latest, that can have been on each side of a trigger. */
export interface Runs {
  readonly below: number;
  readonly above: number;
}

/** Whether some stock price fits these runs, one for each counter. */
export type IsPossible = (counters: readonly Counter[], runs: readonly Runs[]) => boolean;

/** The closes over which the same counts run. A history is a state for each, and history 0 has no close that counts. */
export class Phase {
  /** The triggers, ascending. */
  readonly edges: readonly number[];
  readonly histories: (readonly number[])[] = [];
  /** For each history: its runs, a bit for each count that it holds, and the first close that can leave it. */
  readonly runs: (readonly Runs[])[] = [];
  readonly held: number[] = [];
  readonly reachedBy: number[] = [];
  /** For its first close, from the histories of the phase before; for each later close; and between closes. */
  readonly entry: Moves;
  readonly within: Outcome[][][] = [];
  readonly still: Outcome[][][] = [];
  private readonly memories: readonly Memory[];
  private readonly numbers = new Map<number, number>();

  /** Without a `previous` phase, its first close stands for all that are past. */
  constructor(
    readonly counters: readonly Counter[],
    readonly firstClose: number,
    previous: Pick<Phase, "counters" | "histories"> = { counters: [], histories: [[]] },
    private readonly isPossible: IsPossible,
  ) {
    this.memories = counters.map((counter) => new Memory(counter));
    this.edges = [...new Set(counters.map(({ trigger }) => trigger))].sort((first, second) => first - second);
    const none = counters.map(() => 0);
    this.numberOf(none, firstClose);
    this.entry = previous.histories.map((states) => this.movesFrom(previous.counters, states, firstClose));
  }

  /** In the first phase: the history that today's parity stands for. */
  historyAt(parity: number): number {
    return this.entry[0][this.edges.filter((edge) => parity >= edge * ON_TRIGGER).length][0].state;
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
      let outcomes = [{ next: [] as number[], chance: 1 }];
      for (const [i, counter] of counters.entries()) {
        const isMet = lowest >= counter.trigger === counter.sign > 0;
        const place = running.indexOf(counter);
        // The closes up to today are all taken to be like today's stock price.
        const own =
          place < 0
            ? [{ state: isMet ? memories[i].afterRun(close - counter.first + 1) : 0, chance: 1 }]
            : memories[i].after(states[place], isMet);
        outcomes = outcomes.flatMap((soFar) =>
          own.map(({ state, chance }) => ({ next: [...soFar.next, state], chance: soFar.chance * chance })),
        );
      }
      return outcomes.map(({ next, chance }) => ({ state: this.numberOf(next, close), chance }));
    });
  }

  private numberOf(states: readonly number[], close: number): number {
    const key = states.reduce((sum, state, i) => sum * this.memories[i].size + state, 0);
    const number = this.numbers.get(key) ?? this.add(states, close);
    this.numbers.set(key, number);
    return number;
  }

  private add(states: readonly number[], close: number): number {
    const { counters, memories, histories } = this;
    const runs = states.map((state, i) => {
      const [met, missed] = [memories[i].longestMet(state), memories[i].longestMissed(state)];
      return counters[i].sign > 0 ? { below: missed, above: met } : { below: met, above: missed };
    });
    // Where no stock price fits, as for a call's closes beside a distant put's, the counts with a miss are let go.
    const kept = states.map((state, i) => (memories[i].longestMissed(state) > 0 ? 0 : state));
    if (counters.length > 1 && kept.some((state, i) => state !== states[i]) && !this.isPossible(counters, runs))
      return this.numberOf(kept, close);
    this.runs.push(runs);
    this.held.push(states.reduce((bits, state, i) => (memories[i].holds(state) ? bits | (1 << i) : bits), 0));
    this.reachedBy.push(close);
    this.still.push([[{ state: histories.length, chance: 1 }]]);
    return histories.push(states) - 1;
  }
}

const MOST_COUNTERS = 4;
/** Over all phases. */
const MOST_HISTORIES = 20_000;

/** Counts on the same side of the stock run together in most ways, and listing them would itself be slow. */
function isSureToOverflow(running: readonly Counter[]): boolean {
  return [1, -1].some((side) => {
    const sizes = running.map((counter) => (counter.sign === side ? new Memory(counter).size : 1));
    return sizes.reduce((product, size) => product * size, 1) > 2 * MOST_HISTORIES;
  });
}

/** In order of their first closes. Undefined where there are too many histories to solve for. */
export function phasesOf({ counters, closes }: DailyTimeline, isPossible: IsPossible): Phase[] | undefined {
  const changes = new Set([0, ...counters.flatMap(({ first, last }) => [Math.max(0, first), last + 1])]);
  const phases: Phase[] = [];
  let room = MOST_HISTORIES;
  for (const close of [...changes].filter((close) => close < closes.length).sort((first, second) => first - second)) {
    const running = counters.filter(({ first, last }) => first <= close && close <= last);
    if (running.length > MOST_COUNTERS || isSureToOverflow(running)) return undefined;
    const phase = new Phase(running, close, phases.at(-1), isPossible);
    if (!phase.complete(room)) return undefined;
    room -= phase.histories.length;
    phases.push(phase);
  }
  return phases;
}
