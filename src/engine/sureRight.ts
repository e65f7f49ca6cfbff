import type { Side } from "./cashFlows";
import type { Rights } from "./rights";
import type { Window } from "./timeline";

/** By parity at `time`: the worth of a call (`sign` 1) or a put (-1) that is sure to be used at `usedAt`. */
export function sureRight(
  rights: Rights,
  window: Window,
  sign: 1 | -1,
  usedAt: number,
  time: number,
  side: Side,
): (parity: number) => number {
  const sure = [{ ...window, trigger: sign > 0 ? 0 : Infinity, earliest: usedAt }];
  rights.select({ conversion: false, calls: sign > 0 ? sure : [], puts: sign > 0 ? [] : sure }, 1, time, side);
  return (parity) => (sign > 0 ? Math.max(parity, rights.ceilingAt(parity)) : rights.floorAt(parity));
}

/** By today's parity: the worth of a call on its window's first day, if the stock made no move but its drift until then. */
export function plainCall(rights: Rights, window: Window): (parity: number) => number {
  const calls = [{ ...window, trigger: 0, delay: window.from, earliest: 0 }];
  rights.select({ conversion: false, calls, puts: [] }, 1, 0, "after");
  return (parity) => Math.max(parity, rights.ceilingAt(parity));
}
