import { KINK, Mesh, ON_GRID } from "./mesh";
import type { DividendEvent } from "./timeline";

/** An empty mesh on the grid nodes of `mesh`, each divided by `factor`. */
export function gridOf(mesh: Mesh, factor: number): Mesh {
  const grid = Mesh.empty(mesh.splitsCash);
  for (let node = 0; node < mesh.count; node++) {
    if ((mesh.flags[node] & ON_GRID) !== 0) grid.push(mesh.parity[node] / factor, ON_GRID);
  }
  return grid;
}

/**
 * The value just before an ex-date, from the value `after` it, which is used up. The grid drops by `gridFactor`
 * along with the stock, so a proportional dividend only relabels the nodes.
 */
export function payDividend(after: Mesh, { fraction, cash }: DividendEvent, level: number, gridFactor: number): Mesh {
  const kept = 1 - fraction;
  if (cash === 0) {
    after.scale(1 / kept);
    return after;
  }
  const drop = cash / level;
  const before = gridOf(after, gridFactor);
  before.addKink(drop / kept);
  for (let node = 0; node < after.count; node++) {
    if ((after.flags[node] & KINK) !== 0) before.addKink((after.parity[node] + drop) / kept);
  }
  const { parity, value, count } = before;
  for (let node = 0; node < count; node++) {
    value[node] = after.at(Math.max(0, kept * parity[node] - drop));
    before.cash[node] = after.cashFound;
  }
  after.release();
  return before;
}
