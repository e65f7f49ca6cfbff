import type { Days, Right } from "../model/days";
import { accruedAt, CalledValues, type Instant } from "./called";
import { tidy } from "./mesh";
import type { Bounds } from "./sheet";

/** Works out which rights are open when, and what they pay. */
export class Rights {
  private readonly calledValues: CalledValues;

  constructor(
    private readonly days: Days,
    private readonly mesh: Float64Array,
    fineness: number,
  ) {
    this.calledValues = new CalledValues(days, mesh, fineness);
  }

  /** The rights of the date itself. */
  on(day: number, conversionPrice: number): Bounds {
    return this.bounds({ day, before: false }, day, conversionPrice);
  }

  /** The rights open all through the time from `day` to the next, at any share of the way. */
  during(day: number, conversionPrice: number): (share: number) => Bounds {
    const start = this.bounds({ day, before: false }, day + 0.5, conversionPrice);
    const end = this.bounds({ day: day + 1, before: true }, day + 0.5, conversionPrice);
    const blend = (from: Float64Array, to: Float64Array, share: number): Float64Array => {
      const blended = from.slice();
      for (let node = 0; node < from.length; node++) {
        if (from[node] !== to[node]) blended[node] += share * (to[node] - from[node]);
      }
      return blended;
    };
    return (share) => {
      if (share === 0 || share === 1) return share === 0 ? start : end;
      return { ...start, put: blend(start.put, end.put, share), called: blend(start.called, end.called, share) };
    };
  }

  private bounds(instant: Instant, time: number, conversionPrice: number): Bounds {
    const { days, mesh } = this;
    const isOpen = ({ from, to }: Pick<Right, "from" | "to">): boolean => from <= time && time <= to;
    const put = new Float64Array(mesh.length).fill(-Infinity);
    for (const { price, level = Infinity, from, to } of days.puts.filter(isOpen)) {
      const value = price + (from === to || time === 0 ? days.countedAccrued(instant.day) : accruedAt(days, instant));
      // Over any stretch of time, being below the trigger and being at it come to the same.
      const top = tidy(level) + (Number.isInteger(time) ? -1e-9 : 0);
      for (let node = 0; mesh[node] <= top; node++) put[node] = Math.max(put[node], value);
    }
    const called = new Float64Array(mesh.length).fill(Infinity);
    const endsInTime = time + (days.convertible.bond.noticeDays ?? 0) < days.maturity;
    for (const { price, level = 0 } of endsInTime ? days.calls.filter(isOpen) : []) {
      const values = this.calledValues.at(instant, time, price, conversionPrice);
      const bottom = tidy(level);
      for (let node = mesh.length - 1; mesh[node] >= bottom; node--)
        called[node] = Math.min(called[node], values[node]);
    }
    return { converts: isOpen(days.conversion), put, called };
  }
}
