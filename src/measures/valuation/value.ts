import type { Convertible } from "../../contract/terms";
import { resolveTimeline } from "../../contract/timeline";
import { validateConvertible } from "../../contract/validate";
import { type Grids, solve } from "../../engine/solve";
import { blend } from "./blend";
import { correctForCloses } from "./closes";
import { methodOf } from "./method";
import { followPastCloses } from "./pastCloses";
import { accuracyOf, rulesOf, type Valuation, valuationOf } from "./valuation";

export interface ValuationOptions {
  /** Multiplies the nodes and the steps, to measure the error. */
  readonly refinement?: number;
  /** Keeps the grids of this valuation of the same bond, so that a small bump moves nothing but the price. */
  readonly gridOf?: Valuation;
  /** Solves layers in the conversion price even where one grid is exact, for comparison. */
  readonly forceLayers?: boolean;
}

/** The grids behind each valuation, or a way to find them for one that came off a ladder. */
const gridsBehind = new WeakMap<Valuation, readonly Grids[] | (() => Valuation)>();

export function standsFor(valuation: Valuation, own: () => Valuation): void {
  gridsBehind.set(valuation, own);
}

function gridsOf(valuation: Valuation): readonly Grids[] | undefined {
  const known = gridsBehind.get(valuation);
  if (typeof known !== "function") return known;
  const grids = gridsOf(known());
  if (grids) gridsBehind.set(valuation, grids);
  return grids;
}

/** The price, with the delta, gamma and theta of the same solve. */
export function value(convertible: Convertible, options: ValuationOptions = {}): Valuation {
  validateConvertible(convertible);
  const { refinement, tolerance } = accuracyOf(convertible);
  const earlier = options.gridOf && gridsOf(options.gridOf);
  const rules = rulesOf(convertible);
  const timelines = rules.map((rule) => resolveTimeline(convertible, rule));
  const solutions = timelines.map((timeline, i) =>
    solve(timeline, {
      refinement: refinement * (options.refinement ?? 1),
      tolerance,
      like: earlier?.[i],
      forceLayers: options.forceLayers,
    }),
  );
  const timeline = timelines[0];
  const { parity } = timeline;
  const { effort, unsettled } = solutions[0];
  // A bump is read for its price alone.
  const readings = solutions.map((solution, i) =>
    earlier ? solution.reading : followPastCloses(convertible, rules[i], timelines[i], solution),
  );
  const blended = readings.length > 1 ? blend(timeline, parity, readings[0], readings[1]) : readings[0];
  const valuation = valuationOf(
    timeline,
    parity,
    correctForCloses(convertible, timeline, parity, blended),
    methodOf(convertible, timeline, effort, unsettled),
  );
  gridsBehind.set(
    valuation,
    solutions.map(({ grids }) => grids),
  );
  return valuation;
}
