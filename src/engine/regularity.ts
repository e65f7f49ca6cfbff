import type { Schedule } from "./schedule";
import type { Timeline } from "./timeline";

/** How closely a contract's error follows the square of the grid's spacing, which is what extrapolation removes. */
export interface Regularity {
  /** The rougher extrapolation may be off by this many tolerances, since the finer one is that much better. */
  readonly allowance: number;
  /** Divides the spacing of the nodes. */
  readonly crowding: number;
}

const WITHOUT_BOUNDARIES: Regularity = { allowance: 14, crowding: 1 };
const WITH_PLAIN_CALLS: Regularity = { allowance: 3, crowding: 1 };
const WITH_A_HELD_COUNT: Regularity = { allowance: 1, crowding: 1 };
const WITH_FREE_BOUNDARIES: Regularity = { allowance: 1, crowding: 1.25 };

/** A boundary that is free to wander between the nodes leaves an error that no extrapolation quite removes. */
export function regularityOf({ makeWhole, meetings }: Timeline, { spans }: Schedule): Regularity {
  if (meetings.length > 0) return WITH_A_HELD_COUNT;
  let regularity = WITHOUT_BOUNDARIES;
  for (const { bounded, open } of spans) {
    if (!bounded) continue;
    if (open.calls.length === 0 || open.puts.length > 0 || makeWhole) return WITH_FREE_BOUNDARIES;
    regularity = WITH_PLAIN_CALLS;
  }
  return regularity;
}
