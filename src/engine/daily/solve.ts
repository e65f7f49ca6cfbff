/** Solves a timeline close by close, with each count and the mean so far as further states. */
import type { Effort } from "../gridSeries";
import { KINK, Mesh } from "../mesh";
import { type Reading, readMesh } from "../reading";
import type { OpenRights, Rights } from "../rights";
import { scheduleOf } from "../schedule";
import { useTodaysRights } from "../today";
import { type Barrier, barriersOf, paidAt } from "./barrier";
import { openWith } from "./occasion";
import type { Plan } from "./plan";
import { DailyRollBack } from "./rollBack";
import type { Sheet } from "./sheet";

/** `parities` must be on the same side of every counted trigger as the timeline's own. */
export function solveDaily(plan: Plan, parities: readonly number[]): { readings: Reading[]; effort: Effort } {
  const { stops, coarse, fine } = plan;
  const { phase, openAfter } = stops[0];
  const history = phase.historyAt(plan.timeline.parity);
  const held = phase.held[history];
  const roll = new DailyRollBack(plan);
  const sheet = roll.toToday();
  const withTodays = (open: OpenRights): OpenRights => openWith(open, phase.counters, held);
  const { calls, puts } = withTodays({ ...plan.timeline, conversion: true });
  const timeline = { ...plan.timeline, calls, puts };
  const schedule = scheduleOf(timeline);
  const open = withTodays(openAfter);
  const rights = roll.rights.select(open, 1, 0, "after");
  const taken = barriersOf(open, rights).filter(({ parity }) => roll.touches.wasTaken(held, parity, fine));
  const mesh = meshOf(sheet, history, taken, rights);
  const readings = parities.map((parity) =>
    useTodaysRights(timeline, schedule, readMesh(mesh, { timeline, schedule }, rights, parity), parity),
  );
  mesh.release();
  roll.release();
  return {
    readings,
    effort: { nodes: coarse.count, steps: stops.length - 1, layers: roll.mostLayers, work: roll.work },
  };
}

/** One history's values, with a kink on each of the barriers that they rest on. */
function meshOf({ bands, parts }: Sheet, history: number, barriers: readonly Barrier[], rights: Rights): Mesh {
  const [first, last, at] = [bands.first[history], bands.last[history], bands.offset[history]];
  const mesh = Mesh.empty(parts.length > 1);
  mesh.clear(last - first + 1);
  mesh.parity.set(bands.lattice.parity.subarray(first, last + 1));
  for (const [i, values] of parts.entries()) [mesh.value, mesh.cash][i].set(values.subarray(at + first, at + last + 1));
  for (const barrier of barriers) {
    const position = bands.lattice.positionOf(barrier.parity);
    if (position < first + 2 || position > last - 2) continue;
    // A node that crowds the kink would turn its small error into a large one in gamma.
    const nearest = mesh.locate(bands.lattice.parity[Math.round(position)]);
    if ((mesh.flags[nearest] & KINK) === 0) mesh.remove(nearest);
    const [value, cash] = paidAt(barrier, rights);
    mesh.setKink(barrier.parity, value, cash);
  }
  return mesh;
}
