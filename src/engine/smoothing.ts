import { KINK, type Mesh, ON_GRID, PINNED, TWIN_GAP } from "./mesh";

const KEPT = ON_GRID | PINNED;

/**
 * Takes out every node that is neither on the grid nor pinned, and shares what it held between its neighbours.
 * A kink or a jump then causes the same error wherever in a cell it fell, which is what extrapolation needs.
 */
export function smoothOntoGrid(mesh: Mesh): void {
  const { flags, count } = mesh;
  shareOut(mesh, mesh.value);
  if (mesh.splitsCash) shareOut(mesh, mesh.cash);
  let kept = 0;
  for (let node = 0; node < count; node++) {
    if ((flags[node] & KEPT) === 0) continue;
    if (kept < node) mesh.take(kept, mesh, node);
    flags[kept++] &= ~KINK;
  }
  mesh.count = kept;
}

/** Gives the kept nodes of each cell the area between their chord and the nodes inside, by linear weights. */
function shareOut(mesh: Mesh, values: Float64Array): void {
  const { parity, flags, count } = mesh;
  // A node's gain from the cell below waits, so that it does not tilt the chord of the cell above.
  let waitingNode = 0;
  let waitingGain = 0;
  for (let left = 0; left < count - 1; left++) {
    if ((flags[left + 1] & KEPT) !== 0) continue;
    const right = nextKept(mesh, left, 1);
    const width = parity[right] - parity[left];
    // At a pinned jump the chord ends on the twin, and the pin takes the mean of its two sides.
    const from = isPinnedJump(mesh, left, left + 1) ? left + 1 : left;
    const to = isPinnedJump(mesh, right, right - 1) ? right - 1 : right;
    const slope = (values[to] - values[from]) / width;
    let area = 0;
    let moment = 0;
    for (let node = from, position = 0, excess = 0; node < to; node++) {
      const offset = parity[node + 1] - parity[left];
      const nextPosition = offset / width;
      const nextExcess = node + 1 === to ? 0 : values[node + 1] - values[from] - slope * offset;
      const length = parity[node + 1] - parity[node];
      area += (length * (excess + nextExcess)) / 2;
      moment += (length * (excess * (2 * position + nextPosition) + nextExcess * (position + 2 * nextPosition))) / 6;
      position = nextPosition;
      excess = nextExcess;
    }
    const leftArea = area - moment + ((values[from] - values[left]) * width) / 2;
    const rightArea = moment + ((values[to] - values[right]) * width) / 2;
    values[waitingNode] += waitingGain;
    // The node at 0 never diffuses, so it could not pass a gain on.
    if (left > 0) values[left] += (2 * leftArea) / (parity[right] - parity[nextKept(mesh, left, -1)]);
    waitingNode = right;
    waitingGain = (2 * rightArea) / (parity[nextKept(mesh, right, 1)] - parity[left]);
    left = right - 1;
  }
  values[waitingNode] += waitingGain;
}

/** Both ends of a mesh are on the grid, and nothing is added in its top cell. */
function nextKept({ flags }: Mesh, from: number, direction: number): number {
  let node = from + direction;
  while ((flags[node] & KEPT) === 0) node += direction;
  return node;
}

function isPinnedJump({ parity, flags }: Mesh, node: number, neighbour: number): boolean {
  return (flags[node] & PINNED) !== 0 && Math.abs(parity[node] - parity[neighbour]) < 2 * TWIN_GAP * parity[node];
}
