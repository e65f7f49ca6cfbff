/** The law of the mean of a run of closes. */

/** Keeps a square finite at the highest volatilities. */
const MOST_VARIANCE = 100;

export interface Closes {
  readonly times: readonly number[];
  /** In any unit. */
  readonly forwards: readonly number[];
  /** Of the log of the stock, since the first of them. */
  readonly variances: readonly number[];
}

export function sumOf(numbers: readonly number[]): number {
  return numbers.reduce((sum, number) => sum + number, 0);
}

/** Of the log of the mean. See `Averaging`. */
export function momentsOf({ forwards, variances }: Closes): { variance: number; covariance: number; skew: number } {
  const total = sumOf(forwards);
  let later = 1;
  let [withEarlier, square, withMean, withMeanSquared] = [0, 0, 0, 0];
  for (let i = 0; i < forwards.length; i++) {
    const weight = forwards[i] / total;
    // Two closes share the variance of the earlier one.
    const shared = withEarlier + later * variances[i];
    square += weight * (2 * later - weight) * Math.exp(Math.min(variances[i], MOST_VARIANCE));
    withMean += weight * shared;
    withMeanSquared += weight * shared * shared;
    withEarlier += weight * variances[i];
    later -= weight;
  }
  const skew = 3 * (withMeanSquared - withMean * withMean);
  return { variance: Math.max(0, Math.log(square)), covariance: Math.max(0, withEarlier - withMean), skew };
}

/** The time at which the variance since the first close reaches `target`. */
export function timeOfVariance({ times, variances }: Closes, target: number): number {
  const later = variances.findIndex((variance) => variance >= target);
  if (later <= 0) return times[0];
  const share = (target - variances[later - 1]) / (variances[later] - variances[later - 1]);
  return times[later - 1] + share * (times[later] - times[later - 1]);
}
