import { KINK, Mesh } from "./mesh";
import type { DividendEvent } from "./timeline";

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
  const before = Mesh.empty(after.splitsCash).takeGrid(after, 1 / gridFactor);
  before.addKink(drop / kept);
  for (let node = 0; node < after.count; node++) {
    if ((after.flags[node] & KINK) !== 0) before.addKink((after.parity[node] + drop) / kept);
  }
  const { parity, value, count } = before;
  for (let node = 0; node < count; node++) value[node] = Math.max(0, kept * parity[node] - drop);
  after.sample(value, before.cash, count);
  after.release();
  return before;
}
