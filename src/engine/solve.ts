/**
 * Solves on three grids, each twice as fine as the one before, and extrapolates. The three also show how far the
 * answer can be trusted, and it goes on to finer grids until that is near enough.
 */
import { type Design, design, frameOf } from "./design";
import { panelsOf } from "./panels";
import { type Reading, readMesh } from "./reading";
import { type Problem, RollBack } from "./rollBack";
import { scheduleOf } from "./schedule";
import type { Timeline } from "./timeline";
import { useTodaysRights } from "./today";

export interface SolveOptions {
  /** Multiplies the nodes and the steps. */
  readonly refinement: number;
  /** How much two successive extrapolations may differ, in points. */
  readonly tolerance: number;
  /** The grids of an earlier solve of the same dates, so that a bump moves nothing but the price. */
  readonly like?: Grids;
  readonly forceLayers?: boolean;
  /** Solves on the third grid alone, without extrapolation, to show the scheme's own order. */
  readonly singleGrid?: boolean;
}

/** All that a solve chose for itself. */
export interface Grids {
  readonly design: Design;
  readonly panels: Problem["panels"];
  /** The weight of each extrapolation, from the first on, in the first reading. */
  readonly blend: readonly number[];
}

export interface Solution {
  /** One for each parity asked for. */
  readonly readings: readonly Reading[];
  /** For each, how much the last two extrapolations differed, in points. It overstates the error several times. */
  readonly doubts: readonly number[];
  readonly grids: Grids;
  /** Of the finest grid. */
  readonly nodes: number;
  readonly steps: number;
  readonly layers: number;
  /** Nodes solved for, over every stage, layer and grid. */
  readonly work: number;
}

const FIRST_GRIDS = 3;
const MOST_GRIDS = 6;
/** No further grid is begun after one that took this many node solves. */
const MOST_WORK = 2e7;
/** A difference in delta or gamma counts as this many points of doubt. */
const POINTS_PER_DELTA = 2;
const POINTS_PER_GAMMA_SHARE = 0.1;
const LEAST_GAMMA = 0.003;

export function poseProblem(timeline: Timeline, parities: readonly number[], options: SolveOptions): Problem {
  const schedule = scheduleOf(timeline);
  const frame = frameOf(timeline, schedule);
  const spread = {
    low: Math.log(Math.min(...parities) / timeline.parity),
    high: Math.log(Math.max(...parities) / timeline.parity),
    spacing: 0,
  };
  const { like, refinement } = options;
  const fits = like?.design.steps.length === schedule.spans.length && like.panels.length === timeline.resets.length + 1;
  return {
    timeline,
    schedule,
    frame,
    design: fits ? like.design : design(timeline, schedule, frame, spread, refinement),
    panels: fits ? like.panels : panelsOf(timeline, spread, refinement),
    refinement,
    forceLayers: options.forceLayers ?? false,
  };
}

export function solve(timeline: Timeline, parities: readonly number[], options: SolveOptions): Solution {
  const problem = poseProblem(timeline, parities, options);
  const kept = problem.design === options.like?.design ? options.like.blend : undefined;
  const estimates = parities.map(() => new Estimate());
  let work = 0;
  // A bump needs no check of its own, so it skips the coarsest grid.
  for (
    let grid = options.singleGrid ? FIRST_GRIDS - 1 : kept ? kept.findIndex((weight) => weight > 0) + 1 : 0;
    ;
    grid++
  ) {
    const roll = new RollBack(problem, 2 ** grid);
    const mesh = roll.to(0);
    work += roll.work;
    const isLast = grid === MOST_GRIDS - 1 || (grid >= FIRST_GRIDS - 1 && roll.work > MOST_WORK);
    for (let i = 0; i < parities.length; i++) {
      const reading = readMesh(mesh, timeline, problem.schedule, roll.rights, parities[i]);
      estimates[i].add(reading);
      if (options.singleGrid) estimates[i].accept(1);
      else if (grid >= FIRST_GRIDS - 1) {
        estimates[i].accept(kept ? (kept[grid - 2] ?? 1) : isLast ? 1 : trust(estimates[i].doubt / options.tolerance));
      }
    }
    roll.release();
    if (estimates.some(({ remaining }) => remaining > 0)) continue;
    return {
      readings: estimates.map(({ result }, i) => useTodaysRights(timeline, problem.schedule, result, parities[i])),
      doubts: estimates.map(({ doubt }) => doubt),
      grids: { design: problem.design, panels: problem.panels, blend: kept ?? estimates[0].blend },
      nodes: roll.nodes,
      steps: roll.steps,
      layers: roll.mostLayers,
      work,
    };
  }
}

/** Falls smoothly from 1 to 0 as doubt passes the tolerance, so that going to a finer grid makes no jump in price. */
function trust(doubt: number): number {
  const t = Math.min(1, Math.max(0, (doubt - 0.6) / 0.6));
  return Number.isNaN(doubt) ? 0 : 1 - t * t * (3 - 2 * t);
}

function mix(first: Reading, second: Reading, share: number): Reading {
  return {
    value: first.value + share * (second.value - first.value),
    delta: first.delta + share * (second.delta - first.delta),
    gamma: first.gamma + share * (second.gamma - first.gamma),
    theta: first.theta + share * (second.theta - first.theta),
    exercised: second.exercised,
  };
}

/** The readings at one parity, from grid to grid. */
class Estimate {
  result!: Reading;
  doubt = Infinity;
  /** The weight that is still to be given to finer grids. */
  remaining = 1;
  readonly blend: number[] = [];
  private previous: Reading | undefined;
  private extrapolated: Reading | undefined;

  add(reading: Reading): void {
    if (this.remaining === 0) return;
    const { previous, extrapolated: earlier } = this;
    const latest = previous?.exercised === reading.exercised ? mix(previous, reading, 4 / 3) : reading;
    if (earlier) {
      const alike = earlier.exercised === latest.exercised;
      const gammaShare = Math.abs(latest.gamma - earlier.gamma) / Math.max(Math.abs(latest.gamma), LEAST_GAMMA);
      const inGreeks = Math.max(
        POINTS_PER_DELTA * Math.abs(latest.delta - earlier.delta),
        POINTS_PER_GAMMA_SHARE * gammaShare,
      );
      this.doubt = Math.max(Math.abs(latest.value - earlier.value), alike ? inGreeks : latest.exercised ? 0 : 1);
    }
    this.previous = reading;
    this.extrapolated = latest;
  }

  /** Gives the latest extrapolation this share of the weight that remains. */
  accept(share: number): void {
    if (this.remaining === 0 || !this.extrapolated) return;
    const { result, extrapolated, remaining } = this;
    this.blend.push(share);
    if (share === 0) return;
    const weight = share * remaining;
    const isFresh = remaining === 1 || result.exercised !== extrapolated.exercised;
    this.result = isFresh ? extrapolated : mix(result, extrapolated, weight / (1 - remaining + weight));
    this.remaining = share === 1 ? 0 : remaining - weight;
  }
}
