import type { Convertible } from "../../contract/terms";
import { type ResolvedTimeline, resolveTimeline } from "../../contract/timeline";
import { validateConvertible } from "../../contract/validate";
import type { Plan } from "../../engine/daily/plan";
import type { Grids } from "../../engine/solve";
import { dailyShareOf, mixed, planDaily, plansOf, valueDaily } from "./daily";
import { valueOnGrid } from "./onGrid";
import { rulesOf, type Valuation } from "./valuation";

export interface ValuationOptions {
  /** Multiplies the nodes and the steps, or close by close the work, to measure the error. */
  readonly refinement?: number;
  /** Keeps the grids of this valuation of the same bond, so that a small bump moves nothing but the price. */
  readonly gridOf?: Valuation;
  /** Solves layers in the conversion price even where one grid is exact, for comparison. */
  readonly forceLayers?: boolean;
}

/** What a valuation chose for itself: its grids, and the part of it that was solved close by close. */
interface Choices {
  readonly grids: readonly Grids[] | undefined;
  readonly share: number;
  readonly spacing: number | undefined;
}

/** Those behind each valuation, or a way to find them for one that came off a ladder. */
type Behind = Choices | (() => Valuation);
const BEHIND = Symbol("choices");

/** A hidden property, since a WeakMap entry for every price makes each garbage collection slow. */
export function standsFor(valuation: Valuation, behind: Behind): Valuation {
  return Object.defineProperty(valuation, BEHIND, { value: behind, writable: true });
}

function choicesOf(valuation: Valuation): Choices | undefined {
  const known = (valuation as { [BEHIND]?: Behind })[BEHIND];
  if (typeof known !== "function") return known;
  const choices = choicesOf(known());
  if (choices) standsFor(valuation, choices);
  return choices;
}

/** Points. A price that is less settled than this is refused. */
const TOO_ROUGH = 0.05;

/** The price, with the delta, gamma and theta of the same solve. */
export function value(convertible: Convertible, options: ValuationOptions = {}): Valuation {
  return valueWithin(TOO_ROUGH, convertible, options);
}

/** For a search, which passes through inputs that nobody would price. */
export function roughPrice(convertible: Convertible): number {
  return valueWithin(Infinity, convertible, {}).price;
}

/** The same from the stand-ins alone, however doubtful they are. */
export function quickPrice(convertible: Convertible): number {
  return valueOnGrid(convertible, timelinesOf(convertible), { mostUnsettled: Infinity }).valuation.price;
}

/** Whether the price may differ from `quickPrice`. */
export function isInDoubt(convertible: Convertible): boolean {
  const [timeline] = timelinesOf(convertible);
  return dailyShareOf(convertible, timeline, timeline.parity) > 0;
}

function timelinesOf(convertible: Convertible): ResolvedTimeline[] {
  validateConvertible(convertible);
  return rulesOf(convertible).map((rule) => resolveTimeline(convertible, rule));
}

function valueWithin(mostUnsettled: number, convertible: Convertible, options: ValuationOptions): Valuation {
  const { refinement, forceLayers } = options;
  const timelines = timelinesOf(convertible);
  const [timeline] = timelines;
  const earlier = options.gridOf && choicesOf(options.gridOf);
  const share = earlier?.share ?? dailyShareOf(convertible, timeline, timeline.parity);
  const plans = share > 0 ? plansLike(earlier, convertible, timeline, refinement) : undefined;
  const onGrid = { refinement, forceLayers, like: earlier?.grids, mostUnsettled, isOutOfReach: share > 0 && !plans };
  if (!plans) {
    const { valuation, grids } = valueOnGrid(convertible, timelines, onGrid);
    return standsFor(valuation, { grids, share: 0, spacing: undefined });
  }
  const [daily] = valueDaily(convertible, timeline, plans, [timeline.parity]);
  const quick = share < 1 ? valueOnGrid(convertible, timelines, onGrid) : undefined;
  const choices = { grids: quick?.grids, share, spacing: plans[0].coarse.spacing };
  return standsFor(quick ? mixed(quick.valuation, daily, share) : daily, choices);
}

function plansLike(
  earlier: Choices | undefined,
  convertible: Convertible,
  { parity }: ResolvedTimeline,
  refinement: number | undefined,
): Plan[] | undefined {
  const spacing = earlier?.spacing;
  return spacing ? plansOf(convertible, [parity], () => spacing) : planDaily(convertible, [parity], refinement);
}
