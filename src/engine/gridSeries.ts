import type { Problem } from "./problem";
import type { Reading } from "./reading";
import { RollBack } from "./rollBack";

export interface Effort {
  /** Of the finest grid. */
  readonly nodes: number;
  readonly steps: number;
  readonly layers: number;
  /** Nodes solved for, over every stage, layer and grid. */
  readonly work: number;
}

/** One problem read at today's parity on ever finer grids, each of which is solved when it is first needed. */
export class GridSeries {
  private readonly known: { reading: Reading; effort: Effort }[] = [];

  /** `finenesses` say into how many parts each grid splits the cells and steps of the coarsest. */
  constructor(
    readonly problem: Problem,
    readonly finenesses: readonly number[],
  ) {}

  solved(grid: number): { reading: Reading; effort: Effort } {
    if (this.known[grid]) return this.known[grid];
    const roll = new RollBack(this.problem, this.finenesses[grid]);
    roll.to(0);
    const reading = roll.read(this.problem.timeline.parity);
    roll.release();
    const effort = { nodes: roll.nodes, steps: roll.steps, layers: roll.mostLayers, work: roll.work };
    return (this.known[grid] = { reading, effort });
  }
}
