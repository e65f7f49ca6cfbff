import { resetPrice, type Days, type Right } from "../model/days";
import { CalledValues } from "../solver/called";
import { isOpen, Lattice, splice } from "./lattice";

/**
 * The control: a bond whose rights need no counting, since they are open on any day that parity is past a fixed
 * node, and whose resets see only their own day's parity. Those choices only affect the noise, not the answer.
 */
export interface Twin {
  readonly lattice: Lattice;
  /** For each call. */
  readonly callAbove: number[];
  readonly putBelow: number;
  /** Its value on each day if nobody exercises on that day. */
  readonly held: Float64Array[];
  /** And if it is called on that day, where a call is open. */
  readonly called: Float64Array[];
}

/** The index of the call that is open on this day, or -1. */
export function callOn({ calls, maturity, convertible }: Days, day: number): number {
  if (day + (convertible.bond.noticeDays ?? 0) >= maturity) return -1;
  return calls.findIndex((call) => isOpen(call, day));
}

/** The twin's parity after this day's reset, if there is one. */
export function twinReset({ resets, convertible }: Days, day: number): ((parity: number) => number) | undefined {
  const reset = resets.get(day);
  if (!reset) return undefined;
  if (!("conversionPrice" in reset)) return (parity) => (100 * parity) / resetPrice(reset, 100, 100, parity);
  let previous = convertible.bond.conversionPrice;
  for (const [date, step] of resets) if (date < day && "conversionPrice" in step) previous = step.conversionPrice;
  return (parity) => (parity * previous) / reset.conversionPrice;
}

export function solveTwin(days: Days): Twin {
  const [put] = days.puts;
  const lattice = new Lattice(days, 100, 3);
  /** `depth` is the cushion in nodes, which the right's level includes. */
  const edge = (right: Right | undefined, side: number, depth: number): number => {
    if (!right?.level) return side * Infinity;
    const shift = lattice.move(0).deviation * Math.sqrt(1.4 * ((right.days ?? 1) - 1));
    return Math.floor(lattice.position(right.level) + side * (Math.cbrt(shift ** 3 + depth ** 3) - depth)) + 0.5;
  };
  const depth = Math.log1p(days.convertible.settings?.callCushion ?? 0) / lattice.spacing;
  const callAbove = days.calls.map((call) => edge(call, 1, depth));
  const twin: Twin = { lattice, callAbove, putBelow: edge(put, -1, 0), held: [], called: [] };
  const calledValues = new CalledValues(days, lattice.parities, 1);
  const { conversionPrice } = days.convertible.bond;
  let values = lattice.payoff();
  for (let day = days.maturity - 1; day >= 0; day--) {
    const held = (twin.held[day] = lattice.stepper(day)(values));
    const open = callOn(days, day);
    if (open >= 0)
      twin.called[day] = calledValues.at({ day, before: false }, day, days.calls[open].price, conversionPrice);
    const putValue = isOpen(put, day) ? put.price + days.accrued[day] : 0;
    const called = held.map((value, node) => Math.min(value, twin.called[day]?.[node] ?? Infinity));
    const putBack = held.map((value) => Math.max(value, putValue));
    values = splice(splice(putBack, held, twin.putBelow), called, callAbove[open] ?? Infinity).map(
      (value) => value + days.coupon[day],
    );
    const jump = twinReset(days, day);
    if (jump) values = lattice.mover(jump)(values);
  }
  return twin;
}
