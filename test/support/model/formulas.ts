export function normalDensity(x: number): number {
  return Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);
}

/** By its Taylor series, to rounding error. */
export function normalBelow(x: number): number {
  if (Math.abs(x) > 8) return x > 0 ? 1 : 0;
  let sum = x;
  for (let term = x, odd = 3; Math.abs(term) > 1e-17 * Math.abs(sum); odd += 2) {
    term *= (x * x) / odd;
    sum += term;
  }
  return 0.5 + sum * normalDensity(x);
}

/** The mean of max(S, strike), for a lognormal S with this mean and this variance of its logarithm. */
export function meanOfLarger(forward: number, strike: number, variance: number): number {
  if (variance === 0 || forward === 0) return Math.max(forward, strike);
  const deviation = Math.sqrt(variance);
  const middle = Math.log(forward / strike) / deviation;
  return forward * normalBelow(middle + deviation / 2) + strike * normalBelow(deviation / 2 - middle);
}

/** The cubic through the four values around `position`, a fractional index. */
export function cubicAt(values: Float64Array, position: number): number {
  const index = Math.max(1, Math.min(values.length - 3, Math.floor(position)));
  const x = position - index;
  const outer = ((x + 1) * values[index + 2] - (x - 2) * values[index - 1]) * x * (x - 1);
  const inner = ((x - 1) * values[index] - x * values[index + 1]) * (x + 1) * (x - 2);
  return outer / 6 + inner / 2;
}
