/** How far the price is from its target at one level of an input. */
export interface Sample {
  readonly level: number;
  readonly miss: number;
}

/** Two neighbouring samples whose misses have opposite signs. */
export type Bracket = readonly [low: Sample, high: Sample];

/** Points. A miss this small is a root. */
export const ON_TARGET = 1e-4;

const MOST_STEPS = 40;
const GOLDEN_SECTION = 0.381966;

/** The root nearest the last sample of the parabola through the last three, else of the line through the last two. */
export function interpolateRoot(trail: readonly Sample[]): number {
  const [last, middle, first] = trail.slice(-3).reverse();
  const slope = (last.miss - middle.miss) / (last.level - middle.level);
  if (first) {
    const bend = (slope - (middle.miss - first.miss) / (middle.level - first.level)) / (last.level - first.level);
    const tangent = slope + bend * (last.level - middle.level);
    const spread = Math.sqrt(tangent * tangent - 4 * bend * last.miss);
    const root = last.level - (2 * last.miss) / (tangent + Math.sign(tangent) * spread);
    if (Number.isFinite(root)) return root;
  }
  return last.level - last.miss / slope;
}

/** A function that costs a solve to evaluate, with every value seen so far. */
export class SampledCurve {
  /** In order of level. */
  readonly samples: Sample[];

  constructor(
    private readonly missAt: (level: number) => number,
    known: Sample,
  ) {
    this.samples = [known];
  }

  at(level: number): Sample {
    const seen = this.samples.find((sample) => sample.level === level);
    if (seen) return seen;
    const sample = { level, miss: this.missAt(level) };
    this.samples.push(sample);
    this.samples.sort((first, second) => first.level - second.level);
    return sample;
  }

  /** Interpolates while that keeps halving the miss and bisects otherwise, so no kink or flat stretch stalls it. */
  rootIn([low, high]: Bracket, trail: Sample[] = [low, high]): Sample {
    let trusted = true;
    // A bracket can close without a root, across the small step that a change of grid leaves in the price.
    for (let step = 0; step < MOST_STEPS && high.level - low.level > 1e-8; step++) {
      const guess = interpolateRoot(trail);
      const interpolated: boolean = trusted && guess > low.level && guess < high.level;
      const sample = this.at(interpolated ? guess : (low.level + high.level) / 2);
      if (Math.abs(sample.miss) <= ON_TARGET) return sample;
      trusted = !interpolated || Math.abs(sample.miss) < Math.min(Math.abs(low.miss), Math.abs(high.miss)) / 2;
      trail.push(sample);
      if (sample.miss * low.miss > 0) low = sample;
      else high = sample;
    }
    return Math.abs(low.miss) < Math.abs(high.miss) ? low : high;
  }

  /** Golden-section search about a turn for the least of `sign` times the miss, or until it crosses the target. */
  followTurn(turn: Sample, sign: number): void {
    const index = this.samples.indexOf(turn);
    let [low, best, high] = this.samples.slice(index - 1, index + 2);
    for (let step = 0; step < MOST_STEPS; step++) {
      // The most that the curve can still fall, if it is convex: each side's slope carried across the other side.
      const lopsided = (high.level - best.level) / (best.level - low.level);
      const depth = Math.max(sign * (low.miss - best.miss) * lopsided, (sign * (high.miss - best.miss)) / lopsided);
      // Far from the target, a turn matters only to the two decimals that a message shows.
      if (depth < (Math.abs(best.miss) > 2 * depth ? 0.01 : ON_TARGET)) return;
      if (sign * turn.miss >= -ON_TARGET && sign * best.miss < -ON_TARGET) return;
      const wide = high.level - best.level > best.level - low.level ? high : low;
      const sample = this.at(best.level + GOLDEN_SECTION * (wide.level - best.level));
      if (sign * sample.miss < sign * best.miss)
        [low, best, high] = wide === high ? [best, sample, high] : [low, sample, best];
      else if (wide === high) high = sample;
      else low = sample;
    }
  }

  /** Inner samples at which `sign` times the miss is lower than at both neighbours, lowest first. */
  turns(sign: number): Sample[] {
    const { samples } = this;
    const isBelow = (sample: Sample, other?: Sample): boolean => !!other && sign * sample.miss < sign * other.miss;
    return samples
      .filter((sample, index) => isBelow(sample, samples[index - 1]) && isBelow(sample, samples[index + 1]))
      .sort((first, second) => sign * (first.miss - second.miss));
  }
}
