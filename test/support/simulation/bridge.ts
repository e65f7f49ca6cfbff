import type { Random } from "../random";

const PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53];
const STRIDES = PRIMES.map((prime) => Math.sqrt(prime) % 1);

/** Fills `normals` for one path: the first few from an evenly spread sequence under `shifts`, the rest at random. */
export function fillNormals(normals: Float64Array, path: number, shifts: readonly number[], random: Random): void {
  let index = 0;
  for (; index < Math.min(normals.length, STRIDES.length); index += 2) {
    const folded = Math.abs(2 * ((shifts[index] + path * STRIDES[index]) % 1) - 1);
    const radius = Math.sqrt(-2 * Math.log(folded || 1));
    const angle = 2 * Math.PI * (shifts[index + 1] + path * STRIDES[index + 1]);
    normals[index] = radius * Math.cos(angle);
    if (index + 1 < normals.length) normals[index + 1] = radius * Math.sin(angle);
  }
  for (; index < normals.length; index++) normals[index] = random.normal();
}

export function drawShifts(random: Random): number[] {
  return STRIDES.map(() => random.uniform());
}

/**
 * Builds a Brownian path at the given cumulative variances, the first of which is 0. It visits the points in
 * `order`, so that the first normals decide what matters most.
 */
export function brownianBridge(
  variances: readonly number[],
  order: readonly number[],
): (normals: Float64Array, path: Float64Array) => void {
  const plan = order.map((point, rank) => {
    const placed = order.slice(0, rank);
    const left = Math.max(0, ...placed.filter((other) => other < point));
    const later = placed.filter((other) => other > point);
    const right = later.length > 0 ? Math.min(...later) : left;
    const since = variances[point] - variances[left];
    const weight = right === left ? 0 : since / (variances[right] - variances[left]);
    return { point, left, right, weight, deviation: Math.sqrt(since * (1 - weight)) };
  });
  return (normals, path) => {
    for (let rank = 0; rank < plan.length; rank++) {
      const { point, left, right, weight, deviation } = plan[rank];
      path[point] = path[left] + weight * (path[right] - path[left]) + deviation * normals[rank];
    }
  };
}
