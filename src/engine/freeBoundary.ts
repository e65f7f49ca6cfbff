/**
 * Where exercise begins by choice, the value leaves its bound as a parabola whose vertex lies between nodes.
 * A bounded solve puts the vertex on a node, with an error that jumps about from grid to grid. This finds the vertex
 * from the solve itself and corrects the values beside it.
 */
import { type Mesh, PINNED } from "./mesh";
import type { StageWeights } from "./scheme";
import { FREE, ON_FLOOR, type Sweep } from "./sweep";

const NEGLIGIBLE = 1e-8;

export class FreeBoundary {
  /** +1 if the free nodes are above the edge, else -1. */
  private side = 1;
  /** How far the vertex lies from the edge node, away from the free nodes, in cells. */
  private depth = 0.5;
  /** The parabola's height at the edge node. */
  private lift = 0.5;

  /** Returns whether `edge` is such a boundary, and if so remembers where its vertex is. */
  find(mesh: Mesh, values: Float64Array, sweep: Sweep, edge: number, last: number, stage: StageWeights): boolean {
    const { parity, flags } = mesh;
    const { contact } = sweep;
    if (edge < 2 || edge >= last || ((flags[edge - 1] | flags[edge] | flags[edge + 1]) & PINNED) !== 0) return false;
    // The top cell is too wide to hold a vertex.
    if (edge === mesh.count - 2) return false;
    const side = contact[edge + 1] === FREE ? 1 : -1;
    if (contact[edge - side] !== contact[edge]) return false;
    const bound = contact[edge] === ON_FLOOR ? sweep.floor : sweep.ceiling;
    const below = sweep.weightBelow(edge, stage);
    const above = sweep.weightAbove(edge, stage);
    const cellBelow = parity[edge] - parity[edge - 1];
    const cellAbove = parity[edge + 1] - parity[edge];
    const push =
      bound[edge] -
      sweep.source[edge] +
      below * (bound[edge] - bound[edge - 1]) +
      above * (bound[edge] - bound[edge + 1]);
    const bend = push / (below * cellBelow * cellBelow + above * cellAbove * cellAbove);
    const freeCell = side > 0 ? cellAbove : cellBelow;
    const height = bend * freeCell * freeCell;
    const ratio = (values[edge + side] - bound[edge + side]) / height;
    if (!(ratio >= 0 && ratio < Infinity && below > 0 && above > 0)) return false;
    this.side = side;
    this.depth = Math.min((ratio - 1) / 2, (side > 0 ? cellBelow : cellAbove) / (2 * freeCell));
    this.lift = height * this.depth * this.depth;
    return true;
  }

  correctValue(values: Float64Array, sweep: Sweep, edge: number, last: number, stage: StageWeights): void {
    this.spread(values, this.lift, sweep, edge, last, stage);
  }

  /** The cash part meets its bound at an angle, so its correction is linear in the vertex's distance. */
  correctCash(cash: Float64Array, sweep: Sweep, edge: number, last: number, stage: StageWeights): void {
    const share = this.depth / (1 + this.depth);
    const decay = this.decayAt(edge + this.side, sweep, stage);
    this.spread(cash, (share * (cash[edge + this.side] - cash[edge])) / (1 - share * decay), sweep, edge, last, stage);
  }

  private spread(
    values: Float64Array,
    change: number,
    sweep: Sweep,
    edge: number,
    last: number,
    stage: StageWeights,
  ): void {
    const { side } = this;
    if (this.depth > 0) values[edge] += change;
    for (let node = edge + side; node >= 0 && node <= last && sweep.contact[node] === FREE; node += side) {
      change *= this.decayAt(node, sweep, stage);
      if (!(Math.abs(change) > NEGLIGIBLE)) return;
      values[node] += change;
    }
  }

  /** The share of a change at its neighbour toward the edge that reaches `node`. */
  private decayAt(node: number, sweep: Sweep, stage: StageWeights): number {
    if (this.side < 0) return sweep.gain[node];
    const below = sweep.weightBelow(node, stage);
    const above = sweep.weightAbove(node, stage);
    const centre = 1 + below + above;
    return (2 * below) / (centre + Math.sqrt(centre * centre - 4 * below * above));
  }
}
