import { RefixError } from "../../contract/errors";
import type { Convertible } from "../../contract/terms";
import { resolveTimeline } from "../../contract/timeline";
import { averagesTodaysStock } from "../../contract/timeline/stockDependence";
import { validateConvertible } from "../../contract/validate";
import type { Reading } from "../../engine/reading";
import { type Grids, type Solution, solve } from "../../engine/solve";
import type { Timeline } from "../../engine/timeline";
import { blend } from "./blend";
import { CloseCorrections } from "./closes";
import { methodOf } from "./method";
import { followForGamma, followPastCloses } from "./pastCloses";
import { accuracyOf, type Greeks, rulesOf, settlingOf, type Valuation, valuationOf, withLateGreeks } from "./valuation";

export interface ValuationOptions {
  /** Multiplies the nodes and the steps, to measure the error. */
  readonly refinement?: number;
  /** Keeps the grids of this valuation of the same bond, so that a small bump moves nothing but the price. */
  readonly gridOf?: Valuation;
  /** Solves layers in the conversion price even where one grid is exact, for comparison. */
  readonly forceLayers?: boolean;
}

/** The grids behind each valuation, or a way to find them for one that came off a ladder. */
type Behind = readonly Grids[] | (() => Valuation);
const BEHIND = Symbol("grids");

/** A hidden property, since a WeakMap entry for every price makes each garbage collection slow. */
export function standsFor(valuation: Valuation, behind: Behind): void {
  Object.defineProperty(valuation, BEHIND, { value: behind, writable: true });
}

function gridsOf(valuation: Valuation): readonly Grids[] | undefined {
  const known = (valuation as { [BEHIND]?: Behind })[BEHIND];
  if (typeof known !== "function") return known;
  const grids = gridsOf(known());
  if (grids) standsFor(valuation, grids);
  return grids;
}

/** Points. A price that is less settled than this is refused, and one that is better is given with a note. */
const TOO_ROUGH = 0.05;

/** The price, with the delta, gamma and theta of the same solve. */
export function value(convertible: Convertible, options: ValuationOptions = {}): Valuation {
  return valueWithin(TOO_ROUGH, convertible, options);
}

/** For a search, which passes through inputs that nobody would price. */
export function roughPrice(convertible: Convertible): number {
  return valueWithin(Infinity, convertible, {}).price;
}

function valueWithin(mostUnsettled: number, convertible: Convertible, options: ValuationOptions): Valuation {
  validateConvertible(convertible);
  const { refinement, tolerance } = accuracyOf(convertible);
  const earlier = options.gridOf && gridsOf(options.gridOf);
  const timelines = rulesOf(convertible).map((rule) => resolveTimeline(convertible, rule));
  const solutions = timelines.map((timeline, i) =>
    solve(timeline, {
      refinement: refinement * (options.refinement ?? 1),
      ...settlingOf(timeline, tolerance),
      like: earlier?.[i],
      forceLayers: options.forceLayers,
    }),
  );
  const timeline = timelines[0];
  const { parity } = timeline;
  const { effort, unsettled } = solutions[0];
  if (unsettled > mostUnsettled) {
    throw new RefixError(
      `The price does not settle on the finest grid: it still moves by ${unsettled.toPrecision(1)} points. ` +
        "Check Volatility, Rate and Credit spread, one of which is far outside the usual range.",
    );
  }
  const followsStock = averagesTodaysStock(convertible);
  const method = methodOf(convertible, timeline, effort, unsettled, followsStock);
  const blended = ([own, rolling]: readonly Reading[]): Reading =>
    rolling ? blend(timeline, parity, own, rolling) : own;
  const read = blended(solutions.map(({ reading }) => reading));
  const corrections = new CloseCorrections(convertible, timeline, parity, read);
  let valuation = valuationOf(timeline, parity, corrections.applyToValue(read), method);
  if (followsStock || !corrections.isEmpty || solutions.some(({ forGreeks }) => forGreeks)) {
    const greeksFrom = (readOf: (timeline: Timeline, solution: Solution) => Reading): (() => Greeks) =>
      once(() => {
        const readings = solutions.map((solution, i) => readOf(timelines[i], solution.forGreeks?.() ?? solution));
        return valuationOf(timeline, parity, corrections.applyTo(blended(readings)), method);
      });
    const own = greeksFrom((_, { reading }) => reading);
    const [delta, gamma] = followsStock ? [greeksFrom(followPastCloses), greeksFrom(followForGamma)] : [own, own];
    valuation = withLateGreeks(valuation, { delta, gamma, theta: own });
  }
  standsFor(
    valuation,
    solutions.map(({ grids }) => grids),
  );
  return valuation;
}

function once(find: () => Greeks): () => Greeks {
  let found: Greeks | undefined;
  return () => (found ??= find());
}
