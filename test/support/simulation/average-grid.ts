import type { Convertible } from "../../../src/contract/terms";
import { layOutDays, resetPrice, type Days } from "../model/days";
import { cubicAt } from "../model/formulas";
import { DAILY_OVERSHOOT, isOpen, Lattice } from "./lattice";
import { RunningMean } from "./running-mean";

const MEANS = 140;

/** One of the `looks` that a day has at its rights, from 0 for its start. */
interface Look {
  readonly day: number;
  readonly look: number;
  readonly looks: number;
}

/** Uses the open rights. A node takes a trigger in proportion to the share of its cell that is past it. */
function exercise(days: Days, lattice: Lattice, values: Float64Array, when: Look, before = false): Float64Array {
  const { day, look, looks } = when;
  const accruing = look === 0 ? 0 : days.accrued[day + 1] + days.coupon[day + 1] - days.accrued[day];
  const accrued = days.accrued[day] + (accruing * look) / looks;
  const shift = DAILY_OVERSHOOT * lattice.move(day, looks).deviation;
  const shareAbove = (level: number, node: number): number =>
    Math.max(0, Math.min(1, node + 0.5 - lattice.position(level)));
  const [calls, puts] = [days.calls, days.puts].map((rights) =>
    rights.filter((right) => isOpen(right, day + look / looks) && !(before && right.from === day)),
  );
  return values.map((held, node) => {
    const parity = lattice.parities[node];
    let value = held;
    for (const { price, level } of calls)
      value -= (level ? shareAbove(level, node + shift) : 1) * Math.max(0, value - Math.max(parity, price + accrued));
    for (const { price, level } of puts)
      value += (level ? 1 - shareAbove(level, node - shift) : 1) * Math.max(0, price + accrued - value);
    return Math.max(value, parity);
  });
}

function solve(days: Days, looks: number): number {
  const [[resetDay, reset]] = days.resets;
  const running = new RunningMean(days, resetDay, MEANS);
  const [firstClose] = running.closes;
  const lattice = new Lattice(days, 100, 2.5 * Math.sqrt(looks));
  const { parities } = lattice;
  const stepBack = (later: Float64Array, day: number): Float64Array => {
    const step = lattice.stepper(day, looks);
    let earlier = later;
    for (let look = looks - 1; look >= 0; look--)
      earlier = exercise(days, lattice, step(earlier), { day, look, looks });
    return earlier.map((value) => value + days.coupon[day]);
  };

  let values = lattice.payoff();
  for (let day = days.maturity - 1; day >= resetDay; day--) values = stepBack(values, day);

  const afterReset = values;
  const atReset = (mean: number, node: number): number => {
    const position = lattice.position((100 * parities[node]) / resetPrice(reset, 100, 100, mean));
    return cubicAt(afterReset, Math.max(0, Math.min(parities.length - 1, position)));
  };
  /** At each node, by the mean of the closes up to and including the day's. */
  let valueAt = atReset;
  for (let day = resetDay; day >= Math.max(firstClose, 1); day--) {
    const later = valueAt;
    const byMean = running.before(day).map((mean) => {
      const meanAfter = running.after(day, mean);
      const before = parities.map((parity, node) => later(meanAfter(parity), node));
      // The last chance before the reset.
      const chosen = day === resetDay ? exercise(days, lattice, before, { day, look: 0, looks }, true) : before;
      return stepBack(chosen, day - 1);
    });
    values = byMean[0];
    valueAt = running.reader(byMean);
  }
  if (firstClose < 1) values = parities.map((_, node) => valueAt(running.soFar, node));
  for (let day = firstClose - 2; day >= 0; day--) values = stepBack(values, day);
  return lattice.valueToday(values);
}

export function withoutAverages(convertible: Convertible): Convertible {
  const { bond } = convertible;
  return { ...convertible, bond: { ...bond, resets: bond.resets?.map((reset) => ({ ...reset, averageDays: 1 })) } };
}

/**
 * What its average adds to a bond with one reset and any uncounted calls and puts, on a grid that carries the mean so
 * far. A call near par needs several `looks` at the rights each day.
 */
export function worthOfAveraging(convertible: Convertible, looks = 1): number {
  return solve(layOutDays(convertible), looks) - solve(layOutDays(withoutAverages(convertible)), looks);
}
