/** The bounds that the open rights put on each node. */
import { cashOnBound } from "../bounds";
import { TWIN_GAP } from "../mesh";
import type { OpenRights, Rights } from "../rights";
import type { Lattice } from "./lattice";
import type { Parts } from "./sheet";
import type { DailyWindow } from "./timeline";

/** The parities at which a right begins or ends. */
export function triggersOf(windows: readonly DailyWindow[]): number[] {
  return windows.map(({ trigger }) => trigger).filter((trigger) => trigger > 0 && trigger < Infinity);
}

/** A node whose cell a trigger cuts: the bounds across the trigger hold for `share` of it. */
interface Straddle {
  readonly node: number;
  readonly share: number;
  readonly floor: number;
  readonly ceiling: number;
}

export class Limits {
  readonly floor: Float64Array;
  readonly ceiling: Float64Array;
  private readonly gains: Float64Array;
  private straddles: Straddle[] = [];
  private converts = false;
  private sharesCells = false;
  private parity: Float64Array;

  constructor(size: number) {
    [this.floor, this.ceiling, this.gains, this.parity] = [0, 1, 2, 3].map(() => new Float64Array(size));
  }

  /** `rights` must stand at the time wanted. */
  fill(rights: Rights, open: OpenRights, { lattice, from, to, sharesCells }: Extent): void {
    const { floor, ceiling } = this;
    const parity = (this.parity = lattice.parity);
    const nodes = { parity: parity.subarray(from), count: to - from + 1 };
    const forced = from + 1 + rights.fill(nodes, 1, floor.subarray(from), ceiling.subarray(from));
    for (let node = forced; node <= to; node++) floor[node] = ceiling[node] = parity[node];
    this.converts = open.conversion;
    this.sharesCells = sharesCells;
    // Inside a window the value meets its bound at a trigger, but on a single date it jumps there.
    const dates = sharesCells ? [...open.calls, ...open.puts].filter((right) => right.to <= right.from) : [];
    this.straddles = triggersOf(dates).map((trigger) => {
      const position = lattice.positionOf(trigger);
      const node = Math.round(position);
      const across = parity[node] < trigger * (1 - TWIN_GAP) ? trigger : trigger * (1 - 2 * TWIN_GAP);
      return {
        node,
        share: 0.5 - Math.abs(position - node),
        floor: rights.floorAt(across),
        ceiling: rights.ceilingAt(across),
      };
    });
  }

  /** V = max(floor, min(V, ceiling)) on the nodes from `from` to `to`, which lie `at` further on in `parts`. */
  apply(parts: Parts, at: number, from: number, to: number): void {
    const { floor, ceiling } = this;
    const values = parts[0];
    const across = this.straddles.length > 0 ? this.acrossTriggers(parts, at, from, to) : undefined;
    if (parts.length > 1) this.settleCash(values, parts[1], at, from, to);
    for (let node = from; node <= to; node++) {
      const value = values[at + node];
      if (value < floor[node]) values[at + node] = floor[node];
      else if (value > ceiling[node]) values[at + node] = ceiling[node];
    }
    if (!across) return;
    for (const { index, share, worth } of across)
      for (const [i, part] of parts.entries()) part[index] += share * (worth[i] - part[index]);
  }

  private acrossTriggers(
    parts: Parts,
    at: number,
    from: number,
    to: number,
  ): { index: number; share: number; worth: number[] }[] {
    return this.straddles
      .filter(({ node }) => node >= from && node <= to)
      .map(({ node, share, floor, ceiling }) => {
        const [held, cash] = parts.map((part) => part[at + node]);
        const value = Math.max(floor, Math.min(held, ceiling));
        const worth = [value, value === held ? cash : cashOnBound(value, floor, this.parity[node], this.converts)];
        return { index: at + node, share, worth };
      });
  }

  /** The cash part jumps where a bound takes over. */
  private settleCash(values: Float64Array, cash: Float64Array, at: number, from: number, to: number): void {
    const { floor, ceiling, gains, parity, converts, sharesCells } = this;
    for (let node = from; node <= to; node++)
      gains[node] = Math.max(floor[node] - values[at + node], values[at + node] - ceiling[node]);
    for (let node = from; node <= to; node++) {
      const gain = gains[node];
      let share = gain > 0 ? 1 : 0;
      if (sharesCells && node > from && node < to) {
        const [below, above] = [gains[node - 1], gains[node + 1]];
        const slope = Math.min(Math.abs(gain - below), Math.abs(above - gain));
        if (below * above < 0 && slope > 2 * Math.abs(gain)) share = 0.5 + gain / slope;
      }
      if (share === 0) continue;
      const bound = gain === floor[node] - values[at + node] ? floor[node] : ceiling[node];
      cash[at + node] += share * (cashOnBound(bound, floor[node], parity[node], converts) - cash[at + node]);
    }
  }
}

/** The nodes to bound. */
export interface Extent {
  readonly lattice: Lattice;
  readonly from: number;
  readonly to: number;
  /** Whether a jump that a bound leaves inside a cell is shared out by where it falls, as it must be on a date. */
  readonly sharesCells: boolean;
}
