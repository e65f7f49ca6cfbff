/** The polynomial through `count` evenly spaced values from `first`, at `position` spacings from there. */
export function polynomialAt(values: readonly number[], first: number, count: number, position: number): number {
  let total = 0;
  for (let i = 0; i < count; i++) {
    let term = values[first + i];
    for (let j = 0; j < count; j++) if (j !== i) term *= (position - j) / (i - j);
    total += term;
  }
  return total;
}

/** The weights of four evenly spaced values in their cubic, at `position` spacings from the first. */
export function cubicWeights(position: number): number[] {
  const [a, b, c, d] = [position, position - 1, position - 2, position - 3];
  return [(-b * c * d) / 6, (a * c * d) / 2, (-a * b * d) / 2, (a * b * c) / 6];
}

/** The cubic through the four values around `position`. */
export function cubicAt(values: readonly number[], position: number): number {
  const first = Math.max(0, Math.min(Math.floor(position) - 1, values.length - 4));
  return polynomialAt(values, first, 4, position - first);
}
