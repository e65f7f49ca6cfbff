import { RefixError } from "../../contract/errors";
import type { Accuracy, Convertible } from "../../contract/terms";
import { DAYS_PER_YEAR } from "../../contract/time";
import type { ResetRule } from "../../contract/timeline/resets";
import { accrualRate } from "../../engine/cashFlows";
import type { Reading } from "../../engine/reading";
import type { SolveOptions } from "../../engine/solve";
import { isAveraged } from "../../engine/resetJump";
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
const STANDARD = { refinement: 1, tolerance: 0.006 };
const ACCURACIES: Record<Accuracy, Pick<SolveOptions, "refinement" | "tolerance">> = {
  Quick: STANDARD,
  Standard: STANDARD,
  Fine: { refinement: 3.5, tolerance: 0.001 },
};

export function accuracyOf({ settings }: Convertible): (typeof ACCURACIES)[Accuracy] {
  return ACCURACIES[settings?.accuracy ?? "Standard"];
}

/** A timeline that only approximates its closes is solved to this many times the usual tolerance. */
const SLACK = 3;
/** With a count, the grids are closer together, and show less of the Greeks' error. */
const SLACK_WITH_COUNT = { price: 5, greeks: 1.5 };

export function settlingOf(timeline: Timeline, tolerance: number): Pick<SolveOptions, "tolerance" | "priceTolerance"> {
  const { calls, meetings, puts, countedDates, resets, credit } = timeline;
  const counts =
    countedDates.length > 0 || [calls, meetings, puts].some((windows) => windows.some(({ delay }) => delay > 0));
  // Under TF the error is so erratic that close grids can agree by chance.
  if (counts && credit.cashSpread === 0)
    return { tolerance: SLACK_WITH_COUNT.greeks * tolerance, priceTolerance: SLACK_WITH_COUNT.price * tolerance };
  return { tolerance: counts || resets.some(isAveraged) ? SLACK * tolerance : tolerance };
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

export type Greeks = Pick<Valuation, "delta" | "gamma" | "theta">;

/** Finds the Greeks when they are first read, so that a price alone does not pay for them. */
export function withLateGreeks(
  { price, dirtyPrice, accrued, parity, method }: Omit<Valuation, keyof Greeks>,
  find: Record<keyof Greeks, () => Greeks>,
): Valuation {
  return {
    price,
    dirtyPrice,
    accrued,
    parity,
    get delta(): number {
      return find.delta().delta;
    },
    get gamma(): number {
      return find.gamma().gamma;
    },
    get theta(): number {
      return find.theta().theta;
    },
    method,
  };
}

export function once(find: () => Greeks): () => Greeks {
  let found: Greeks | undefined;
  return () => (found ??= find());
}
