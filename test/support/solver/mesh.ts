/** Parities from 0 to far beyond reach, finest between `from` and `to`, with a node on each of `exact`. */
export function buildMesh(
  from: number,
  to: number,
  finest: number,
  growth: number,
  exact: number[] = [],
): Float64Array {
  const nodes = [0];
  const [low, high] = [Math.log(from), Math.log(to)];
  for (let log = Math.log(0.01); log < Math.log(1e6);) {
    const parity = Math.exp(log);
    const spacing = finest + growth * Math.max(low - log, log - high, 0);
    if (exact.every((level) => Math.abs(Math.log(level) - log) > spacing / 2)) nodes.push(parity);
    log += spacing;
  }
  return Float64Array.from(new Set([...nodes, ...exact.map(tidy)])).sort();
}

/** Rounds a level, so that 100 times 1.1 and 110 are one node. */
export function tidy(level: number): number {
  return Number(level.toPrecision(12));
}

/** The last node at or below `parity`, short of the top one. */
export function locate(mesh: Float64Array, parity: number): number {
  let [low, high] = [0, mesh.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (mesh[middle] <= parity) low = middle;
    else high = middle;
  }
  return low;
}

/** Linear, and carried on past the top. */
export function interpolate(mesh: Float64Array, values: Float64Array, parity: number): number {
  const node = locate(mesh, parity);
  return values[node] + ((values[node + 1] - values[node]) * (parity - mesh[node])) / (mesh[node + 1] - mesh[node]);
}
