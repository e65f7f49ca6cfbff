/** Prices on the usual grid, where stand-ins take the place of counts and averages. */
import { RefixError } from "../../contract/errors";
import type { Convertible } from "../../contract/terms";
import type { ResolvedTimeline } from "../../contract/timeline";
import { SLIGHT_OVERLAP } from "../../contract/timeline/average/choice";
import { averagesTodaysStock } from "../../contract/timeline/stockDependence";
import type { Reading } from "../../engine/reading";
import { type Grids, type Solution, solve } from "../../engine/solve";
import type { Timeline } from "../../engine/timeline";
import { blended } from "./blend";
import { CloseCorrections } from "./closes";
import { methodOf } from "./method";
import { followForGamma, followPastCloses } from "./pastCloses";
import { accuracyOf, type Greeks, once, settlingOf, type Valuation, valuationOf, withLateGreeks } from "./valuation";

export interface GridOptions {
  readonly refinement?: number;
  readonly forceLayers?: boolean;
  /** The grids of an earlier valuation. */
  readonly like?: readonly Grids[];
  /** Points. A price that is less settled than this is refused, and one that is better is given with a note. */
  readonly mostUnsettled: number;
  readonly isOutOfReach?: boolean;
}

/** `timelines` has one for each reset rule. */
export function valueOnGrid(
  convertible: Convertible,
  timelines: readonly ResolvedTimeline[],
  options: GridOptions,
): { valuation: Valuation; grids: Grids[] } {
  const { like, mostUnsettled, isOutOfReach } = options;
  const { refinement, tolerance } = accuracyOf(convertible);
  const solutions = timelines.map((timeline, i) =>
    solve(timeline, {
      refinement: refinement * (options.refinement ?? 1),
      ...settlingOf(timeline, tolerance),
      like: like?.[i],
      forceLayers: options.forceLayers,
    }),
  );
  const timeline = timelines[0];
  const { parity } = timeline;
  const { effort, unsettled } = solutions[0];
  if (unsettled > mostUnsettled) {
    throw new RefixError(
      `The price does not settle on the finest grid: it still moves by ${unsettled.toPrecision(1)} points. ` +
        adviceOn(timeline),
    );
  }
  const followsStock = averagesTodaysStock(convertible);
  const method = methodOf(convertible, timeline, effort, { unsettled, followsStock, isOutOfReach });
  const read = blended(
    timeline,
    parity,
    solutions.map(({ reading }) => reading),
  );
  const corrections = new CloseCorrections(convertible, timeline, parity, read);
  let valuation = valuationOf(timeline, parity, corrections.applyToValue(read), method);
  if (followsStock || !corrections.isEmpty || solutions.some(({ forGreeks }) => forGreeks)) {
    const greeksFrom = (readOf: (timeline: Timeline, solution: Solution) => Reading): (() => Greeks) =>
      once(() => {
        const readings = solutions.map((solution, i) => readOf(timelines[i], solution.forGreeks?.() ?? solution));
        return valuationOf(timeline, parity, corrections.applyTo(blended(timeline, parity, readings)), method);
      });
    const own = greeksFrom((_, { reading }) => reading);
    const [delta, gamma] = followsStock ? [greeksFrom(followPastCloses), greeksFrom(followForGamma)] : [own, own];
    valuation = withLateGreeks(valuation, { delta, gamma, theta: own });
  }
  return { valuation, grids: solutions.map(({ grids }) => grids) };
}

function adviceOn({ resets, credit, calls }: Timeline): string {
  if (resets.some(({ overlap = 0 }) => overlap > SLIGHT_OVERLAP))
    return "Too many averaging periods overlap. Shorten Average days, or give fewer resets.";
  const advice = "Check Volatility, Rate and Credit spread, one of which is far outside the usual range.";
  return credit.cashSpread !== 0 && calls.length > 0
    ? `${advice} If none is, the cause may be Credit model TF, whose cash part jumps at each call.`
    : advice;
}
