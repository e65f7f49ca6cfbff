import type { Branch } from "./branch";
import { HeldCount } from "./count/heldCount";
import type { Problem } from "./problem";
import type { MeanSample } from "./resetJump";

/** The value while no count is held, and beside it the value with one, where the issuer may hold it and wait. */
export class Strand {
  constructor(
    private readonly problem: Problem,
    readonly main: Branch,
    readonly count = problem.timeline.meetings.length > 0 ? new HeldCount(problem, main) : undefined,
  ) {}

  get branches(): Branch[] {
    return this.count?.held ? [this.main, this.count.held] : [this.main];
  }

  crossDate(index: number, sample?: MeanSample): void {
    this.count?.held?.crossDate(index, sample);
    this.main.crossDate(index, sample);
  }

  /** A new strand that has crossed a reset's date, which this one has not. */
  forkAcross(index: number, sample: MeanSample): Strand {
    const main = this.main.forkAcross(index, sample);
    return new Strand(this.problem, main, this.count?.forkAcross(main, index, sample));
  }

  crossSpan(index: number, steps: number): void {
    const { main, count } = this;
    if (count?.held && count.linksOver(this.problem.schedule.spans[index])) count.crossSpan(count.held, index, steps);
    else {
      main.crossSpan(index, steps);
      count?.held?.crossSpan(index, steps);
    }
  }

  release(): void {
    this.main.release();
    this.count?.held?.release();
  }
}
