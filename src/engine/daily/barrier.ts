/**
 * A right that can be used on a touch between two steps. The values past its level are replaced by the mirror image
 * of those before it, so that a free step prices the touch. Its owner takes the better of that and waiting.
 */
import { cashOnBound } from "../bounds";
import { interpolate, TWIN_GAP } from "../mesh";
import type { OpenRights, Rights } from "../rights";
import { triggersOf } from "./limits";
import type { Move } from "./move";
import type { Parts } from "./sheet";
import { MOVE_REACH } from "./stencils";

/** A touch reads this many nodes on its own side. */
export const BARRIER_REACH = 2 * MOVE_REACH;
/** In nodes. One that is nearer the barrier than this would make the polynomial through both erratic. */
const CROWDED = 0.3;

export interface Barrier {
  readonly parity: number;
  /** 1 for a call and -1 for a put. */
  readonly sign: 1 | -1;
}

/** The triggers, and the corners of the called value. `rights` must stand at the time wanted. */
export function barriersOf({ calls, puts }: OpenRights, rights: Rights): Barrier[] {
  const lowest = Math.min(...calls.map(({ trigger }) => trigger));
  const levels = [
    ...triggersOf(calls),
    ...[...rights.movingKinks, ...rights.tableKinks].filter((kink) => kink > lowest),
  ];
  return [
    ...levels.map((parity) => ({ parity, sign: 1 as const })),
    ...triggersOf(puts).map((trigger) => ({ parity: trigger * (1 - TWIN_GAP), sign: -1 as const })),
  ];
}

/** What a touch pays, and its cash part. */
export function paidAt({ parity, sign }: Barrier, rights: Rights): number[] {
  const floor = rights.floorAt(parity);
  const value = sign > 0 ? Math.max(floor, rights.ceilingAt(parity)) : floor;
  return [value, cashOnBound(value, floor, parity, rights.converts)];
}

const distances = new Float64Array(BARRIER_REACH + 1);
const inside = new Float64Array(BARRIER_REACH + 1);
const mirrored = [0, 1].map(() => new Float64Array(BARRIER_REACH + MOVE_REACH));

/** A barrier over one step, as the stock meets it on its way up (`heading` 1) or down. */
export class Touch {
  /** Whether its owner has been found to use it. */
  isTaken = false;
  /** The last node before the barrier, and its distance from it. */
  private readonly node: number;
  private readonly gap: number;
  /** For each part, the bend at the barrier that makes the step end there at what a touch pays. */
  private readonly bends: number[];

  constructor(
    readonly barrier: Barrier,
    private readonly heading: 1 | -1,
    position: number,
    private readonly paidLater: readonly number[],
    paidEarlier: readonly number[],
    private readonly move: Move,
  ) {
    this.node = (heading > 0 ? Math.ceil(position) - 1 : Math.floor(position) + 1) | 0;
    this.gap = heading * (position - this.node);
    this.bends = paidEarlier.map((paid, part) => (2 * (paid / move.discount - paidLater[part])) / move.variance);
  }

  /** `rows` are the values at the step's end, and `stepped` those at its start, which lie `at` further on. */
  apply(rows: Parts, stepped: Parts, at: number, first: number, last: number): void {
    const { barrier, heading, node, move } = this;
    if (node < first || node > last) return;
    for (let part = 0; part < stepped.length; part++) this.mirror(rows[part], part, mirrored[part]);
    for (let back = 0; back < MOVE_REACH; back++) {
      const own = node - heading * back;
      if (own < first || own > last) break;
      for (let part = 0; part < stepped.length; part++) {
        let sum = 0;
        for (let tap = -MOVE_REACH; tap <= MOVE_REACH; tap++)
          sum += move.weights[MOVE_REACH + heading * tap] * mirrored[part][BARRIER_REACH - 1 - back + tap];
        if (part === 0 && barrier.sign * (sum - stepped[0][at + own]) >= 0) break;
        this.isTaken ||= back === 0;
        stepped[part][at + own] = sum;
      }
    }
  }

  /** Writes the nodes up to the barrier, going toward it, and then their images. */
  private mirror(row: Float64Array, part: number, line: Float64Array): void {
    const { heading, node, gap, move } = this;
    const paid = this.paidLater[part];
    const skipped = gap < CROWDED ? 1 : 0;
    const known = BARRIER_REACH - skipped;
    distances[0] = inside[0] = 0;
    for (let back = 0; back < BARRIER_REACH; back++) {
      line[BARRIER_REACH - 1 - back] = row[node - heading * back];
      if (back < skipped) continue;
      distances[1 + back - skipped] = gap + back;
      inside[1 + back - skipped] = row[node - heading * back] - paid;
    }
    for (let past = 1; past <= MOVE_REACH; past++) {
      const distance = past - gap;
      const from = Math.max(0, Math.min(Math.floor(distance - distances[1]), known - 3));
      const image = interpolate(distances, inside, from, from + 3, distance);
      const tilt = Math.exp((-2 * heading * move.mean * distance) / move.variance);
      line[BARRIER_REACH - 1 + past] = paid - tilt * image + this.bends[part] * distance * distance;
    }
  }
}
