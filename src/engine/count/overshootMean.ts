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

const SHARES = new Float64Array(4);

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
    into.slope = slope / meeting.trigger;
    into.cash = ofCash;
  }

  /** For a mesh that is read only once. */
  readOnce({ trigger, overshoots }: Meeting, mesh: Mesh, into: Sample): void {
    let [value, slope, cash] = [0, 0, 0];
    for (const { ratio, weight, lean } of overshoots) {
      const found = mesh.at(trigger * ratio);
      value += weight * found;
      slope += lean * found;
      if (mesh.splitsCash) cash += weight * mesh.cashFound;
    }
    into.parity = trigger;
    into.value = value;
    into.slope = slope / trigger;
    into.cash = cash;
  }

  private weigh(meeting: Meeting, mesh: Mesh): void {
    const { trigger, overshoots } = meeting;
    if (mesh.count + 4 > this.onValue.length) {
      this.onValue = new Float64Array(2 * mesh.count);
      this.onSlope = new Float64Array(2 * mesh.count);
    }
    const { onValue, onSlope } = this;
    this.meeting = meeting;
    this.first = Math.max(0, mesh.locate(trigger * overshoots[0].ratio) - 2);
    let cleared = this.first;
    for (const { ratio, weight, lean } of overshoots) {
      const first = mesh.weigh(trigger * ratio, SHARES);
      for (; cleared < first + 4; cleared++) onValue[cleared] = onSlope[cleared] = 0;
      for (let i = 0; i < 4; i++) {
        onValue[first + i] += weight * SHARES[i];
        onSlope[first + i] += lean * SHARES[i];
      }
    }
    this.last = Math.min(cleared, mesh.count) - 1;
  }
}
