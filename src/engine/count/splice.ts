/** Joins two meshes on the same grid at a node that both have. */
import { KINK, type Mesh, TWIN_GAP } from "../mesh";

/** Gives `target` the nodes of `source` from `parity` on, with a jump there. */
export function spliceAbove(target: Mesh, source: Mesh, parity: number): void {
  if (parity <= 0) return target.replaceFrom(0, source, 0);
  if (source.addKink(parity) < 0) return;
  const below = target.addKink(parity * (1 - TWIN_GAP));
  if (below >= 0) target.replaceFrom(below + 1, source, source.locate(parity));
}

/** Gives `target` the nodes of `source` from `parity` on, where both have one. If it `keepsLevel`, it takes only their shape. */
export function continueAbove(target: Mesh, source: Mesh, parity: number, keepsLevel: boolean): void {
  const [node, from] = [target.locate(parity), source.locate(parity)];
  const [rise, cashRise] = [target.value[node] - source.value[from], target.cash[node] - source.cash[from]];
  target.replaceFrom(node, source, from);
  target.flags[node] |= KINK;
  for (let i = node; keepsLevel && i < target.count; i++) {
    target.value[i] += rise;
    target.cash[i] += cashRise;
  }
}

/** Gives `target` the nodes of `source` below `parity`, at which both have a node. */
export function spliceBelow(target: Mesh, source: Mesh, parity: number): void {
  const [from, node] = [source.locate(parity), target.locate(parity)];
  const jumps = Math.abs(source.value[from] - target.value[node]) > 1e-9;
  target.replaceBelow(node, source, from);
  if (!jumps) return;
  const twin = target.addKink(parity * (1 - TWIN_GAP));
  target.value[twin] = source.value[from];
  target.cash[twin] = source.cash[from];
}
