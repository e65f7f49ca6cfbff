/** Takes a sheet back over a close, if there is one, and over the step before it. */
import { BARRIER_REACH, type Touch } from "./barrier";
import type { Moves } from "./histories";
import { coarsen, GATHER_REACH, SPLIT } from "./lattice";
import type { Limits } from "./limits";
import type { Outcome } from "./memory";
import type { Move } from "./move";
import type { LimitsOn } from "./occasion";
import type { Bands, Parts, Sheet } from "./sheet";
import { HALF_STENCIL, MOVE_REACH, STENCIL, stepWeights } from "./stencils";

/** What all the sheets of one layer have in common over a step. */
export interface Crossing {
  /** At the step's start. */
  readonly bands: Bands;
  readonly held: readonly number[];
  /** At its end: where each history leads, and the counts whose rights those have had already, if any. */
  readonly moves: Moves;
  readonly heldAfter: readonly number[] | undefined;
  /** The rights from before a close can still be used with that close all but known. */
  readonly lastChance: LimitsOn;
  readonly move: Move;
  readonly touchesOf: (held: number) => readonly Touch[];
}

/** The nodes that a step reads, beyond those that it writes, where it starts on the coarse lattice. */
export const STEP_REACH = BARRIER_REACH + HALF_STENCIL;

/** The nodes between two triggers, with their weights in a sum that stands for an integral. */
interface Zone {
  first: number;
  last: number;
  readonly weights: Float64Array;
}

export class Step {
  private readonly base: Parts;
  private readonly mixed: Parts;
  private readonly spliced: Parts;
  private readonly coarse: Parts;
  private readonly ones: Float64Array;
  private readonly zones: Zone[] = [];

  constructor(
    private readonly size: number,
    parts: number,
  ) {
    const rows = (): Parts => Array.from({ length: parts }, () => new Float64Array(size));
    [this.base, this.mixed, this.spliced, this.coarse] = [rows(), rows(), rows(), rows()];
    this.ones = new Float64Array(size).fill(1);
  }

  /** On `bands` of the fine lattice. */
  refine(sheet: Sheet, bands: Bands): Sheet {
    return sheet.refined(bands, this.base[0], this.mixed[0]);
  }

  widen(sheet: Sheet, bands: Bands): Sheet {
    return sheet.widened(bands, this.base[0]);
  }

  /** `edges` are where the triggers fall among the nodes of `after`. */
  cross(after: Sheet, edges: readonly number[], crossing: Crossing): Sheet {
    const { bands, held, move, touchesOf } = crossing;
    const before = after.on(bands);
    const { parts } = before;
    const isFiner = after.bands.lattice !== bands.lattice;
    const [split, gathers] = isFiner ? [SPLIT, GATHER_REACH] : [1, 0];
    const lowest = split * (bands.first[0] - BARRIER_REACH) - gathers;
    const highest = split * (bands.last[0] + BARRIER_REACH) + gathers;
    for (let part = 0; part < parts.length; part++) after.readBase(part, lowest, highest, this.base[part]);
    this.layZones(edges, lowest, highest);
    const rows = isFiner ? this.coarse : this.spliced;
    for (let history = 0; history < bands.count; history++) {
      const first = bands.first[history];
      const last = bands.last[history];
      if (last < first) continue;
      const at = bands.offset[history];
      const touches = touchesOf(held[history]);
      const reach = touches.length > 0 ? BARRIER_REACH : MOVE_REACH;
      const beyond = split * reach + gathers;
      this.splice(after, history, edges.length + 1, split * first - beyond, split * last + beyond, crossing);
      for (let part = 0; part < parts.length; part++) {
        if (isFiner) coarsen(this.spliced[part], rows[part], first - reach, last + reach);
        move.average(rows[part], parts[part], at, first, last);
      }
      for (let i = 0; i < touches.length; i++) touches[i].apply(rows, parts, at, first, last);
      move.addCredit(parts, bands.lattice.parity, at, first, last);
    }
    return before;
  }

  /** The value just before the close, from those of the histories that it can leave. */
  private splice(after: Sheet, history: number, zoneCount: number, from: number, to: number, crossing: Crossing): void {
    const { base, spliced, zones } = this;
    const { moves, heldAfter } = crossing;
    const held = crossing.held[history];
    for (let part = 0; part < base.length; part++) copy(base[part], spliced[part], from, to);
    for (let i = 0; i < zoneCount; i++) {
      const zone = zones[i];
      const first = from > zone.first ? from : zone.first;
      const last = to < zone.last ? to : zone.last;
      if (last < first) continue;
      const outcomes = moves[history][i];
      let limits = heldAfter ? null : crossing.lastChance.of(held);
      for (let j = 0; heldAfter && j < outcomes.length; j++)
        if (heldAfter[outcomes[j].state] !== held) limits = crossing.lastChance.of(held);
      if (limits) this.addBounded(after, outcomes, zone, first, last, limits);
      else this.add(after, outcomes, zone.weights, first, last, spliced);
    }
  }

  /** Adds to `rows` how far the outcomes are from history 0, times each node's weight. */
  private add(
    after: Sheet,
    outcomes: readonly Outcome[],
    weights: Float64Array,
    from: number,
    to: number,
    rows: Parts,
  ): void {
    const { first, last, offset } = after.bands;
    for (let i = 0; i < outcomes.length; i++) {
      const { state, chance } = outcomes[i];
      const low = first[state];
      const high = last[state];
      if (state === 0 || high < low) continue;
      const at = offset[state];
      for (let part = 0; part < rows.length; part++) {
        const row = rows[part];
        const base = this.base[part];
        const values = after.parts[part];
        let node = from;
        if (node < low) {
          const distance = chance * (values[at + low] - after.parts[part][offset[0] + low]);
          for (const end = to < low ? to : low - 1; node <= end; node++) row[node] += weights[node] * distance;
        }
        for (const end = to < high ? to : high; node <= end; node++)
          row[node] += chance * weights[node] * (values[at + node] - base[node]);
        if (node <= to) {
          const distance = chance * (values[at + high] - after.parts[part][offset[0] + high]);
          for (; node <= to; node++) row[node] += weights[node] * distance;
        }
      }
    }
  }

  private addBounded(
    after: Sheet,
    outcomes: readonly Outcome[],
    { weights }: Zone,
    from: number,
    to: number,
    limits: Limits,
  ): void {
    const { mixed } = this;
    for (let part = 0; part < mixed.length; part++) copy(this.base[part], mixed[part], from, to);
    this.add(after, outcomes, this.ones, from, to, mixed);
    limits.apply(mixed, 0, from, to);
    for (let part = 0; part < mixed.length; part++) {
      const row = this.spliced[part];
      const base = this.base[part];
      const own = mixed[part];
      for (let node = from; node <= to; node++) row[node] += weights[node] * (own[node] - base[node]);
    }
  }

  private layZones(edges: readonly number[], lowest: number, highest: number): void {
    const { zones } = this;
    while (zones.length <= edges.length) zones.push({ first: 0, last: 0, weights: new Float64Array(this.size) });
    zones[0].first = lowest;
    zones[0].weights.fill(1, lowest, highest + 1);
    for (const [i, edge] of edges.entries()) {
      const position = Math.max(lowest - STENCIL, Math.min(edge, highest + STENCIL));
      const first = Math.floor(position) - HALF_STENCIL + 1;
      const [below, above] = [zones[i], zones[i + 1]];
      above.first = Math.max(first, lowest) | 0;
      below.last = Math.min(first + STENCIL - 1, highest) | 0;
      above.weights.fill(1, above.first, highest + 1);
      const weights = stepWeights(position - Math.floor(position));
      for (let node = above.first; node <= below.last; node++) {
        above.weights[node] = weights[node - first];
        below.weights[node] -= weights[node - first];
      }
    }
    zones[edges.length].last = highest;
  }
}

/** A loop is quicker than `set` for so few nodes. */
function copy(source: Float64Array, row: Float64Array, from: number, to: number): void {
  for (let node = from; node <= to; node++) row[node] = source[node];
}
