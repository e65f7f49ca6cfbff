/** Terms in, values out: everything that needs the engine. */
import type { Convertible } from "../../contract/terms";
import { resolveTimeline } from "../../contract/timeline";
import { validateConvertible } from "../../contract/validate";
import { straightValue } from "../../engine/bondFloor";
import { callParity } from "../../engine/callLevel";
import { rulesOf } from "./valuation";

export { valueLadder } from "./ladder";
export type { Method } from "./method";
export type { Valuation } from "./valuation";
export { isInDoubt, quickPrice, roughPrice, type ValuationOptions, value } from "./value";

/** The clean value without conversion, calls or conditional puts. */
export function bondFloor(convertible: Convertible): number {
  validateConvertible(convertible);
  const { bond } = convertible;
  const puts = bond.puts?.filter(({ trigger }) => trigger === undefined);
  const timeline = resolveTimeline({ ...convertible, bond: { ...bond, puts, calls: [], resets: [] } }, "Exact");
  return straightValue(timeline) - timeline.accruedToday;
}

/** The lowest stock price at which the issuer calls on the first callable date, at today's conversion price. */
export function callLevel(convertible: Convertible): number | undefined {
  validateConvertible(convertible);
  // A stock that stays at the level meets any count, so the level is that of the contract's own trigger.
  const calls = convertible.bond.calls?.map((call) => ({ ...call, days: undefined, window: undefined }));
  const uncounted = { ...convertible, bond: { ...convertible.bond, calls } };
  const parity = callParity(resolveTimeline(uncounted, rulesOf(convertible)[0]));
  return parity === undefined ? undefined : (parity * convertible.bond.conversionPrice) / 100;
}
