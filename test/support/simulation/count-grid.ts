import type { Convertible } from "../../../src/contract/terms";
import { isWeekday } from "../calendar";
import { layOutDays, type Days, type Right } from "../model/days";
import { countBits, isOpen, Lattice, splice } from "./lattice";

/** What a counting rule has to remember, as numbered states. State 0 has no close met, and the last has all. */
interface Memory {
  readonly holds: boolean[];
  readonly afterMiss: number[];
  readonly afterHit: number[];
}

function memoryOf({ days = 1, window = days }: Right): Memory {
  if (days === window) {
    const runs = Array.from({ length: days + 1 }, (_, run) => run);
    const afterHit = runs.map((run) => Math.min(run + 1, days));
    return { holds: runs.map((run) => run === days), afterMiss: runs.map(() => 0), afterHit };
  }
  if (window > 10) throw new Error("A window this long has too many histories for a grid: simulate it.");
  const histories = Array.from({ length: 2 ** window }, (_, history) => history);
  const afterMiss = histories.map((history) => (2 * history) % histories.length);
  const holds = histories.map((history) => countBits(history) >= days);
  return { holds, afterMiss, afterHit: afterMiss.map((history) => history + 1) };
}

function solve(days: Days, counted: Right, density: number): number {
  const { level = NaN } = counted;
  const isCall = days.calls.includes(counted);
  const { holds, afterMiss, afterHit } = memoryOf(counted);
  const lattice = new Lattice(days, level, density);
  const { parities } = lattice;
  const edge = lattice.position(level);

  /** The rights on `day`, or just before its coupon. */
  const exercise = (values: Float64Array, at: Float64Array, state: number, day: number, before: boolean): void => {
    const usable = (right: Right): boolean =>
      isOpen(right, day) && !(before && right.from === day) && (right !== counted || holds[state]);
    const accrued = before ? days.coupon[day] : day === 0 ? days.countedAccrued(0) : days.accrued[day];
    const call = Math.min(...days.calls.filter(usable).map(({ price }) => price + accrued));
    const put = Math.max(...days.puts.filter(usable).map(({ price }) => price + accrued));
    for (let node = 0; node < values.length; node++) {
      values[node] = Math.max(at[node], put, Math.min(values[node], call));
    }
  };

  // The states are alike until the closes begin to count, so one stands for all.
  const firstCounted = counted.from - 2 * (counted.window ?? 1) - 4;
  let layers = holds.map(() => lattice.payoff());
  for (let day = days.maturity; day > 0; day--) {
    if (day < days.maturity) {
      layers.forEach((values, state) => exercise(values, parities, state, day, false));
      if (isWeekday(days.today + day) && layers.length > 1) {
        layers = layers.map((_, state, closed) => {
          const [hit, miss] = [closed[afterHit[state]], closed[afterMiss[state]]];
          return isCall ? splice(miss, hit, edge) : splice(hit, miss, edge);
        });
      }
      if (day < firstCounted) layers.length = 1;
      if (days.coupon[day] > 0) layers = layers.map((values) => values.map((value) => value + days.coupon[day]));
    }
    if (days.coupon[day] > 0 || day === days.maturity) {
      layers.forEach((values, state) => exercise(values, parities, state, day, true));
    }
    layers = layers.map(lattice.stepper(day - 1));
  }
  const state = isCall === days.parity >= level ? layers.length - 1 : 0;
  const value = Float64Array.of(lattice.valueToday(layers[state]));
  exercise(value, Float64Array.of(days.parity), state, 0, false);
  return value[0] - days.countedAccrued(0);
}

/**
 * Prices a bond with one counted trigger on a grid that carries the count as a state, so that both sides exercise
 * at their best, once a day. It suits rules like 30 of 30 and short windows. The error is the change from a
 * coarser grid.
 */
export function solveCountGrid(convertible: Convertible): { price: number; error: number } {
  const days = layOutDays(convertible);
  const triggered = [...days.calls, ...days.puts].filter(({ level }) => level !== undefined);
  if (triggered.length !== 1 || !triggered[0].days) throw new Error("The grid needs exactly one trigger, counted.");
  const [coarse, fine] = [1.4, 2.2].map((density) => solve(days, triggered[0], density));
  return { price: fine, error: Math.abs(fine - coarse) };
}
