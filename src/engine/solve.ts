/** Solves on three grids, each finer than the one before, and on finer ones until the answer has settled. */
import { Estimate } from "./estimate";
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
  /** Into how many parts each grid in turn splits the cells and steps of the coarsest. They double unless given. */
  readonly finenesses?: readonly number[];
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

export interface Effort {
  /** Of the finest grid. */
  readonly nodes: number;
  readonly steps: number;
  readonly layers: number;
  /** Nodes solved for, over every stage, layer and grid. */
  readonly work: number;
}

export interface Solution {
  readonly reading: Reading;
  /** How far off the price may be, if it had not settled on the finest grid that can be afforded. Otherwise 0. */
  readonly unsettled: number;
  readonly grids: Grids;
  readonly effort: Effort;
}

const FIRST_GRIDS = 3;
const DOUBLING = [1, 2, 4, 8, 16, 32];
const MOST_LADDER_GRIDS = 4;
/** No further grid is begun after one that took this many node solves, so that a price never takes seconds. */
const MOST_WORK = 2e6;
/** Unless the price still moves by this many points. Then a slow answer is better than a rough one. */
const ROUGH = 0.02;
const MOST_WORK_WHILE_ROUGH = 8e6;

export function solve(timeline: Timeline, options: SolveOptions): Solution {
  const { parity } = timeline;
  const { refinement, tolerance, like, forceLayers } = options;
  const finenesses = like?.finenesses ?? options.finenesses ?? DOUBLING;
  const problem = poseProblem(timeline, [parity], { refinement, layout: like?.layout, forceLayers });
  const kept = problem.layout === like?.layout ? like.shares : undefined;
  const estimate = new Estimate(problem, parity);
  let work = 0;
  // A bump needs no check of its own, so it skips the grids that only served as one.
  for (let grid = kept ? kept.findIndex((share) => share > 0) + 1 : 0; ; grid++) {
    const roll = new RollBack(problem, finenesses[grid]);
    roll.to(0);
    estimate.add(roll.read(parity), finenesses[grid]);
    roll.release();
    work += roll.work;
    if (grid < FIRST_GRIDS - 1) continue;
    const mostWork = estimate.change > ROUGH ? MOST_WORK_WHILE_ROUGH : MOST_WORK;
    const isLast = grid === finenesses.length - 1 || roll.work > mostWork * refinement;
    const trust = kept ? kept[grid - FIRST_GRIDS + 1] : estimate.trust(tolerance);
    estimate.accept(isLast && !kept ? 1 : trust);
    if (!estimate.isSettled || !estimate.result) continue;
    return {
      reading: useTodaysRights(timeline, problem.schedule, estimate.result, parity),
      unsettled: !kept && isLast && estimate.change > 2 * tolerance ? estimate.change : 0,
      grids: { layout: problem.layout, finenesses, shares: estimate.shares },
      effort: { nodes: roll.nodes, steps: roll.steps, layers: roll.mostLayers, work },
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
