import { beside, couponValue } from "../cashFlows";
import { Delay } from "../delay";
import type { Mesh, Worth } from "../mesh";
import type { Meeting, Timeline } from "../timeline";

/** The mean of the held value over the parities at which a count is met, and its slope as they all move together. */
interface Entry extends Worth {
  time: number;
  parity: number;
  slope: number;
}

/** What it is worth to meet the count, at each time that has been solved. */
export class Trace {
  private readonly delay: Delay;

  constructor(
    private readonly timeline: Timeline,
    private readonly entries: Entry[] = [],
  ) {
    this.delay = new Delay(timeline);
  }

  copy(): Trace {
    return new Trace(this.timeline, this.entries.slice());
  }

  /** Times come in descending order, and a repeated one replaces its entry. */
  record(time: number, read: (parity: number, into: Worth) => void): void {
    const { trigger, overshoots } = this.meetingFor(time);
    const entry = { time, parity: trigger, value: 0, cash: 0, slope: 0 };
    const found = { value: 0, cash: 0 };
    let variance = 0;
    for (const { ratio, weight } of overshoots) {
      read(trigger * ratio, found);
      entry.value += weight * found.value;
      entry.cash += weight * found.cash;
      entry.slope += weight * (ratio - 1) * found.value;
      variance += weight * (ratio - 1) * (ratio - 1);
    }
    entry.slope = variance > 1e-12 ? entry.slope / (variance * trigger) : 1;
    if (this.entries.at(-1)?.time === time) this.entries.pop();
    this.entries.push(entry);
  }

  recordMesh(time: number, mesh: Mesh): void {
    this.record(time, (parity, into) => {
      into.value = mesh.at(parity);
      into.cash = mesh.splitsCash ? mesh.cashFound : 0;
    });
  }

  /** The worth of touching the meeting's trigger at `time`. Where its delay ends before any entry, the nearest serves. */
  touch(meeting: Meeting, time: number, level: number, into: Worth): void {
    const { entries, delay, timeline } = this;
    const { trigger } = meeting;
    const after = beside(time, "after");
    // A reset that can move so high a parity cuts the delay short.
    const cut = timeline.resets.find((reset) => reset.time > after && reset.cap > 1)?.time ?? Infinity;
    const until = Math.min(after + meeting.delay, beside(cut, "before"));
    const length = until - time;
    let index = entries.length - 1;
    while (index > 0 && entries[index].time < until) index--;
    const [later, earlier] = [entries[index], entries[Math.min(index + 1, entries.length - 1)]];
    const share = later === earlier ? 0 : Math.max(0, (later.time - until) / (later.time - earlier.time));

    delay.set(time, until, after, until, level);
    const parity = delay.growth * trigger - delay.drop;
    const valueOf = (entry: Entry): number => entry.value + entry.slope * (parity - entry.parity);
    const value = delay.bond * (valueOf(later) + share * (valueOf(earlier) - valueOf(later)));
    const cash = delay.bond * (later.cash + share * (earlier.cash - later.cash));
    const spreadCost = cash * Math.expm1(-timeline.credit.cashSpread * length);
    const coupons = couponValue(timeline, time, after, until);
    into.value = value + spreadCost + coupons + delay.recoveredAt(trigger);
    into.cash = cash + spreadCost + coupons;
  }

  /** The meeting whose touches come due nearest to `time`. */
  private meetingFor(time: number): Meeting {
    const distance = ({ from, to, delay }: Meeting): number =>
      delay === 0 ? Infinity : Math.max(0, from + delay - time, time - to - delay);
    return this.timeline.meetings.reduce((nearest, other) => (distance(other) < distance(nearest) ? other : nearest));
  }
}
