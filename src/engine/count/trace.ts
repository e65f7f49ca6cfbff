import { beside, couponValue } from "../cashFlows";
import { Delay, liftOf } from "../delay";
import type { Mesh, Worth } from "../mesh";
import type { Meeting, Timeline } from "../timeline";
import { OvershootMean, type Sample, type Stage } from "./overshootMean";
import { sureCouponsWithin } from "./rights";

interface Entry extends Sample {
  time: number;
}

const mean = new OvershootMean();

/** What it is worth to meet the count, at each time that has been solved. It is kept less the coupons that are sure. */
export class Trace {
  /** The meshes leave out the coupons before this time. */
  private heldUntil = 0.5;
  private readonly sureWithin: number;
  private readonly delay: Delay;
  private readonly delayed: readonly Meeting[];
  /** Of the touch last aimed at: when its delay ends, the mean parity then, and what the delay itself brings. */
  until = 0.5;
  private parity = 0.5;
  private spreadCost = 0.5;
  private coupons = 0.5;
  private recovered = 0.5;

  constructor(
    private readonly timeline: Timeline,
    private readonly entries: Entry[] = [],
  ) {
    this.sureWithin = sureCouponsWithin(timeline);
    this.delay = new Delay(timeline);
    this.delayed = timeline.meetings.filter(({ delay }) => delay > 0);
  }

  copy(): Trace {
    return new Trace(this.timeline, this.entries.slice());
  }

  /** The weighted mean of traces that have their entries at the same times, from `time` on as far as a delay reaches. */
  static mix(traces: readonly Trace[], weights: ArrayLike<number>, time: number): Trace {
    const [{ timeline, entries, delayed }] = traces;
    const reach = time + Math.max(...delayed.map(({ delay }) => delay));
    const mixed = entries.map((entry, i) => {
      if (i + 1 < entries.length && entries[i + 1].time > reach) return entry;
      const meanOf = (part: "value" | "slope" | "cash"): number =>
        traces.reduce((sum, trace, j) => sum + weights[j] * trace.entries[i][part], 0);
      return {
        time: entry.time,
        parity: entry.parity,
        value: meanOf("value"),
        cash: meanOf("cash"),
        slope: meanOf("slope"),
      };
    });
    return new Trace(timeline, mixed);
  }

  /** Where a touch at `time` stands, or 0 if none has a delay. */
  triggerAt(time: number): number {
    return this.delayed.length > 0 ? this.meetingFor(time).trigger : 0;
  }

  /** Before a span that ends at `time`. */
  begin(time: number): void {
    this.heldUntil = beside(time, "before");
    this.forgetMesh();
  }

  /** Whenever the next record is on other nodes than the last. */
  forgetMesh(): void {
    mean.forgetMesh();
  }

  /** Times come in descending order, and a repeated one replaces its entry. */
  record(time: number, stage: Stage): void {
    if (this.delayed.length === 0) return;
    const entry = this.entryAt(time);
    mean.read(this.meetingFor(time), stage, entry);
    entry.value -= this.sureCoupons(time);
  }

  /** On a date, where no coupon is held apart. */
  recordMesh(time: number, mesh: Mesh): void {
    if (this.delayed.length === 0) return;
    const entry = this.entryAt(time);
    mean.readOnce(this.meetingFor(time), mesh, entry);
    entry.value -= couponValue(this.timeline, time, time, time + this.sureWithin);
  }

  /** Readies `touch` for a touch of the meeting's trigger at `time`. */
  aim({ trigger, delay: length }: Meeting, time: number, level: number, meanSoFar: number): this {
    const { delay, timeline } = this;
    const after = beside(time, "after");
    let until = after + length;
    // A holder whose only days to convert fall inside the delay would use them.
    const { conversionFrom, conversionTo } = timeline;
    if (conversionFrom > after && conversionTo < until) until = beside(conversionTo, "before");
    for (const reset of timeline.resets) {
      if (reset.time <= after) continue;
      // A reset that takes so high a parity back cuts the delay short, and one that lifts it is not to be read across.
      if (liftOf(reset, after, level, trigger, meanSoFar) > 1) {
        if (until > (reset.missedBy ?? Infinity)) until = Math.max(until, beside(reset.time, "after"));
      } else if (reset.cap > 1) until = Math.min(until, beside(reset.time, "before"));
    }
    delay.set(time, until, after, until, level);
    delay.crossResets(after, until, level, trigger, meanSoFar);
    this.until = until;
    this.parity = delay.growth * trigger - delay.drop;
    this.spreadCost = timeline.credit.cashSpread && Math.expm1(-timeline.credit.cashSpread * (until - time));
    this.coupons = couponValue(timeline, time, Math.max(after, this.heldUntil), until + this.sureWithin);
    this.recovered = delay.recoveredAt(trigger);
    return this;
  }

  /** The worth of that touch. Where its delay ends before any entry, the nearest serves. */
  touch(into: Worth): void {
    const { entries, delay, until, parity } = this;
    let index = entries.length - 1;
    while (index > 0 && entries[index].time < until) index--;
    const later = entries[index];
    const earlier = entries[Math.min(index + 1, entries.length - 1)];
    const share = later === earlier ? 0 : Math.max(0, (later.time - until) / (later.time - earlier.time));
    const value = delay.bond * ((1 - share) * valueAt(later, parity) + share * valueAt(earlier, parity));
    const cash = delay.bond * (later.cash + share * (earlier.cash - later.cash));
    const meanwhile = cash * this.spreadCost + this.coupons;
    into.value = value + meanwhile + this.recovered;
    into.cash = cash + meanwhile;
  }

  private sureCoupons(time: number): number {
    const last = time + this.sureWithin;
    return last > this.heldUntil ? couponValue(this.timeline, time, Math.max(time, this.heldUntil), last) : 0;
  }

  private entryAt(time: number): Entry {
    const { entries } = this;
    const entry = { time, parity: 0.5, value: 0.5, cash: 0.5, slope: 0.5 };
    if (entries.length > 0 && entries[entries.length - 1].time === time) entries.pop();
    entries.push(entry);
    return entry;
  }

  /** The meeting whose touches come due nearest to `time`. */
  private meetingFor(time: number): Meeting {
    const { delayed } = this;
    let nearest = delayed[0];
    for (let i = 1; i < delayed.length; i++)
      if (timeToDue(delayed[i], time) < timeToDue(nearest, time)) nearest = delayed[i];
    return nearest;
  }
}

function valueAt(entry: Entry, parity: number): number {
  return entry.value + entry.slope * (parity - entry.parity);
}

function timeToDue({ from, to, delay }: Meeting, time: number): number {
  return Math.max(0, from + delay - time, time - to - delay);
}
