import type { Mesh } from "./mesh";
import { poseProblem } from "./problem";
import type { Rights } from "./rights";
import { RollBack } from "./rollBack";
import type { Timeline } from "./timeline";

const FINENESS = 16;
/** Holding must be dearer than calling by less than this for the issuer to call. */
const INDIFFERENT = 1e-7;

/** The lowest parity at which the issuer calls on the first callable date, if it does. */
export function callParity(timeline: Timeline): number | undefined {
  if (timeline.calls.length === 0) return undefined;
  const first = timeline.calls.reduce((earliest, call) => (call.from < earliest.from ? call : earliest));
  // The answer does not depend on today's stock, so the grid is laid around the call instead.
  const near = Math.max(first.trigger, first.price, 1);
  const problem = poseProblem({ ...timeline, parity: near }, [near / 1.5, near * 2], { refinement: 1 });
  const index = problem.schedule.stops.findIndex(({ open }) => open.calls.length > 0);
  if (index < 0) return undefined;
  const { time, open } = problem.schedule.stops[index];
  const roll = new RollBack(problem, timeline.notice > 0 || timeline.resets.length > 1 ? FINENESS / 2 : FINENESS);
  const mesh = roll.to(index);
  const rights = roll.rights.select(open, 1, time, "on");
  rights.markKinks(mesh, false);
  // The day count can put today's call price a little above that of the moment after, which is the one that binds.
  const opensToday = time === 0 && problem.schedule.spans[0].open.calls.length > 0;
  const parity = lowestCall(mesh, opensToday ? rights.select(open, 1, time, "after") : rights);
  roll.release();
  return parity;
}

function lowestCall({ parity, value, count }: Mesh, rights: Rights): number | undefined {
  const roomAt = (node: number): number => rights.ceilingAt(parity[node]) - value[node];
  let node = 0;
  while (node < count - 1 && roomAt(node) > INDIFFERENT) node++;
  if (node === count - 1) return undefined;
  if (node < 2 || roomAt(node - 2) === Infinity) return parity[node];
  const [room, roomBelow] = [roomAt(node), roomAt(node - 1)];
  const cell = parity[node] - parity[node - 1];
  if (room < -INDIFFERENT) return parity[node] + (cell * room) / (roomBelow - room);
  // The room closes as a parabola where the issuer chooses freely, so its root is linear. At a corner this overshoots.
  const [near, far] = [Math.sqrt(roomBelow), Math.sqrt(roomAt(node - 2))];
  const reach = (near * (parity[node - 1] - parity[node - 2])) / (far - near);
  return reach > 0 && reach < cell ? parity[node - 1] + reach : parity[node];
}
