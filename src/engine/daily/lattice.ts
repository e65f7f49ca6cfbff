import { HALF_STENCIL, lagrange, STENCIL } from "./stencils";

/** The fine lattice splits each cell into this many. It serves the dates that leave a kink, and the days just ahead. */
export const SPLIT = 4;

/** Nodes that are evenly spaced in the log of parity. */
export class Lattice {
  readonly parity: Float64Array;

  constructor(
    private readonly origin: number,
    readonly spacing: number,
    readonly count: number,
  ) {
    this.parity = new Float64Array(count).map((_, node) => Math.exp(origin + node * spacing));
  }

  /** A fractional node. */
  positionOf(parity: number): number {
    return this.positionOfLog(Math.log(parity));
  }

  positionOfLog(log: number): number {
    return (log - this.origin) / this.spacing;
  }

  refined(): Lattice {
    return new Lattice(this.origin, this.spacing / SPLIT, SPLIT * this.count);
  }
}

/** For each fine node of a cell, the weights of the coarse nodes around it. */
const BETWEEN = new Float64Array(SPLIT * STENCIL);
for (let part = 0; part < SPLIT; part++) lagrange(HALF_STENCIL - 1 + part / SPLIT, STENCIL, BETWEEN, part * STENCIL);

/** A coarse node gathers from this many fine nodes either way. */
export const GATHER_REACH = SPLIT * HALF_STENCIL - 1;
const GATHER = new Float64Array(2 * GATHER_REACH + 1).map((_, tap) => {
  const fine = tap + 1;
  return BETWEEN[(fine % SPLIT) * STENCIL + STENCIL - 1 - Math.floor(fine / SPLIT)] / SPLIT;
});

/** Interpolates the fine nodes from `first` to `last`, and writes each at `offset` past its number. */
export function refine(coarse: Float64Array, fine: Float64Array, offset: number, first: number, last: number): void {
  for (let node = first; node <= last; node++) {
    const from = Math.floor(node / SPLIT) - HALF_STENCIL + 1;
    const weights = (node % SPLIT) * STENCIL;
    let sum = 0;
    for (let i = 0; i < STENCIL; i++) sum += BETWEEN[weights + i] * coarse[from + i];
    fine[offset + node] = sum;
  }
}

/** The coarse values from `first` to `last` that have the moments of the fine ones, kinks and jumps included. */
export function coarsen(fine: Float64Array, coarse: Float64Array, first: number, last: number): void {
  for (let node = first; node <= last; node++) {
    const from = SPLIT * node - GATHER_REACH;
    let sum = 0;
    for (let tap = 0; tap < GATHER.length; tap++) sum += GATHER[tap] * fine[from + tap];
    coarse[node] = sum;
  }
}
