import type { Bounds } from "./bounds";
import { CalledValue } from "./calledValue";
import { accruedAt, awaitsOpening, beside, cashDiscount, couponValue, type Side } from "./cashFlows";
import { forgoneOver } from "./count/forgone";
import { forestalls } from "./count/rights";
import { type Mesh, ON_GRID, PINNED, TWIN_GAP } from "./mesh";
import { CLEARANCE } from "./slidePin";
import { INSTANT, ON_TRIGGER, type Timeline, type Window } from "./timeline";

/** The rights open at an instant, or all through a stretch of time. */
export interface OpenRights {
  readonly conversion: boolean;
  readonly calls: readonly Window[];
  readonly puts: readonly Window[];
  /** Coupons before this time are held apart from the value, so a call does not pay them again. */
  readonly heldUntil?: number;
  /** Whether every delayed call leaves the holder no more than the shares, all through the stretch. */
  readonly delaysForce?: boolean;
  /** A touch that leads to a held count, and not to one of `calls`. */
  readonly meeting?: Window;
}

/** Ascending parities. */
interface Nodes {
  readonly parity: Float64Array;
  readonly count: number;
}

/** What a holder goes without builds up over this many deviations of the delay, below its trigger. */
const FORGONE_FROM = 0.5;

/** The bounds that open rights put on the value. */
export class Rights implements Bounds {
  readonly movingKinks: number[] = [];
  private open: OpenRights = { conversion: false, calls: [], puts: [] };
  private level = 1;
  private meanSoFar = NaN;
  private time = 0.5;
  private side: Side = "on";
  private readonly called: CalledValue[] = [];
  private readonly putValues: number[] = [];

  constructor(
    private readonly timeline: Timeline,
    private readonly fineness: number,
    private readonly isOnGrid = false,
  ) {}

  /** `level` is the conversion price, on which the weight of a cash dividend in a notice period depends. */
  select(open: OpenRights, level: number, time: number, side: Side, meanSoFar = NaN): this {
    this.open = open;
    this.level = level;
    this.meanSoFar = meanSoFar;
    while (this.called.length < open.calls.length)
      this.called.push(new CalledValue(this.timeline, this.fineness, this.isOnGrid));
    if (this.movingKinks.length > 0) this.movingKinks.length = 0;
    this.moveTo(time, side);
    return this;
  }

  moveTo(time: number, side: Side): void {
    const { calls, puts } = this.open;
    const { timeline } = this;
    this.time = time;
    this.side = side;
    for (let i = 0, kinks = 0; i < calls.length; i++) {
      const called = this.called[i];
      called.moveTo(calls[i], time, side, this.level, this.open.heldUntil, this.meanSoFar);
      if (hasMovingKink(timeline, calls[i]))
        this.movingKinks[kinks++] = called.makeWhole.parityRaisedTo(called.redemption);
    }
    for (let i = 0; i < puts.length; i++) this.putValues[i] = putValue(timeline, puts[i], time, side);
  }

  release(): void {
    for (const called of this.called) called.release();
  }

  floorAt(parity: number): number {
    const { conversion, puts } = this.open;
    let floor = conversion ? parity : -Infinity;
    for (let i = 0; i < puts.length; i++) {
      if (parity < puts[i].trigger * ON_TRIGGER && this.putValues[i] > floor) floor = this.putValues[i];
    }
    return floor;
  }

  ceilingAt(parity: number): number {
    const { calls } = this.open;
    let ceiling = Infinity;
    for (let i = 0; i < calls.length; i++) {
      if (parity >= calls[i].trigger * ON_TRIGGER) ceiling = Math.min(ceiling, this.called[i].at(parity));
    }
    return ceiling;
  }

  fill({ parity, count }: Nodes, scale: number, floor: Float64Array, ceiling: Float64Array): number {
    const { conversion, calls, puts, meeting } = this.open;
    const last = Math.min(count - 1, firstFrom(parity, count, this.forcedFrom() / scale));
    if (conversion) for (let node = 0; node <= last; node++) floor[node] = parity[node] * scale;
    else for (let node = 0; node <= last; node++) floor[node] = -Infinity;
    for (let node = 0; node <= last; node++) ceiling[node] = Infinity;
    for (let i = 0; i < puts.length; i++) {
      const value = this.putValues[i];
      const end = firstFrom(parity, last + 1, (puts[i].trigger * ON_TRIGGER) / scale);
      for (let node = 0; node < end; node++) if (value > floor[node]) floor[node] = value;
    }
    for (let i = 0; i < calls.length && conversion; i++) {
      if (calls[i].delay > 0) this.forgoPayouts(calls[i], parity, last, scale, floor);
    }
    if (conversion && meeting) this.forgoPayouts(meeting, parity, last, scale, floor);
    for (let i = 0; i < calls.length; i++) {
      const first = firstFrom(parity, last + 1, (calls[i].trigger * ON_TRIGGER) / scale);
      const values = this.called[i].atNodes(parity, first, last, scale);
      for (let node = first; node <= last; node++) {
        if (values[node] < ceiling[node]) ceiling[node] = values[node] > floor[node] ? values[node] : floor[node];
      }
    }
    return last;
  }

  get converts(): boolean {
    return this.open.conversion;
  }

  /** The make-whole table's corners, if a call is open. It jumps at either end, so those two lie just outside. */
  get tableKinks(): readonly number[] {
    const knots = this.open.calls.length > 0 ? this.called[0].makeWhole.knots : [];
    return knots.map((knot, i) => knot * (i === 0 ? 1 - TWIN_GAP : i === knots.length - 1 ? 1 + TWIN_GAP : 1));
  }

  /** Conversion and a plain call whose trigger is above its price are the same at every time. */
  get isSteady(): boolean {
    const { calls, puts, delaysForce } = this.open;
    const { notice, makeWhole } = this.timeline;
    const isFixed = notice === 0 && !makeWhole && this.movingKinks.length === 0;
    return puts.length === 0 && calls.every(({ delay, earliest }) => isFixed && (delay > 0 ? delaysForce : !earliest));
  }

  markKinks(mesh: Mesh, pin: boolean): void {
    const { conversion, calls, puts } = this.open;
    for (let i = 0; i < puts.length; i++) {
      markJump(mesh, puts[i].trigger, -1, pin);
      // A put worth more than an open call makes the value jump at its trigger, so the upper side needs a pin too.
      if (pin && this.putValues[i] > this.ceilingAt(puts[i].trigger))
        mark(mesh, puts[i].trigger * (1 + CLEARANCE), true);
      if (conversion && this.putValues[i] < puts[i].trigger) mesh.addKink(this.putValues[i]);
    }
    for (let i = 0; i < calls.length; i++) {
      const { trigger, delay } = calls[i];
      markJump(mesh, trigger, 1, pin);
      const { knots } = this.called[i].makeWhole;
      for (let j = 0; j < knots.length && delay === 0; j++) {
        if (knots[j] <= trigger) continue;
        // The table is 0 outside its prices, and the value can rest on the lower side of either edge.
        if (j === 0) markJump(mesh, knots[j], -1, pin);
        else if (j === knots.length - 1) markJump(mesh, knots[j] * (1 + TWIN_GAP), 1, pin);
        else mark(mesh, knots[j], pin);
      }
    }
    for (let i = 0; i < this.movingKinks.length; i++)
      this.movingKinks[i] = markMovingKink(mesh, this.movingKinks[i], pin);
  }

  /** See `count/forgone.ts`. */
  private forgoPayouts(call: Window, parity: Float64Array, last: number, scale: number, floor: Float64Array): void {
    const { timeline, time } = this;
    const forgone = forgoneOver(timeline, call, time, this.side, this.level);
    if (forgone <= 0) return;
    const from = call.trigger * Math.exp(-FORGONE_FROM * Math.sqrt(timeline.variance.between(time, time + call.delay)));
    for (let node = firstFrom(parity, last + 1, from / scale); node <= last; node++) {
      const y = parity[node] * scale;
      if (floor[node] === y) floor[node] *= 1 - forgone * Math.min(1, (y - from) / (call.trigger - from));
    }
  }

  /** The parity from which a call forces conversion, so that the value is parity. */
  private forcedFrom(): number {
    const { conversion, calls, puts, delaysForce } = this.open;
    if (!conversion) return Infinity;
    let from = Infinity;
    for (let i = 0; i < calls.length; i++) {
      if (this.called[i].isPlain) from = Math.min(from, Math.max(calls[i].trigger, this.called[i].redemption));
      else if (delaysForce && calls[i].delay > 0) from = Math.min(from, calls[i].trigger);
    }
    for (let i = 0; i < puts.length; i++) from = Math.max(from, Math.min(puts[i].trigger, this.putValues[i]));
    return from * ON_TRIGGER;
  }
}

/** The first of `count` ascending parities that is at least `limit`, or `count`. */
function firstFrom(parities: Float64Array, count: number, limit: number): number {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >> 1;
    if (parities[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Without notice the called value has a corner, at the call price plus accrued, unless a trigger hides it. */
function hasMovingKink({ notice, coupons }: Timeline, call: Window): boolean {
  if (notice > 0 || call.delay > 0) return false;
  if (call.trigger <= call.price) return true;
  for (const { amount } of coupons) if (call.price + amount > call.trigger) return true;
  return false;
}

function putValue(timeline: Timeline, put: Window, time: number, side: Side): number {
  const awaits = awaitsOpening(put, time, side);
  if (put.delay === 0 && !awaits) {
    const accrued =
      put.accrued ?? (time === 0 && side === "on" ? timeline.accruedToday : accruedAt(timeline.coupons, time, side));
    return put.price + accrued;
  }
  const paidAt = awaits ? (put.earliest ?? 0) : time + put.delay;
  const paidSide = awaits ? "on" : side;
  let value = worthOfPayment(timeline, put.price, time, side, paidAt, paidSide);
  // An issuer who can call for less while the closes count does so, as late as it can.
  for (const call of timeline.calls) {
    // On one date, the put wins.
    const opensFirst = call.from < beside(paidAt, awaits ? "before" : side);
    const isOpen = opensFirst && call.to > time + (side === "after" ? INSTANT : -INSTANT);
    if (!isOpen || !forestalls(call, put, timeline)) continue;
    const redeemedAt = Math.min(paidAt, call.to) + timeline.notice;
    const redeemedSide = call.to < paidAt ? "on" : paidSide;
    value = Math.min(
      value,
      worthOfPayment(timeline, Math.max(call.price, put.trigger), time, side, redeemedAt, redeemedSide),
    );
  }
  return value;
}

/** At `time`: a clean price that is paid with its accrued interest at `paidAt`, and what comes meanwhile. */
function worthOfPayment(
  timeline: Timeline,
  price: number,
  time: number,
  side: Side,
  paidAt: number,
  paidSide: Side,
): number {
  const { hazard, recovery } = timeline.credit;
  const meanwhile =
    couponValue(timeline, time, beside(time, side), beside(paidAt, paidSide)) + hazard * recovery * (paidAt - time);
  return meanwhile + cashDiscount(timeline, time, paidAt) * (price + accruedAt(timeline.coupons, paidAt, paidSide));
}

function mark(mesh: Mesh, parity: number, pin: boolean): void {
  const node = mesh.addKink(parity);
  if (pin && node >= 0) mesh.flags[node] |= PINNED;
}

/** Marks a bound that jumps just below `parity`, and binds on the side given by the sign of `binding`. */
function markJump(mesh: Mesh, parity: number, binding: number, pin: boolean): void {
  mark(mesh, parity, pin && binding > 0);
  mark(mesh, parity * (1 - TWIN_GAP), pin && binding < 0);
}

/** A pin that will move needs a node to itself. Returns where it was put. */
function markMovingKink(mesh: Mesh, parity: number, pin: boolean): number {
  const node = mesh.addKink(parity);
  if (!pin || node < 0) return parity;
  if ((mesh.flags[node] & (ON_GRID | PINNED)) !== 0) return markMovingKink(mesh, parity * (1 + CLEARANCE), pin);
  mesh.flags[node] |= PINNED;
  return parity;
}
