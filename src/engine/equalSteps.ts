/**
 * Equal steps without bounds, which is all that a plain or a resettable bond needs. The two stages are factorised once,
 * one from below and one from above, so that each pass over the nodes finishes one stage and begins the next.
 */
import type { StepWeights } from "./scheme";
import type { Sweep } from "./sweep";

export class EqualSteps {
  /** For each stage: the weights on a node's source, on the node eliminated before it, and on the one solved before it. */
  private readonly firstOwn: Float64Array;
  private readonly firstCarried: Float64Array;
  private readonly firstGain: Float64Array;
  private readonly secondOwn: Float64Array;
  private readonly secondCarried: Float64Array;
  private readonly secondGain: Float64Array;

  /** `sweep` gives the stencils, and lends its buffer. */
  constructor(private readonly sweep: Sweep) {
    this.firstOwn = new Float64Array(sweep.capacity);
    this.firstCarried = new Float64Array(sweep.capacity);
    this.firstGain = new Float64Array(sweep.capacity);
    this.secondOwn = new Float64Array(sweep.capacity);
    this.secondCarried = new Float64Array(sweep.capacity);
    this.secondGain = new Float64Array(sweep.capacity);
  }

  run(values: Float64Array, last: number, weights: StepWeights, steps: number): void {
    const { firstOwn, firstCarried, firstGain, secondOwn, secondCarried, secondGain } = this;
    const { offset } = this.sweep;
    const { onStart, onFirstStage } = weights.second;
    this.factorise(last, weights);
    for (let node = 0, carried = 0; node <= last; node++) {
      offset[node] = carried = firstOwn[node] * values[node] + firstCarried[node] * carried;
    }
    for (let step = 0; step < steps; step++) {
      for (let node = last, staged = 0, carried = 0; node >= 0; node--) {
        staged = offset[node] + firstGain[node] * staged;
        offset[node] = carried =
          secondOwn[node] * (onStart * values[node] + onFirstStage * staged) + secondCarried[node] * carried;
      }
      for (let node = 0, value = 0, carried = 0; node <= last; node++) {
        values[node] = value = offset[node] + secondGain[node] * value;
        offset[node] = carried = firstOwn[node] * value + firstCarried[node] * carried;
      }
    }
  }

  private factorise(last: number, { first, second }: StepWeights): void {
    const { sweep, firstOwn, firstCarried, firstGain, secondOwn, secondCarried, secondGain } = this;
    const discount = first.onStart;
    for (let up = 0, gainBelow = 0, gainAbove = 0; up <= last; up++) {
      const firstBelow = sweep.weightBelow(up, first);
      const firstAbove = sweep.weightAbove(up, first);
      const firstInverse = 1 / (1 + firstBelow + firstAbove - firstBelow * gainBelow);
      firstOwn[up] = discount * firstInverse;
      firstCarried[up] = firstBelow * firstInverse;
      firstGain[up] = gainBelow = firstAbove * firstInverse;

      const down = last - up;
      const secondBelow = sweep.weightBelow(down, second);
      const secondAbove = sweep.weightAbove(down, second);
      const secondInverse = 1 / (1 + secondBelow + secondAbove - secondAbove * gainAbove);
      secondOwn[down] = secondInverse;
      secondCarried[down] = secondAbove * secondInverse;
      secondGain[down] = gainAbove = secondBelow * secondInverse;
    }
  }
}
