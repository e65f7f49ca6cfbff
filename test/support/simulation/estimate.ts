/** A clean price and its standard error, in points. */
export interface Estimate {
  readonly price: number;
  readonly error: number;
}

/** From independent samples of the price. */
export function estimate(samples: Float64Array): Estimate {
  const price = samples.reduce((sum, sample) => sum + sample, 0) / samples.length;
  const squares = samples.reduce((sum, sample) => sum + (sample - price) ** 2, 0);
  return { price, error: Math.sqrt(squares / (samples.length - 1) / samples.length) };
}
