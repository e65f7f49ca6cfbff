import { RefixError } from "../../contract/errors";
import type { Accuracy, Convertible } from "../../contract/terms";
import { DAYS_PER_YEAR } from "../../contract/time";
import type { ResetRule } from "../../contract/timeline/resets";
import { accrualRate } from "../../engine/cashFlows";
import type { Reading } from "../../engine/reading";
import type { SolveOptions } from "../../engine/solve";
import type { Timeline } from "../../engine/timeline";
import type { Method } from "./method";

/** Prices are points per 100 face. */
export interface Valuation {
  /** Clean. */
  readonly price: number;
  readonly dirtyPrice: number;
  readonly accrued: number;
  readonly parity: number;
  /** Points per parity point. */
  readonly delta: number;
  /** The change of delta per parity point. */
  readonly gamma: number;
  /** The change of the clean price per calendar day. */
  readonly theta: number;
  readonly method: Method;
}

/** The reset rules that must be solved: two for Blend, else one. */
export function rulesOf({ settings }: Convertible): ResetRule[] {
  const method = settings?.resetMethod ?? "Exact";
  return method === "Blend" ? ["First", "Rolling"] : [method];
}

/** A tolerance limits the error of the rougher extrapolation, which is several times that of the answer. */
const ACCURACIES: Record<Accuracy, Pick<SolveOptions, "refinement" | "tolerance">> = {
  Standard: { refinement: 1, tolerance: 0.006 },
  Fine: { refinement: 3.5, tolerance: 0.001 },
};

export function accuracyOf({ settings }: Convertible): (typeof ACCURACIES)[Accuracy] {
  return ACCURACIES[settings?.accuracy ?? "Standard"];
}

/** A timeline that only approximates its closes is solved to this many times the usual tolerance. */
const SLACK = 3;
/** A held count has two values, so its grids grow slowly, unless it is open too briefly for a coarse one to see it. */
const SLOWLY_FINER = [1, 2, 3, 5, 9, 16, 28];
const BRIEF = 0.1;

export function settlingOf(timeline: Timeline, tolerance: number): Pick<SolveOptions, "tolerance" | "finenesses"> {
  const { calls, meetings, puts, resets } = timeline;
  const delayed = [...calls, ...meetings, ...puts].filter(({ delay }) => delay > 0);
  const isApproximate = delayed.length > 0 || resets.some(({ averaging }) => averaging);
  const growsSlowly = meetings.some(({ delay }) => delay > 0) && delayed.every(({ from, to }) => to - from >= BRIEF);
  // Grids that are closer together show about half as much of their error.
  if (growsSlowly) return { tolerance: (SLACK / 2) * tolerance, finenesses: SLOWLY_FINER };
  return { tolerance: isApproximate ? SLACK * tolerance : tolerance };
}

export function valuationOf(timeline: Timeline, parity: number, reading: Reading, method: Method): Valuation {
  const { value, delta, gamma, theta } = reading;
  if (!Number.isFinite(value + delta + gamma + theta)) {
    throw new RefixError("These terms are too extreme to price. Check Volatility, Rate, Credit spread and Maturity.");
  }
  return {
    price: value - timeline.accruedToday,
    dirtyPrice: value,
    accrued: timeline.accruedToday,
    parity,
    delta,
    gamma,
    theta: (theta - accrualRate(timeline.coupons)) / DAYS_PER_YEAR,
    method,
  };
}
