/**
 * One implicit stage: a tridiagonal solve in which every value stays between a floor (the holder's rights) and a
 * ceiling (the issuer's). The bounds are part of the solve, so the rights are continuous in time.
 */
import type { Mesh } from "./mesh";
import type { StageWeights } from "./scheme";

export const FREE = 0;
export const ON_FLOOR = 1;
export const ON_CEILING = 2;

/** A guess of where the bounds hold is good enough if it moves no value by more than this. */
const SETTLED = 1e-9;
/** Where floor and ceiling all but meet, the guesses can go round in circles. So each further round asks for less. */
const EASED_AFTER = 3;
const EASING = 3;
const MOST_ROUNDS = 24;
const NEGLIGIBLE = 1e-8;
const RESCALE_ABOVE = 1e120;

export class Sweep {
  readonly source: Float64Array;
  readonly cashSource: Float64Array;
  readonly floor: Float64Array;
  readonly ceiling: Float64Array;
  readonly contact: Uint8Array;
  /** Elimination leaves value[i] = offset[i] + gain[i] value[i + 1]. */
  readonly offset: Float64Array;
  readonly gain: Float64Array;
  /** The nodes on a bound that have a free neighbour, as found by the last bounded solve. */
  readonly edges: Int32Array;
  edgeCount = 0;
  /** The most convection per unit of diffusion for which every weight on a neighbour must stay positive. */
  lean = 0.5;
  private tolerance = SETTLED;
  private readonly bendBelow: Float64Array;
  private readonly bendAbove: Float64Array;
  private readonly slopeBelow: Float64Array;
  private readonly slopeAbove: Float64Array;

  constructor(readonly capacity: number) {
    this.source = new Float64Array(capacity);
    this.cashSource = new Float64Array(capacity);
    this.floor = new Float64Array(capacity);
    this.ceiling = new Float64Array(capacity);
    this.contact = new Uint8Array(capacity);
    this.offset = new Float64Array(capacity);
    this.gain = new Float64Array(capacity);
    this.edges = new Int32Array(2 * capacity);
    this.bendBelow = new Float64Array(capacity);
    this.bendAbove = new Float64Array(capacity);
    this.slopeBelow = new Float64Array(capacity);
    this.slopeAbove = new Float64Array(capacity);
  }

  /** Sets the weights of y² V_yy and y V_y on the neighbours of the nodes `from` to `to`. */
  measure({ parity, count }: Mesh, from: number, to: number): void {
    const { bendBelow, bendAbove, slopeBelow, slopeAbove, lean } = this;
    const top = count - 1;
    for (let node = Math.max(from, 1), end = Math.min(to, top - 1); node <= end; node++) {
      const y = parity[node];
      const below = y - parity[node - 1];
      const above = parity[node + 1] - y;
      const common = y / (below * above * (below + above));
      bendBelow[node] = 2 * y * above * common;
      bendAbove[node] = 2 * y * below * common;
      // Where drift swamps diffusion across a cell, the slope leans upwind by just enough.
      const upwind =
        lean > 0 ? Math.max(0, above - (2 * y) / lean) : lean < 0 ? Math.min(0, -below - (2 * y) / lean) : 0;
      slopeBelow[node] = (upwind - above) * above * common;
      slopeAbove[node] = (upwind + below) * below * common;
    }
    // Parity 0 stays 0, and the value is linear at the top.
    bendBelow[0] = bendAbove[0] = slopeBelow[0] = slopeAbove[0] = 0;
    bendBelow[top] = bendAbove[top] = slopeAbove[top] = 0;
    slopeBelow[top] = -parity[top] / (parity[top] - parity[top - 1]);
  }

  weightBelow(node: number, stage: StageWeights): number {
    return stage.diffusion * this.bendBelow[node] + stage.convection * this.slopeBelow[node];
  }

  weightAbove(node: number, stage: StageWeights): number {
    return stage.diffusion * this.bendAbove[node] + stage.convection * this.slopeAbove[node];
  }

  solveFree(values: Float64Array, last: number, stage: StageWeights): void {
    const { offset, gain } = this;
    this.eliminate(this.source, 0, last, 0, stage);
    for (let node = last, value = 0; node >= 0; node--) values[node] = value = offset[node] + gain[node] * value;
  }

  /** Solves from `cashSource`, with every node in contact held at its value in `values`. */
  solveCash(values: Float64Array, last: number, stage: StageWeights): void {
    const { offset, gain, contact } = this;
    for (let from = 0; from <= last; from++) {
      if (contact[from] !== FREE) continue;
      const to = this.eliminate(this.cashSource, from, last, from > 0 ? values[from - 1] : 0, stage);
      let value = to < last ? values[to + 1] : 0;
      for (let node = to; node >= from; node--) values[node] = value = offset[node] + gain[node] * value;
      from = to;
    }
  }

  /** After a solve: adds `change` at the fixed node `from`, and what that brings about at the free nodes below it. */
  passDown(values: Float64Array, from: number, change: number): void {
    const { gain, contact } = this;
    values[from] += change;
    for (let node = from - 1; node >= 0 && contact[node] === FREE && Math.abs(change) > NEGLIGIBLE; node--)
      values[node] += change *= gain[node];
  }

  /** The same for the free nodes above it. It overwrites their gains. */
  passUp(values: Float64Array, from: number, change: number, last: number, stage: StageWeights): void {
    const { gain, contact } = this;
    let top = from;
    while (top < last && contact[top + 1] === FREE) top++;
    for (let node = top, gainAbove = 0; node > from; node--) {
      const below = this.weightBelow(node, stage);
      const above = this.weightAbove(node, stage);
      gain[node] = gainAbove = below / (1 + below + above * (1 - gainAbove));
    }
    values[from] += change;
    for (let node = from + 1; node <= top; node++) values[node] += change *= gain[node];
  }

  /**
   * Policy iteration from the contacts of the previous stage. A single pass is exact when the bounds hold on one
   * stretch up to the top, which is the usual case. If `last` is not the top node, its bounds must meet.
   */
  solveBounded(values: Float64Array, last: number, stage: StageWeights): void {
    this.tolerance = SETTLED;
    for (let round = 1; round <= MOST_ROUNDS; round++) {
      this.eliminateAroundContacts(last, stage);
      if (this.substitute(values, last, stage)) return;
      if (round >= EASED_AFTER) this.tolerance *= EASING;
    }
  }

  /**
   * Eliminates the free nodes from `from` up, and returns the last of them. It carries the pivot as a running
   * determinant, which keeps the division out of the chain from node to node.
   */
  private eliminate(source: Float64Array, from: number, last: number, valueBelow: number, stage: StageWeights): number {
    const { bendBelow, bendAbove, slopeBelow, slopeAbove, offset, gain, contact } = this;
    const { diffusion, convection } = stage;
    let pivot = 1;
    let carried = valueBelow;
    let coupling = 0;
    let node = from;
    for (; node <= last && contact[node] === FREE; node++) {
      const below = diffusion * bendBelow[node] + convection * slopeBelow[node];
      const above = diffusion * bendAbove[node] + convection * slopeAbove[node];
      const nextPivot = (1 + below + above) * pivot - below * coupling;
      carried = source[node] * pivot + below * carried;
      coupling = above * pivot;
      pivot = nextPivot;
      const inverse = 1 / pivot;
      offset[node] = carried * inverse;
      gain[node] = coupling * inverse;
      if (pivot > RESCALE_ABOVE) {
        carried *= inverse;
        coupling *= inverse;
        pivot = 1;
      }
    }
    return node - 1;
  }

  /** Holds each node that was in contact at its bound, unless its own row now pulls it free. */
  private eliminateAroundContacts(last: number, stage: StageWeights): void {
    const { contact, floor, ceiling, offset, gain, source, bendBelow, bendAbove, slopeBelow, slopeAbove } = this;
    const { diffusion, convection } = stage;
    let offsetBelow = 0;
    let gainBelow = 0;
    for (let node = 0; node <= last; node++) {
      if (contact[node] === FREE && gainBelow === 0) {
        node = this.eliminate(source, node, last, offsetBelow, stage);
        offsetBelow = offset[node];
        gainBelow = gain[node];
        continue;
      }
      const below = diffusion * bendBelow[node] + convection * slopeBelow[node];
      const above = diffusion * bendAbove[node] + convection * slopeAbove[node];
      const inverse = 1 / (1 + below + above - below * gainBelow);
      offset[node] = offsetBelow = (source[node] + below * offsetBelow) * inverse;
      gain[node] = gainBelow = above * inverse;
      const state = contact[node];
      if (state === FREE) continue;
      const least = floor[node];
      const most = ceiling[node];
      const bound = state === ON_FLOOR ? least : most;
      // A node that has slid past a trigger has lost the bound that it rested on.
      if (Math.abs(bound) === Infinity) {
        contact[node] = FREE;
        continue;
      }
      const stateAbove = node < last ? contact[node + 1] : FREE;
      if (stateAbove !== FREE) {
        const pulled = offsetBelow + gainBelow * (stateAbove === ON_FLOOR ? floor[node + 1] : ceiling[node + 1]);
        if (pulled > least && pulled < most) {
          contact[node] = FREE;
          continue;
        }
      }
      offsetBelow = bound;
      gainBelow = 0;
    }
  }

  /** Returns whether the guess held: no node was solved against a value below it that then changed its answer. */
  private substitute(values: Float64Array, last: number, stage: StageWeights): boolean {
    const { contact, floor, ceiling, offset, gain, edges } = this;
    let settled = true;
    let edgeCount = 0;
    let value = 0;
    let stateAbove = -1;
    for (let node = last; node >= 0; node--) {
      const unbounded = offset[node] + gain[node] * value;
      const least = floor[node];
      const most = ceiling[node];
      const guess = contact[node];
      let state = FREE;
      value = unbounded;
      if (value >= most) {
        value = most;
        state = ON_CEILING;
      } else if (value <= least) {
        value = least;
        state = ON_FLOOR;
      }
      values[node] = value;
      if (state === guess && state === stateAbove) continue;
      const assumed = guess === FREE ? unbounded : guess === ON_FLOOR ? least : most;
      if (node < last && Math.abs(value - assumed) > this.tolerance) {
        settled &&= stateAbove !== FREE && this.staysOnBound(values, node + 1, last, stage);
      }
      contact[node] = state;
      if (state === FREE && stateAbove > FREE) edges[edgeCount++] = node + 1;
      else if (state !== FREE && stateAbove === FREE) edges[edgeCount++] = node;
      stateAbove = state;
    }
    this.edgeCount = edgeCount;
    return settled;
  }

  private staysOnBound(values: Float64Array, node: number, last: number, stage: StageWeights): boolean {
    const below = this.weightBelow(node, stage);
    const above = this.weightAbove(node, stage);
    const pulled =
      (this.source[node] + below * values[node - 1] + above * values[Math.min(node + 1, last)]) / (1 + below + above);
    return Math.abs(Math.max(this.floor[node], Math.min(this.ceiling[node], pulled)) - values[node]) <= this.tolerance;
  }
}
