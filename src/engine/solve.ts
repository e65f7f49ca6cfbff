/** Solves on three grids, each finer than the one before, and on finer ones until the answer has settled. */
import { type Aim, Estimate } from "./estimate";
import { type Effort, GridSeries } from "./gridSeries";
import { type Layout, poseProblem } from "./problem";
import { isBesideFreeBoundary, type Reading } from "./reading";
import { RollBack } from "./rollBack";
import type { Timeline } from "./timeline";
import { useTodaysRights } from "./today";

export interface SolveOptions {
  /** Multiplies the nodes and the steps. */
  readonly refinement: number;
  /** How much two successive extrapolations may differ, in points. */
  readonly tolerance: number;
  /** If given, the price settles to this on grids that grow slowly, and the Greeks to `tolerance` when they are asked for. */
  readonly priceTolerance?: number;
  /** The grids of an earlier solve, so that a bump moves nothing but the price. */
  readonly like?: Grids;
  readonly forceLayers?: boolean;
}

/** All that a solve chose for itself. */
export interface Grids {
  readonly layout: Layout;
  readonly finenesses: readonly number[];
  readonly shares: readonly number[];
}

export interface Solution {
  readonly reading: Reading;
  /** How far off the price may be, if it had not settled on the finest grid that can be afforded. Otherwise 0. */
  readonly unsettled: number;
  readonly grids: Grids;
  readonly effort: Effort;
  /** Where only the price has settled. */
  readonly forGreeks?: () => Solution;
}

const FIRST_GRIDS = 3;
const DOUBLING = [1, 2, 4, 8, 16, 32];
const SLOWLY_FINER = [1, 2, 3, 5, 9, 16, 28];
const MOST_LADDER_GRIDS = 4;
/** No further grid is begun after one that took this many node solves, so that a price never takes seconds. */
const MOST_WORK = 2e6;
/** Unless the price still moves by this many points. Then a slow answer is better than a rough one. */
const ROUGH = 0.02;
const MOST_WORK_WHILE_ROUGH = 8e6;

export function solve(timeline: Timeline, options: SolveOptions): Solution {
  const { refinement, priceTolerance, like, forceLayers } = options;
  const finenesses = like?.finenesses ?? (priceTolerance ? SLOWLY_FINER : DOUBLING);
  const problem = poseProblem(timeline, [timeline.parity], { refinement, layout: like?.layout, forceLayers });
  const series = new GridSeries(problem, finenesses);
  const estimateOf = (aim: Aim): Estimate => new Estimate(problem, timeline.parity, aim);
  const withGreeks = (kept?: readonly number[]): Solution => settle(series, estimateOf("Greeks too"), options, kept);
  if (problem.layout === like?.layout) return withGreeks(like.shares);
  if (!priceTolerance) return withGreeks();

  const estimate = estimateOf("price alone");
  const doubt = estimate.doubtOfPair(series.solved(1).reading, series.solved(2).reading);
  const shares = estimate.trust(priceTolerance, doubt) === 1 ? [1] : undefined;
  return { ...settle(series, estimate, { refinement, tolerance: priceTolerance }, shares), forGreeks: withGreeks };
}

/** `kept` are the extrapolations' shares, where they are known already. */
function settle(
  series: GridSeries,
  estimate: Estimate,
  { refinement, tolerance }: SolveOptions,
  kept?: readonly number[],
): Solution {
  const { finenesses } = series;
  const { timeline, schedule, layout } = series.problem;
  let work = 0;
  // Known shares need no check, so the grids that only serve as one are skipped.
  for (let grid = kept ? kept.findIndex((share) => share > 0) + 1 : 0; ; grid++) {
    const { reading, effort } = series.solved(grid);
    estimate.add(reading, finenesses[grid]);
    work += effort.work;
    if (grid < FIRST_GRIDS - 1) continue;
    const mostWork = estimate.change > ROUGH ? MOST_WORK_WHILE_ROUGH : MOST_WORK;
    const isLast = grid === finenesses.length - 1 || effort.work > mostWork * refinement;
    const trust = kept ? kept[grid - FIRST_GRIDS + 1] : estimate.trust(tolerance);
    estimate.accept(isLast && !kept ? 1 : trust);
    if (!estimate.isSettled || !estimate.result) continue;
    return {
      reading: useTodaysRights(timeline, schedule, estimate.result, timeline.parity),
      unsettled: !kept && isLast && estimate.change > 2 * tolerance ? estimate.change : 0,
      grids: { layout, finenesses, shares: estimate.shares },
      effort: { ...effort, work },
    };
  }
}

/** Reads many parities off one solve. A reading is missing where only a solve of its own would be as accurate. */
export function solveLadder(
  timeline: Timeline,
  parities: readonly number[],
  { refinement, tolerance }: SolveOptions,
): { readings: (Reading | undefined)[]; effort: Effort } {
  const problem = poseProblem(timeline, parities, { refinement });
  const estimates = parities.map((parity) => new Estimate(problem, parity));
  let work = 0;
  for (let grid = 0; ; grid++) {
    const roll = new RollBack(problem, DOUBLING[grid]);
    const mesh = roll.to(0);
    work += roll.work;
    for (const [i, estimate] of estimates.entries()) estimate.add(roll.read(parities[i]), DOUBLING[grid]);
    // Every point comes from the same pair of grids, so that the ladder is one smooth curve.
    const isGood = estimates.map(
      (estimate, i) =>
        estimate.trust(tolerance) > 0.5 && !isBesideFreeBoundary(mesh, problem, roll.rights, parities[i]),
    );
    roll.release();
    const isLast = grid === MOST_LADDER_GRIDS - 1 || roll.work > MOST_WORK;
    if (grid < FIRST_GRIDS - 1 || (!isLast && isGood.includes(false))) continue;
    const readings = estimates.map((estimate, i) => {
      estimate.accept(isGood[i] ? 1 : 0);
      return estimate.result && useTodaysRights(timeline, problem.schedule, estimate.result, parities[i]);
    });
    return { readings, effort: { nodes: roll.nodes, steps: roll.steps, layers: roll.mostLayers, work } };
  }
}
