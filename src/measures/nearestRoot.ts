import { interpolateRoot, ON_TARGET, type Sample, SampledCurve } from "./samples";

export interface RootProblem {
  readonly missAt: (level: number) => number;
  /** The input, whose miss is known. */
  readonly start: Sample;
  /** Approximate samples close to the start, which only aim the first steps. */
  readonly hints: readonly Sample[];
  /** Ascending levels, close enough to show every turn of the curve. The first and last bound the search. */
  readonly ladder: readonly number[];
  /** The curve is known to have no turn. */
  readonly monotone: boolean;
}

export type RootSearch = { readonly root: number } | { readonly leastMiss: number; readonly mostMiss: number };

/** Points. A curve that only comes this close to its target still reaches it. */
const TOUCHING = 9e-4;
const DOWNHILL_STEPS = 6;
/** A flat curve has many turns that are only rounding, so just the deepest are followed. */
const TURNS_FOLLOWED = 2;
/** A step may pass this many rungs of the ladder before the curve between them has to be looked at. */
const RUNGS_UNSEEN = 2;

/** The root nearest the start, or the range of the misses if there is none. */
export function nearestRoot(problem: RootProblem): RootSearch {
  const { start, ladder, monotone } = problem;
  if (Math.abs(start.miss) <= ON_TARGET) return { root: start.level };
  const curve = new SampledCurve(problem.missAt, start);
  const found = goDownhill(curve, problem);
  if (found && monotone) return { root: found.level };
  const towardsTarget = Math.sign(start.miss);

  // Any nearer root lies between this one and its mirror image.
  const reach = found ? Math.abs(found.level - start.level) : Infinity;
  const rungs = ladder.filter((level) => Math.abs(level - start.level) < reach);
  if (found) curve.at(within(ladder, 2 * start.level - found.level));
  if (!found || rungs.length > 2 * RUNGS_UNSEEN) {
    scanOutwards(curve, start, monotone ? [ladder[0], ladder[ladder.length - 1]] : rungs);
  }
  // Two roots can hide between samples, where the curve turns back from the target.
  const uncrossed = curve.turns(towardsTarget).filter(({ miss }) => miss * towardsTarget >= -ON_TARGET);
  for (const turn of uncrossed.slice(0, TURNS_FOLLOWED)) curve.followTurn(turn, towardsTarget);

  const [root] = [firstRoot(curve, start, 1), firstRoot(curve, start, -1)]
    .filter((sample) => sample !== undefined)
    .sort((first, second) => Math.abs(first.level - start.level) - Math.abs(second.level - start.level));
  return root ? { root: root.level } : withoutCrossing(curve, towardsTarget);
}

function within(ladder: readonly number[], level: number): number {
  return Math.min(ladder[ladder.length - 1], Math.max(ladder[0], level));
}

/** The usual case, in about three solves: interpolate from the start for as long as the miss shrinks. */
function goDownhill(curve: SampledCurve, { start, hints, ladder }: RootProblem): Sample | undefined {
  const trail = [...hints.filter(({ level }) => level !== start.level), start];
  let last = start;
  for (let step = 0; step < DOWNHILL_STEPS; step++) {
    const guess = interpolateRoot(trail);
    if (!Number.isFinite(guess)) return undefined;
    const rung = ladder.findIndex((level) => level >= last.level);
    const sample = curve.at(within(ladder.slice(Math.max(0, rung - 1 - RUNGS_UNSEEN), rung + RUNGS_UNSEEN + 1), guess));
    if (Math.abs(sample.miss) <= ON_TARGET) return sample;
    trail.push(sample);
    if (sample.miss * last.miss < 0)
      return curve.rootIn(sample.level < last.level ? [sample, last] : [last, sample], trail);
    if (Math.abs(sample.miss) >= Math.abs(last.miss)) return undefined;
    last = sample;
  }
  return undefined;
}

/** Samples the levels nearest the start first, until one crosses the target, then as far on the other side. */
function scanOutwards(curve: SampledCurve, start: Sample, levels: readonly number[]): void {
  const distance = (level: number): number => Math.abs(level - start.level);
  const outwards = [...levels].sort((first, second) => distance(first) - distance(second));
  const crossing = outwards.find((level) => curve.at(level).miss * Math.sign(start.miss) < -ON_TARGET);
  if (crossing === undefined) return;
  const opposite = outwards.find((level) => (2 * start.level - crossing - level) * (crossing - start.level) >= 0);
  if (opposite !== undefined) curve.at(opposite);
}

/** The first root that the samples show, going up (1) or down (-1) from the start. */
function firstRoot(curve: SampledCurve, start: Sample, direction: number): Sample | undefined {
  const { samples } = curve;
  for (let index = samples.indexOf(start) + direction; samples[index]; index += direction) {
    const sample = samples[index];
    if (Math.abs(sample.miss) <= ON_TARGET) return sample;
    const before = samples[index - direction];
    if (sample.miss * start.miss < 0) return curve.rootIn(direction > 0 ? [before, sample] : [sample, before]);
  }
  return undefined;
}

function withoutCrossing(curve: SampledCurve, towardsTarget: number): RootSearch {
  const closest = curve.samples.reduce((best, next) => (Math.abs(next.miss) < Math.abs(best.miss) ? next : best));
  if (Math.abs(closest.miss) <= TOUCHING) return { root: closest.level };
  const [furthest] = curve.turns(-towardsTarget);
  if (furthest) curve.followTurn(furthest, -towardsTarget);
  const misses = curve.samples.map(({ miss }) => miss);
  return { leastMiss: Math.min(...misses), mostMiss: Math.max(...misses) };
}
