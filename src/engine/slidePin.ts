import { interpolate, type Mesh, ON_GRID, PINNED } from "./mesh";
import type { Sweep } from "./sweep";

/** A pin stays this far, relatively, from any other node. */
export const CLEARANCE = 1e-8;

/**
 * Moves the pinned node at the parity `from` to `target`, past any nodes in between, and returns where it now is.
 * The call barrier rises with accrued interest, and this keeps a node exactly on it at every stage.
 */
export function slidePin(
  mesh: Mesh,
  sweep: Sweep,
  staged: Float64Array,
  stagedCash: Float64Array,
  from: number,
  target: number,
): number {
  const { parity, flags, count } = mesh;
  if (from === target || !(target > 0 && target < parity[count - 2])) return from;
  const start = mesh.locate(from);
  if (parity[start] !== from || (flags[start] & PINNED) === 0 || (flags[start] & ON_GRID) !== 0) return from;

  const cell = mesh.locate(target);
  let to = target;
  if (cell !== start) to = Math.max(to, parity[cell] * (1 + CLEARANCE));
  if (cell + 1 !== start) to = Math.min(to, parity[cell + 1] * (1 - CLEARANCE));
  // Between two nodes that leave it no room, either serves as well.
  const lowest = parity[cell] * (cell === start ? 1 : 1 + CLEARANCE / 4);
  if (!(to >= lowest && to < parity[cell + 1])) return from;
  const value = interpolate(parity, mesh.value, cell, cell + 1, to);
  const stagedValue = interpolate(parity, staged, cell, cell + 1, to);
  const cash = mesh.splitsCash ? interpolate(parity, mesh.cash, cell, cell + 1, to) : 0;
  const stagedCashValue = mesh.splitsCash ? interpolate(parity, stagedCash, cell, cell + 1, to) : 0;
  const contact = sweep.contact[start];

  const end = cell < start ? cell + 1 : cell;
  for (let node = start, step = end < start ? -1 : 1; node !== end; node += step) {
    mesh.take(node, mesh, node + step);
    staged[node] = staged[node + step];
    stagedCash[node] = stagedCash[node + step];
    sweep.contact[node] = sweep.contact[node + step];
  }
  parity[end] = to;
  flags[end] = PINNED;
  mesh.value[end] = value;
  mesh.cash[end] = cash;
  staged[end] = stagedValue;
  stagedCash[end] = stagedCashValue;
  sweep.contact[end] = contact;
  sweep.measure(mesh, Math.min(start, end) - 1, Math.max(start, end) + 1);
  return to;
}
