/**
 * A stock that a reset lifts has less than one that was at the same parity all along. A touch stands in for a count
 * that it has not been running, and an average's jump comes before the new conversion price can be used. Its value is
 * solved beside the main one until it has caught up, and the reset takes each node toward that by the size of its jump.
 */
import type { Branch } from "./branch";
import { withoutCount } from "./count/rights";
import { interpolate, type Mesh } from "./mesh";
import type { Problem } from "./problem";
import { givenEarlier, levelAfter, type MeanSample } from "./resetJump";
import type { OpenRights } from "./rights";
import { INSTANT, type ResetEvent, type Wait } from "./timeline";

/** In deviations of a count's wait: the jump at which most of it is due. It is set against grids that carry the count. */
const FULL_JUMP = 1.4;
/** The slope of the share for a small jump, for a stock whose density falls linearly to the touch: 3 √(π / 2). */
const FIRST_SLOPE = 3.76;
/** In deviations: how far a lifted stock gets before it can convert. */
const REACH = 3;

export class LiftedPaths {
  private constructor(
    readonly branch: Branch,
    private readonly reset: ResetEvent,
    private readonly wait: Wait,
  ) {}

  /** If a reset's wait ends at `time`. The main branch must have used the date's own rights, and not yet have crossed it. */
  static at(time: number, { timeline }: Problem, main: Branch): LiftedPaths | undefined {
    for (const reset of timeline.resets) {
      const { wait } = reset;
      if (!wait || Math.abs(wait.until - time) > INSTANT) continue;
      if (wait.count || wouldConvert(main, reset, wait)) return new LiftedPaths(main.copy(), reset, wait);
    }
    return undefined;
  }

  /** What is left of the rights that are open from `time` on. */
  rightsOf(open: OpenRights, time: number): OpenRights {
    const { count, conversion } = this.wait;
    const calls = withoutCount(open).calls.flatMap((call) => {
      if (call.delay === 0 || !count) return [call];
      return time < count.touchFrom - INSTANT
        ? []
        : [{ ...call, earliest: Math.max(call.earliest ?? 0, count.earliest) }];
    });
    return {
      ...open,
      conversion: open.conversion && time > (conversion?.from ?? 0) - INSTANT,
      calls,
      delaysForce: false,
    };
  }

  /** `main` has just crossed the reset at the stop `index`, for this `sample` if it has earlier parts. */
  mixInto(main: Branch, index: number, sample?: MeanSample): void {
    const lifted = this.branch.forkAcross(index, sample);
    const { layers } = main;
    layers.alignWith(lifted.layers);
    for (const [i, mesh] of layers.meshes.entries()) {
      const level = layers.levelOf(i);
      this.mix(mesh, lifted.layers.meshes[i], givenEarlier(this.reset, sample, level), level);
    }
    lifted.release();
  }

  private mix(mesh: Mesh, lifted: Mesh, reset: ResetEvent, level: number): void {
    const { parity, value, cash, count, splitsCash } = mesh;
    for (let node = 1; node < count; node++) {
      const y = parity[node];
      const next = levelAfter(reset, level, (y * level) / 100);
      if (next >= level) continue;
      const share = shareOf(Math.log(level / next), this.wait);
      // On the chord, so that a kink's node adds no area.
      const cell = lifted.locate(y);
      value[node] += share * (interpolate(lifted.parity, lifted.value, cell, cell + 1, y) - value[node]);
      if (splitsCash) cash[node] += share * (interpolate(lifted.parity, lifted.cash, cell, cell + 1, y) - cash[node]);
    }
  }
}

/** Whether the wait could cost more than the premium, at the highest parity that a lifted stock reaches. */
function wouldConvert({ layers }: Branch, { offset, multiplier }: ResetEvent, { conversion, early }: Wait): boolean {
  const parity = 100 * Math.max(1, (1 - offset) / multiplier) * Math.exp(REACH * Math.sqrt(early));
  return layers.meshes.some((mesh) => mesh.at(parity * Math.exp(-(conversion?.forgone ?? 0))) < parity);
}

/** After a small jump, in logs, the closes and the conversion price from before it still count for much. */
function shareOf(jump: number, { early, late }: Wait): number {
  const due = early + late * Math.tanh(jump / (FULL_JUMP * Math.sqrt(late)));
  return (due / (early + late)) * -Math.expm1((-FIRST_SLOPE * jump) / Math.sqrt(early + late));
}
