/**
 * A touch stands in for a count that the stock has been running on its way there. A stock that a reset takes there at
 * once has counted nothing, so its touches begin later. That value is solved beside the main one, and the reset takes
 * each node toward it by the size of its jump.
 */
import type { Branch } from "../branch";
import { interpolate, type Mesh } from "../mesh";
import type { Problem } from "../problem";
import { givenEarlier, levelAfter, type MeanSample } from "../resetJump";
import type { OpenRights } from "../rights";
import { INSTANT, type ResetEvent, type Restart } from "../timeline";
import { withoutCount } from "./rights";

/** In deviations of the wait: the jump at which most of it is due. It is set against grids that carry the count. */
const FULL_JUMP = 1.4;
/** The slope of the share for a small jump, for a stock whose density falls linearly to the touch: 3 √(π / 2). */
const FIRST_SLOPE = 3.76;

export class FreshCount {
  private constructor(
    readonly branch: Branch,
    private readonly reset: ResetEvent,
    private readonly restart: Restart,
  ) {}

  /** If a reset's restart ends at `time`. The main branch must have used the date's own rights, and not yet have crossed it. */
  static at(time: number, { timeline }: Problem, main: Branch): FreshCount | undefined {
    const reset = timeline.resets.find(({ restart }) => restart && Math.abs(restart.until - time) <= INSTANT);
    return reset?.restart && new FreshCount(main.copy(), reset, reset.restart);
  }

  /** What is left of the rights that are open from `time` on. */
  rightsOf(open: OpenRights, time: number): OpenRights {
    const { touchFrom, earliest } = this.restart;
    const calls = withoutCount(open).calls.flatMap((call) => {
      if (call.delay === 0) return [call];
      return time < touchFrom - INSTANT ? [] : [{ ...call, earliest: Math.max(call.earliest ?? 0, earliest) }];
    });
    return { ...open, calls, delaysForce: false };
  }

  /** `main` has just crossed the reset at the stop `index`, for this `sample` if it has earlier parts. */
  mixInto(main: Branch, index: number, sample?: MeanSample): void {
    const fresh = this.branch.forkAcross(index, sample);
    const { layers } = main;
    layers.alignWith(fresh.layers);
    for (const [i, mesh] of layers.meshes.entries()) {
      const level = layers.levelOf(i);
      this.mix(mesh, fresh.layers.meshes[i], givenEarlier(this.reset, sample, level), level);
    }
    fresh.release();
  }

  private mix(mesh: Mesh, fresh: Mesh, reset: ResetEvent, level: number): void {
    const { parity, value, cash, count, splitsCash } = mesh;
    for (let node = 1; node < count; node++) {
      const y = parity[node];
      const next = levelAfter(reset, level, (y * level) / 100);
      if (next >= level) continue;
      const share = freshShare(Math.log(level / next), this.restart);
      // On the chord, so that a kink's node adds no area.
      const cell = fresh.locate(y);
      value[node] += share * (interpolate(fresh.parity, fresh.value, cell, cell + 1, y) - value[node]);
      if (splitsCash) cash[node] += share * (interpolate(fresh.parity, fresh.cash, cell, cell + 1, y) - cash[node]);
    }
  }
}

/** After a small jump, in logs, the closes before it still count for much. */
function freshShare(jump: number, { waited, early }: Restart): number {
  const whole = waited + early;
  const due = early + waited * Math.tanh(jump / (FULL_JUMP * Math.sqrt(waited)));
  return (due / whole) * -Math.expm1((-FIRST_SLOPE * jump) / Math.sqrt(whole));
}
