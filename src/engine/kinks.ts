/**
 * Extrapolation needs a kink to cause the same error wherever in a cell it fell. Folding its node into the two
 * beside it does that best, but makes them overshoot. So a kink keeps its node for as long as a bound or the next
 * date could cut that overshoot off.
 */
import type { Bounds } from "./bounds";
import { KINK, type Mesh, ON_GRID, PINNED, TWIN_GAP } from "./mesh";

/** A kink is round once it has diffused over this share of the two cells beside it. */
const ROUNDED = 0.6;

function isRoundedBy({ parity }: Mesh, node: number, variance: number): boolean {
  const width = (ROUNDED * (parity[node + 1] - parity[node - 1])) / parity[node];
  return node === 1 || width * width < variance;
}

function areTwins({ parity }: Mesh, node: number): boolean {
  return parity[node + 1] - parity[node] < 3 * TWIN_GAP * parity[node];
}

/** Readies a mesh for stepping through `variance`. */
export function foldKinks(mesh: Mesh, variance: number, bounds: Bounds | undefined): void {
  const { flags } = mesh;
  for (let node = 1; node < mesh.count - 2; node++) {
    if (flags[node] === ON_GRID) continue;
    if (areTwins(mesh, node)) {
      while (areTwins(mesh, node)) mergeTwins(mesh, node);
    } else if (flags[node] === KINK && isRoundedBy(mesh, node, variance) && isClearOf(bounds, mesh, node)) {
      // The centroid of the triangle that a sharp kink makes with its chord.
      fold(mesh, node, (1 + positionOf(mesh, node)) / 3);
      node--;
    }
  }
}

/** After stepping through `variance`, forgets the kinks that are round. Pinned nodes stay for the next date. */
export function retireKinks(mesh: Mesh, variance: number, keepNodes: boolean): void {
  const { flags } = mesh;
  for (let node = 1; node < mesh.count - 2; node++) {
    if (flags[node] === ON_GRID) continue;
    if ((flags[node] & PINNED) !== 0) flags[node] &= ~PINNED;
    else if (isRoundedBy(mesh, node, variance)) {
      flags[node] &= ~KINK;
      if (flags[node] === 0 && !keepNodes) fold(mesh, node, positionOf(mesh, node--));
    }
  }
}

/** Makes one node of the twins at a jump, with the mean of the two sides. */
function mergeTwins(mesh: Mesh, node: number): void {
  const { parity, value, cash, flags } = mesh;
  const twin = node + 1;
  const share = (parity[twin + 1] - parity[node]) / (parity[twin + 1] - parity[node - 1]);
  value[node] += share * (value[twin] - value[node]);
  cash[node] += share * (cash[twin] - cash[node]);
  if ((flags[twin] & PINNED) !== 0) parity[node] = parity[twin];
  flags[node] |= flags[twin];
  mesh.remove(twin);
}

function positionOf({ parity }: Mesh, node: number): number {
  return (parity[node] - parity[node - 1]) / (parity[node + 1] - parity[node - 1]);
}

function heightAboveChord(mesh: Mesh, values: Float64Array, node: number): number {
  return values[node] - values[node - 1] - positionOf(mesh, node) * (values[node + 1] - values[node - 1]);
}

function isClearOf(bounds: Bounds | undefined, mesh: Mesh, node: number): boolean {
  if (!bounds) return true;
  const { parity, value } = mesh;
  const height = Math.abs(heightAboveChord(mesh, value, node));
  for (let beside = node - 1; beside <= node + 1; beside += 2) {
    if (value[beside] - height <= bounds.floorAt(parity[beside])) return false;
    if (value[beside] + height >= bounds.ceilingAt(parity[beside])) return false;
  }
  return true;
}

/** Takes a node out and gives its area above the chord to its neighbours, `upperShare` of it to the upper one. */
function fold(mesh: Mesh, node: number, upperShare: number): void {
  shareArea(mesh, mesh.value, node, upperShare);
  if (mesh.splitsCash) shareArea(mesh, mesh.cash, node, upperShare);
  mesh.remove(node);
}

function shareArea(mesh: Mesh, values: Float64Array, node: number, upperShare: number): void {
  const { parity } = mesh;
  const doubleArea = (parity[node + 1] - parity[node - 1]) * heightAboveChord(mesh, values, node);
  // The node at 0 never diffuses, so it could not pass a gain on.
  if (node > 1) values[node - 1] += (doubleArea * (1 - upperShare)) / (parity[node + 1] - parity[node - 2]);
  values[node + 1] += (doubleArea * upperShare) / (parity[node + 2] - parity[node - 1]);
}
