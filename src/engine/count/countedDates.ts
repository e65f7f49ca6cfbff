/**
 * A right that is open on one date, and needs a count, is a jump condition at the first close that counts. The value
 * there moves toward that with the right sure to be open, by the chance that the count will be held.
 */
import type { Branch } from "../branch";
import { interpolate, type Mesh, ON_GRID, TWIN_GAP } from "../mesh";
import type { OpenRights } from "../rights";
import { type CountedDate, type CountLevel, INSTANT, type Timeline } from "../timeline";

interface Pending {
  readonly date: CountedDate;
  /** The value if the count is sure to be held. */
  readonly sure: Branch;
}

export class CountedDates {
  /** Those whose own day has been passed, going back, and whose first close has not. */
  pending: Pending[] = [];

  constructor(
    private readonly timeline: Timeline,
    private readonly main: Branch,
  ) {}

  /** The main branch must have used `open`, the date's own rights, and not yet have crossed it. `lifted` is solved beside it. */
  meet(time: number, open: OpenRights, lifted?: Branch): void {
    const { main } = this;
    for (const date of this.timeline.countedDates) {
      const { right, sign } = date;
      if (Math.abs(right.from - time) > INSTANT) continue;
      const sure = main.copy();
      const [calls, puts] = sign > 0 ? [[...open.calls, right], open.puts] : [open.calls, [...open.puts, right]];
      sure.useOwnRights({ conversion: open.conversion, calls, puts }, time);
      this.pending.push({ date, sure });
    }
    if (this.pending.length === 0) return;
    this.pending = this.pending.filter(({ date, sure }) => {
      if (date.firstClose < time - INSTANT) return true;
      for (const { layers } of lifted ? [main, lifted] : [main]) {
        layers.alignWith(sure.layers);
        for (const [i, mesh] of layers.meshes.entries()) mixIn(mesh, sure.layers.meshes[i], date);
      }
      sure.release();
      return false;
    });
  }

  release(): void {
    for (const { sure } of this.pending) sure.release();
  }
}

function mixIn(mesh: Mesh, sure: Mesh, date: CountedDate): void {
  const { levels, sign } = date;
  const fromMoves = worthOfMoves(mesh, sure, date);
  for (let node = 0; node < sure.count; node++) {
    const y = sure.parity[node];
    if (sure.flags[node] !== ON_GRID && sign * (y - levels[0].parity) > 0) mesh.addKink(y);
  }
  for (const { parity } of levels) {
    mesh.addKink(parity * (1 - TWIN_GAP));
    mesh.addKink(parity);
  }
  const { parity, value, cash, count, splitsCash } = mesh;
  for (let i = 0, passed = 0; i < count; i++) {
    const node = sign > 0 ? i : count - 1 - i;
    const y = parity[node];
    while (passed < levels.length && sign * (y - levels[passed].parity * (1 - TWIN_GAP / 2)) > 0) passed++;
    if (passed === 0) continue;
    const level = levels[passed - 1];
    // On the chord, like the nodes that were added.
    const cell = sure.locate(y);
    value[node] += level.chance * (interpolate(sure.parity, sure.value, cell, cell + 1, y) - value[node]);
    if (splitsCash) cash[node] += level.chance * (interpolate(sure.parity, sure.cash, cell, cell + 1, y) - cash[node]);
    if (passed < levels.length) value[node] += fromMoves(level, y);
  }
}

/** What a level's moves add at a parity, from the slope and the bend of the sure right's gain. That is fitted by a quartic. */
function worthOfMoves(
  mesh: Mesh,
  sure: Mesh,
  { centre, deviation }: CountedDate,
): (level: CountLevel, parity: number) => number {
  if (deviation === 0) return () => 0;
  const [lowest, low, middle, high, highest] = [-2, -1, 0, 1, 2].map((side) => {
    const parity = centre * Math.exp(side * deviation);
    return sure.at(parity) - mesh.at(parity);
  });
  const third = (highest - lowest) / 2 - (high - low);
  const fourth = highest + lowest - 4 * (high + low) + 6 * middle;
  const first = (high - low) / 2 - third / 6;
  const second = high + low - 2 * middle - fourth / 12;
  return ({ move, spread }, parity) => {
    const x = Math.log(parity / centre) / deviation;
    const slope = first + x * (second + x * (third / 2 + (x * fourth) / 6));
    const bend = second + x * (third + (x * fourth) / 2);
    return (move * slope + (spread * bend) / deviation) / deviation;
  };
}
