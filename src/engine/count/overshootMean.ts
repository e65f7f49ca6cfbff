import type { Mesh, Worth } from "../mesh";
import type { Meeting } from "../timeline";

/** Values on a mesh's nodes. */
export interface Stage {
  readonly mesh: Mesh;
  readonly values: Float64Array;
  readonly cash: Float64Array;
}

/** The mean of a value over the parities at which a count is met, and its slope as they all move together. */
export interface Sample extends Worth {
  parity: number;
  slope: number;
}

/** Takes such means. Each node's weight is kept for as long as the nodes and the meeting stay the same. */
export class OvershootMean {
  private meeting: Meeting | undefined;
  private onValue = new Float64Array(256);
  private onSlope = new Float64Array(256);
  private first = 0;
  private last = 0;

  forgetMesh(): void {
    this.meeting = undefined;
  }

  read(meeting: Meeting, { mesh, values, cash }: Stage, into: Sample): void {
    if (meeting !== this.meeting) this.weigh(meeting, mesh);
    const { onValue, onSlope, first, last } = this;
    let [value, slope, ofCash] = [0, 0, 0];
    for (let node = first; node <= last; node++) {
      value += onValue[node] * values[node];
      slope += onSlope[node] * values[node];
    }
    if (mesh.splitsCash) for (let node = first; node <= last; node++) ofCash += onValue[node] * cash[node];
    into.parity = meeting.trigger;
    into.value = value;
    into.slope = slope;
    into.cash = ofCash;
  }

  private weigh(meeting: Meeting, mesh: Mesh): void {
    const { trigger, overshoots } = meeting;
    if (mesh.count > this.onValue.length) {
      this.onValue = new Float64Array(2 * mesh.count);
      this.onSlope = new Float64Array(2 * mesh.count);
    }
    const { onValue, onSlope } = this;
    this.meeting = meeting;
    this.first = Math.max(0, mesh.locate(trigger * overshoots[0].ratio) - 2);
    this.last = Math.min(mesh.count - 1, mesh.locate(trigger * overshoots[overshoots.length - 1].ratio) + 3);
    for (let node = this.first; node <= this.last; node++) onValue[node] = onSlope[node] = 0;
    let variance = 0;
    for (const { ratio, weight } of overshoots) {
      mesh.weigh(trigger * ratio, weight, onValue);
      variance += weight * (ratio - 1) * (ratio - 1);
    }
    // The slope of the line that fits best.
    const perMove = 1 / (variance * trigger * trigger);
    for (const { ratio, weight } of overshoots) mesh.weigh(trigger * ratio, weight * trigger * (ratio - 1) * perMove, onSlope);
  }
}
