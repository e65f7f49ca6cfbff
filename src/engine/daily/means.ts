/** The mean of a reset's closes so far, as a further state. A mean is a parity, of the closes after today. */
import { freeRange } from "../resetJump";
import { INSTANT } from "../timeline";
import { type Range, spreadOfMean } from "./reach";
import type { Sheet } from "./sheet";
import { lagrange } from "./stencils";
import type { DailyReset, DailyTimeline } from "./timeline";

/** A value between means is read off this many. */
export const MEAN_STENCIL = 4;
const MOST_MEANS = 64;
/** A kink this far across a cell adds nothing to the error of a sum over the nodes: a root of θ² - θ + 1/6. */
const HARMLESS = (1 - Math.sqrt(1 / 3)) / 2;

/** Means that are evenly spaced in their log. */
export class Means {
  constructor(
    private readonly lowest: number,
    private readonly spacing: number,
    readonly count: number,
  ) {}

  at(index: number): number {
    return Math.exp(this.lowest + index * this.spacing);
  }

  /** Writes the weights for the log of a mean, and returns the first that has one. Past the ends it is flat. */
  weigh(log: number, weights: Float64Array, at: number): number {
    const position = Math.max(0, Math.min((log - this.lowest) / this.spacing, this.count - 1));
    const first = Math.max(0, Math.min(Math.floor(position) - 1, this.count - MEAN_STENCIL));
    lagrange(position - first, MEAN_STENCIL, weights, at);
    return first;
  }
}

/** The value at one conversion price: a sheet for each mean so far, or a single one where no average has begun. */
export interface Layer {
  readonly means: Means | undefined;
  readonly sheets: readonly Sheet[];
}

/** The reset whose mean is carried once `passed` resets have come, if it has a close before `time`. */
export function carriedBefore({ resets }: DailyTimeline, passed: number, time: number): DailyReset | undefined {
  for (let i = passed; i < resets.length; i++) {
    const [first] = resets[i].earlierCloses;
    if (first !== undefined) return first < time - INSTANT ? resets[i] : undefined;
  }
  return undefined;
}

/** Whether one average begins before another has ended. That would take a state for each. */
export function averagesOverlap(timeline: DailyTimeline): boolean {
  return timeline.resets.some(
    ({ earlierCloses, time }, i) => earlierCloses.length > 0 && carriedBefore(timeline, i + 1, time),
  );
}

/**
 * The means to solve for on the way to `reset`, within `cone`. Where it is known to start from the conversion price
 * `level`, they end where the new price is sure to be on its floor or its cap.
 */
export function meansFor(
  timeline: DailyTimeline,
  reset: DailyReset,
  level: number | undefined,
  cone: Range,
  spacing: number,
): Means {
  const kinks = level === undefined ? [0, Infinity] : freeRange(reset, level);
  const [floor, cap] = kinks.map((parity) => Math.log(Math.max(parity, 0)));
  const margin = spreadOfMean(timeline, reset) + 2 * spacing;
  const inCone = (log: number): number => Math.max(cone.low, Math.min(log, cone.high));
  const [low, high] = [inCone(floor - margin), inCone(cap + margin)];
  let step = Math.max(spacing, (high - low) / MOST_MEANS);
  const inside = [floor, cap].filter((kink) => kink > low - step && kink < high + step);
  if (inside.length > 1 && cap - floor > step / 2) step = (cap - floor) / Math.round((cap - floor) / step);
  const anchor = (inside.at(0) ?? 0) - HARMLESS * step;
  const lowest = anchor + Math.floor((low - anchor) / step) * step;
  return new Means(lowest, step, Math.max(MEAN_STENCIL, Math.ceil((high - lowest) / step) + 1));
}

let weights = new Float64Array(0);
let firsts = new Int32Array(0);

/** Just before a close that joins `known` others in the mean. */
export function beforeClose({ means, sheets }: Layer, known: number): Layer {
  if (!means) return { means, sheets };
  const { bands } = sheets[0];
  const { parity, count } = bands.lattice;
  if (firsts.length < count) [weights, firsts] = [new Float64Array(MEAN_STENCIL * count), new Int32Array(count)];
  const before = (known > 0 ? sheets : [sheets[0]]).map((_, index) => {
    const sum = known * means.at(index);
    for (let node = bands.first[0]; node <= bands.last[0]; node++)
      firsts[node] = means.weigh(Math.log((sum + parity[node]) / (known + 1)), weights, MEAN_STENCIL * node);
    const sheet = sheets[0].on(bands);
    for (const [part, values] of sheet.parts.entries()) {
      const rows = sheets.map(({ parts }) => parts[part]);
      for (let history = 0; history < bands.count; history++) {
        for (let node = bands.first[history]; node <= bands.last[history]; node++) {
          const i = bands.offset[history] + node;
          const first = firsts[node];
          const at = MEAN_STENCIL * node;
          values[i] =
            weights[at] * rows[first][i] +
            weights[at + 1] * rows[first + 1][i] +
            weights[at + 2] * rows[first + 2][i] +
            weights[at + 3] * rows[first + 3][i];
        }
      }
    }
    return sheet;
  });
  for (const sheet of sheets) sheet.release();
  return { means: known > 0 ? means : undefined, sheets: before };
}
