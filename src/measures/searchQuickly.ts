import { nearestRoot, type RootProblem, type RootSearch } from "./nearestRoot";
import { ON_TARGET } from "./samples";

/** A curve that is dear to evaluate in places, and a quick one that lies close to it. */
export interface Curves {
  readonly missAt: (level: number) => number;
  readonly quickMissAt: (level: number) => number;
  /** Elsewhere the two are the same. */
  readonly differsAt: (level: number) => boolean;
}

const MOST_ROUNDS = 4;

/**
 * Searches the quick curve, moved by the gap between the two where that is known, and checks each root on the true one.
 * Without a root, the range of the misses is that of the moved curve.
 */
export function searchQuickly(problem: Omit<RootProblem, "missAt">, curves: Curves): RootSearch {
  const { missAt, quickMissAt, differsAt } = curves;
  const { start } = problem;
  const gaps = [{ level: start.level, gap: differsAt(start.level) ? start.miss - quickMissAt(start.level) : 0 }];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const search = nearestRoot({ ...problem, missAt: (level) => quickMissAt(level) + gapAt(gaps, level) });
    if (!("root" in search) || search.root === start.level) return search;
    const { root } = search;
    if (gapAt(gaps, root) === 0 && !differsAt(root)) return search;
    const miss = missAt(root);
    if (Math.abs(miss) <= ON_TARGET) return search;
    gaps.push({ level: root, gap: miss - quickMissAt(root) });
    gaps.sort((first, second) => first.level - second.level);
  }
  return nearestRoot({ ...problem, missAt });
}

/** Linear between the known gaps, which ascend in level, and flat beyond them. */
function gapAt(gaps: readonly { level: number; gap: number }[], level: number): number {
  const next = gaps.findIndex((known) => known.level > level);
  if (next <= 0) return gaps[next === 0 ? 0 : gaps.length - 1].gap;
  const [below, above] = [gaps[next - 1], gaps[next]];
  return below.gap + ((above.gap - below.gap) * (level - below.level)) / (above.level - below.level);
}
