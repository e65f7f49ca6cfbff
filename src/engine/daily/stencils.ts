/**
 * Weights on evenly spaced nodes. Each is exact for polynomials of a high degree, so it keeps the first moments of
 * whatever it is applied to, and what it gets wrong is smoothed away by the next day's move.
 */
import { gaussLegendre } from "../normal";

/** Writes the weights of the nodes 0 to `count` - 1 in their polynomial at `position`. */
export function lagrange(position: number, count: number, weights: Float64Array, at = 0): void {
  for (let node = 0; node < count; node++) {
    let above = 1;
    let below = 1;
    for (let other = 0; other < count; other++) {
      if (other === node) continue;
      above *= position - other;
      below *= node - other;
    }
    weights[at + node] = above / below;
  }
}

export const CUBIC = 4;

/** The same for four nodes, written out for speed. */
export function cubic(position: number, weights: Float64Array, at: number): void {
  const lower = position * (position - 1);
  const upper = (position - 2) * (position - 3);
  weights[at] = ((1 - position) * upper) / 6;
  weights[at + 1] = (position * upper) / 2;
  weights[at + 2] = (lower * (3 - position)) / 2;
  weights[at + 3] = (lower * (position - 2)) / 6;
}

/**
 * What to add to max(x, 0) at nodes that are 1 apart, so that a sum over them does not depend on where its kink falls.
 * The two together are the ramp averaged over a kernel that has no variance.
 */
export function rampRounding(x: number): number {
  const distance = Math.abs(x);
  if (!(distance < 2)) return 0;
  const near = Math.max(0, 1 - distance);
  const far = 1 - Math.abs(1 - distance);
  return (near * (14 * near * near - 6) - far * far * far) / 72;
}

/** One step's move reaches this many nodes either way. */
export const MOVE_REACH = 4;
const TAPS = 2 * MOVE_REACH + 1;
/** The five-point Gauss-Hermite rule, which is exact to degree 9. */
const HERMITE = [-1, -1, 0, 1, 1].map((side, i) => {
  const point = side * Math.sqrt(5 + (i % 4 === 0 ? 1 : -1) * Math.sqrt(10));
  return { point, weight: 4.8 / (point ** 4 - 6 * point ** 2 + 3) ** 2 };
});
const scratch = new Float64Array(TAPS);

/** The weights that give a normal move its first eight moments, times `discount`. Distances are in nodes. */
export function moveWeights(mean: number, variance: number, discount: number, weights: Float64Array): void {
  weights.fill(0);
  for (const { point, weight } of HERMITE) {
    lagrange(MOVE_REACH + mean + point * Math.sqrt(variance), TAPS, scratch);
    for (let tap = 0; tap < TAPS; tap++) weights[tap] += discount * weight * scratch[tap];
  }
}

/** A polynomial between two nodes goes through this many on either side. */
export const HALF_STENCIL = 3;
export const STENCIL = 2 * HALF_STENCIL;
const LEGENDRE = gaussLegendre(HALF_STENCIL);

/** Each node's weight in the integral over a cell, from `share` of the way across it. */
function restOfCell(share: number): Float64Array {
  const totals = new Float64Array(STENCIL);
  for (const [i, point] of LEGENDRE.points.entries()) {
    lagrange(HALF_STENCIL - 1 + share + (1 - share) * point, STENCIL, scratch);
    for (let node = 0; node < STENCIL; node++) totals[node] += (1 - share) * LEGENDRE.weights[i] * scratch[node];
  }
  return totals;
}

const WHOLE_CELL = restOfCell(0);

/**
 * The weights of the nodes around a jump in a sum that stands for the integral from the jump upward. The jump lies
 * `share` of the way across the middle cell. Lower nodes have none, and higher ones 1.
 */
export function stepWeights(share: number): Float64Array {
  const weights = restOfCell(share);
  for (let node = 1, later = 0; node < STENCIL; node++) weights[node] += later += WHOLE_CELL[node - 1];
  return weights;
}
