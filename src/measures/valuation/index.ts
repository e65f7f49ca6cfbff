/** Prices a convertible: terms in, one solve, and the price with its delta, gamma and theta out. */
import { RefixError } from "../../contract/errors";
import type { Convertible } from "../../contract/terms";
import { DAYS_PER_YEAR } from "../../contract/time";
import { resolveTimeline } from "../../contract/timeline";
import type { ResetRule } from "../../contract/timeline/resets";
import { validateConvertible } from "../../contract/validate";
import { straightValue } from "../../engine/bondFloor";
import { callParity } from "../../engine/callLevel";
import { accrualRate } from "../../engine/cashFlows";
import { type Grids, solve } from "../../engine/solve";
import { TUNE } from "../../engine/tune";
import { blend } from "./blend";
import { type Method, methodOf } from "./method";

export type { Method } from "./method";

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

export interface ValuationOptions {
  /** Multiplies the nodes and the steps, to measure the error. */
  readonly refinement?: number;
  /** Keeps the grids of this valuation of the same bond, so that a small bump moves nothing but the price. */
  readonly gridOf?: Valuation;
  /** Solves layers in the conversion price even where one grid is exact, for comparison. */
  readonly forceLayers?: boolean;
}

const gridsOf = Symbol("grids");
type Solved = Valuation & { readonly [gridsOf]?: readonly Grids[] };

export function value(convertible: Convertible, options: ValuationOptions = {}): Valuation {
  validateConvertible(convertible);
  return valueAt(convertible, [convertible.market.stockPrice], options)[0];
}

/** The valuation at each stock price. */
export function valueLadder(convertible: Convertible, stockPrices: readonly number[]): Valuation[] {
  return stockPrices.map((stockPrice) => value({ ...convertible, market: { ...convertible.market, stockPrice } }));
}

function rulesOf({ settings }: Convertible): ResetRule[] {
  const method = settings?.resetMethod ?? "Exact";
  return method === "Blend" ? ["First", "Rolling"] : [method];
}

function valueAt(convertible: Convertible, stockPrices: readonly number[], options: ValuationOptions): Solved[] {
  const parities = stockPrices.map((stockPrice) => (100 * stockPrice) / convertible.bond.conversionPrice);
  const isFine = convertible.settings?.accuracy === "Fine";
  const earlier = (options.gridOf as Solved | undefined)?.[gridsOf];
  const timelines = rulesOf(convertible).map((rule) => resolveTimeline(convertible, rule));
  const solutions = timelines.map((timeline, i) =>
    solve(timeline, parities, {
      refinement: (options.refinement ?? 1) * (isFine ? 2 : 1),
      tolerance: TUNE.tolerance / (isFine ? 5 : 1),
      like: earlier?.[i],
      forceLayers: options.forceLayers,
    }),
  );
  const [timeline] = timelines;
  const method = methodOf(convertible, timeline, solutions[0]);
  const grids = solutions.map((solution) => solution.grids);
  return parities.map((parity, i) => {
    const own = solutions[0].readings[i];
    const { value, delta, gamma, theta } =
      solutions.length > 1 ? blend(timeline, parity, own, solutions[1].readings[i]) : own;
    if (!Number.isFinite(value + delta + gamma + theta)) {
      throw new RefixError("These terms could not be priced. Check Volatility, Rate and Credit spread.");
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
      doubt: solutions[0].doubts[i],
      [gridsOf]: grids,
    };
  });
}

/** The clean value without conversion, calls or conditional puts. */
export function bondFloor(convertible: Convertible): number {
  validateConvertible(convertible);
  const timeline = resolveTimeline(convertible, "First");
  return straightValue(timeline) - timeline.accruedToday;
}

/** The lowest stock price at which the issuer calls on the first callable date, at today's conversion price. */
export function callLevel(convertible: Convertible): number | undefined {
  validateConvertible(convertible);
  const parity = callParity(resolveTimeline(convertible, rulesOf(convertible)[0]));
  return parity === undefined ? undefined : (parity * convertible.bond.conversionPrice) / 100;
}
