import type { Rights } from "../rights";
import { barriersOf, paidAt, Touch } from "./barrier";
import type { Lattice } from "./lattice";
import type { Move } from "./move";
import { type Occasion, openWith } from "./occasion";

const HEADINGS = [1, -1] as const;

/** A hard call's corner moves a little over a step, with accrued interest. */
function isSame(first: number, second: number, spacing: number): boolean {
  return Math.abs(first / second - 1) < spacing / 4;
}

/** Finds the barriers of a step. */
export class Touches {
  private known: Touch[][] = [];

  /** The rights at a step's two ends are kept apart, so that each remembers its own notice period. */
  constructor(
    private readonly atEnd: Rights,
    private readonly atStart: Rights,
    private readonly move: Move,
  ) {}

  /** For each set of held counts, over the step from `time` to `end`. */
  over(end: Occasion, time: number, lattice: Lattice): (held: number) => readonly Touch[] {
    const { level } = end;
    const { atEnd, atStart, move } = this;
    const known: Touch[][] = (this.known = []);
    const find = (held: number): Touch[] => {
      const open = openWith(end.open, end.counters, held);
      if (open.calls.length + open.puts.length === 0) return [];
      const barriers = barriersOf(open, atEnd.select(open, level, end.time, end.side));
      if (barriers.length === 0 || !(move.variance > 0)) return [];
      const earlier = barriersOf(open, atStart.select(open, level, time, "after"));
      return barriers.flatMap((barrier) => {
        const start = earlier.find(({ parity }) => isSame(parity, barrier.parity, lattice.spacing)) ?? barrier;
        const paidEarlier = move.beforeCredit(paidAt(barrier, atStart), start.parity);
        const [position, paidLater] = [lattice.positionOf(barrier.parity), paidAt(barrier, atEnd)];
        // Its owner may wait on either side, and use it only at the corner or as a last chance.
        return HEADINGS.map((heading) => new Touch(barrier, heading, position, paidLater, paidEarlier, move));
      });
    };
    return (held) => (known[held] ??= find(held));
  }

  /** Whether a barrier at about this parity was used over the last step, with these counts held. */
  wasTaken(held: number, parity: number, { spacing }: Lattice): boolean {
    return (this.known.at(held) ?? []).some(
      ({ isTaken, barrier }) => isTaken && isSame(barrier.parity, parity, spacing),
    );
  }

  release(): void {
    this.atStart.release();
  }
}
