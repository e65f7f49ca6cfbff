/** A reset as a jump condition: V(y, k) before it is V(y k / k', k') after it, for the new conversion price k'. */
import { AverageJump } from "./averageJump";
import type { Layers } from "./layers";
import { type Band, KINK, Mesh, TWIN_GAP } from "./mesh";
import type { ResetEvent } from "./timeline";

/** Stands in for a parity of 0, which a reset without a floor would divide by. */
export const LEAST_PARITY = 1e-9;

/** The latest, since every layer before a reset shares the terms that its average adds. */
let average: AverageJump | undefined;

export function lowestLevel(reset: ResetEvent, level: number): number {
  return Math.min(reset.cap * level, Math.max(reset.floorLevel, reset.floorRatio * level));
}

/** `stock` is the stock price over today's conversion price. */
export function levelAfter(reset: ResetEvent, level: number, stock: number): number {
  return Math.min(reset.cap * level, Math.max(lowestLevel(reset, level), reset.offset + reset.multiplier * stock));
}

/** Between these two parities the new price follows the stock. */
export function freeRange(reset: ResetEvent, level: number): [number, number] {
  const parityAt = (next: number): number => (100 * (next - reset.offset)) / (reset.multiplier * level);
  return [parityAt(lowestLevel(reset, level)), parityAt(reset.cap * level)];
}

/** Whether it is on an average that has closes to come. */
export function isAveraged({ averaging, earlier }: ResetEvent): boolean {
  return averaging !== undefined || earlier !== undefined;
}

/** A mean parity at a reset's earlier times, and the nodes that the stock can reach beside it. */
export interface MeanSample extends Band {
  readonly mean: number;
}

/** What is left of a reset at the conversion price `level`, once the mean at its earlier times is known. */
export function givenEarlier(reset: ResetEvent, sample: MeanSample | undefined, level: number): ResetEvent {
  const { earlier, offset, multiplier } = reset;
  if (!earlier || !sample) return reset;
  const mean = (sample.mean * level) / 100;
  const known = earlier.reduce((sum, part) => sum + part.multiplier, 0);
  return { ...reset, offset: offset + known * mean, multiplier: Math.max(0, multiplier - known) };
}

/** The time by which the stock has the variance of what a reset is on. */
export function timeOfLikeVariance({ time, multiplier, earlier = [] }: ResetEvent): number {
  let [like, previous, toCome] = [0, 0, 1];
  for (const part of earlier) {
    like += toCome * toCome * (part.time - previous);
    previous = part.time;
    toCome -= part.multiplier / multiplier;
  }
  return like + toCome * toCome * (time - previous);
}

/** Whether the jump depends on the conversion price, and not on parity alone. */
export function dependsOnLevel(reset: ResetEvent): boolean {
  return reset.floorLevel > 0 || reset.offset > 0;
}

/** The value just before the reset, at the conversion price `level`. The grid rises by `gridFactor` across it. */
export function jumpBack(after: Layers, reset: ResetEvent, level: number, gridFactor: number, band?: Band): Mesh {
  const { offset, multiplier, averaging } = reset;
  const source = after.meshes[0];
  const before = Mesh.empty(source.splitsCash).takeGrid(source, 1 / gridFactor, band);
  const lowest = lowestLevel(reset, level);
  const highest = reset.cap * level;
  const [freeFrom, freeTo] = freeRange(reset, level);
  for (const edge of lowest < highest ? [freeFrom, freeTo] : []) {
    before.addKink(averaging ? edge * (1 + TWIN_GAP / 2) : edge);
    if (averaging) before.addKink(edge * (1 - TWIN_GAP / 2));
  }
  if (multiplier === 0) copyKinks(after, before, levelAfter(reset, level, 0), level, 0, Infinity);
  else {
    copyKinks(after, before, lowest, level, 0, freeFrom);
    copyKinks(after, before, highest, level, freeTo, Infinity);
    if (offset > 0) copyFreeKinks(after, before, reset, level, freeFrom, freeTo);
  }

  const { parity, value, cash, count } = before;
  const nextAt = (y: number): number => levelAfter(reset, level, (y * level) / 100);
  if (after.meshes.length === 1) {
    // Parity moves by a constant factor where the floor or the cap holds.
    const [atFloor, atCap] = [level / lowest, level / highest];
    for (let node = 0; node < count; node++) {
      const y = node > 0 ? parity[node] : LEAST_PARITY;
      value[node] = y * (y <= freeFrom ? atFloor : y >= freeTo ? atCap : level / nextAt(y));
    }
    source.sample(value, cash, count);
  } else {
    for (let node = 0; node < count; node++) {
      const y = node > 0 ? parity[node] : LEAST_PARITY;
      const next = Math.min(highest, Math.max(lowest, offset + (multiplier * y * level) / 100));
      value[node] = after.at(y * (level / next), next);
      cash[node] = after.cashFound;
    }
  }
  if (!averaging) return before;

  if (average?.after !== after) average = new AverageJump(after, reset, averaging);
  if (lowest < highest) average.mend(before, level, freeFrom, freeTo);
  for (let node = 1; node < count && averaging.onDefault; node++)
    value[node] += average.changeOnDefault(parity[node], (parity[node] * level) / nextAt(parity[node]));
  for (let node = 1; node < count && averaging.lastChance; node++) {
    const y = parity[node];
    average.giveLastChance(before, node, (y * level) / nextAt(y), nextAt(y), y > freeFrom && y < freeTo);
  }
  return before;
}

/** Gives `before` the kinks that the value has at the conversion price `next`, where they land from `from` to `to`. */
function copyKinks(after: Layers, before: Mesh, next: number, level: number, from: number, to: number): void {
  if (!(next > 0 && next < Infinity)) return;
  const { parity, flags, count } = after.nearest(next);
  for (let node = 0; node < count; node++) {
    if ((flags[node] & KINK) === 0) continue;
    const y = (parity[node] * next) / level;
    if (y > from && y < to) before.addKink(y);
  }
}

/** Where the new price follows the stock only in part, parity still moves, and passes the kinks on its way. */
function copyFreeKinks(after: Layers, before: Mesh, reset: ResetEvent, level: number, from: number, to: number): void {
  const { parity, flags, count } = after.nearest(level);
  for (let node = 0; node < count; node++) {
    const y = (parity[node] * reset.offset) / (level * (1 - (reset.multiplier * parity[node]) / 100));
    if ((flags[node] & KINK) !== 0 && y > Math.max(from, 0) && y < to) before.addKink(y);
  }
}
