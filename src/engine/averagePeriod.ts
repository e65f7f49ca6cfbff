/**
 * A reset on an average whose period has calls or puts in it, which must see the old conversion price. The stock at a
 * few times stands in for the closes. Through the period the value is solved for samples of their mean so far, and at
 * each of those times a node takes its value from the samples beside the mean that its own parity leaves.
 */
import type { Branch } from "./branch";
import { cubicWeights, firstOfFour } from "./cubic";
import { KINK, Mesh, ON_GRID } from "./mesh";
import { type EarlierPart, INSTANT } from "./timeline";

export class AveragePeriod {
  /** One for each sample. The first is the main branch. */
  readonly branches: readonly Branch[];
  /** Those still to be passed, going back. */
  private readonly parts: EarlierPart[];

  /** It takes the main branch back across the reset, which is at the stop `index`. `logs` are the samples. */
  constructor(
    main: Branch,
    index: number,
    parts: readonly EarlierPart[],
    private readonly logs: Float64Array,
  ) {
    this.parts = [...parts];
    this.branches = [main, ...Array.from(logs.subarray(1), () => main.copy())];
    for (const [i, branch] of this.branches.entries()) branch.crossDate(index, Math.exp(logs[i]));
  }

  /** The branch on which the closes so far are at about this parity. */
  nearest(parity: number): Branch {
    return this.branches[Math.round(this.positionOf(parity))];
  }

  /** Takes the stock at `time` out of the mean, if it is in it. Returns whether any of the period is left. */
  pass(time: number): boolean {
    const { parts } = this;
    const last = parts[parts.length - 1];
    if (last.time < time - INSTANT) return true;
    const share = last.multiplier / parts.reduce((sum, { multiplier }) => sum + multiplier, 0);
    parts.pop();
    if (parts.length > 0) this.regroup(this.branches, share);
    else this.close();
    return parts.length > 0;
  }

  /** Leaves the main branch alone, with the mean so far at each node's own parity. */
  close(): void {
    const [main, ...others] = this.branches;
    this.regroup([main], 1);
    for (const branch of others) branch.release();
  }

  /** `share` is that of the stock now in the mean so far. */
  private regroup(kept: readonly Branch[], share: number): void {
    for (let layer = 0; layer < kept[0].layers.meshes.length; layer++) {
      const sampled = this.branches.map(({ layers }) => layers.meshes[layer]);
      const onGrid = sampled.map((mesh) => readOnGrid(mesh, sampled[0]));
      const kinks = sampled.map(kinksOf);
      const joined = kept.map((_, i) => {
        const known = (1 - share) * Math.exp(this.logs[i]);
        return this.join({ sampled, onGrid, kinks }, known, share);
      });
      for (const mesh of [...onGrid, ...sampled.slice(0, kept.length)]) mesh.release();
      for (const [i, { layers }] of kept.entries()) layers.meshes[layer] = joined[i];
    }
  }

  /** The value where a parity y leaves the mean at `known` + `share` y. */
  private join({ sampled, onGrid, kinks }: Samples, known: number, share: number): Mesh {
    const joined = onGrid[0].copy();
    for (let i = 0; i < kinks.length; i++)
      for (const y of kinks[i]) if (Math.round(this.positionOf(known + share * y)) === i) joined.addKink(y);
    const { parity, value, cash, flags, count, splitsCash } = joined;
    for (let node = 0, gridNode = -1; node < count; node++) {
      const isOnGrid = (flags[node] & ON_GRID) !== 0;
      if (isOnGrid) gridNode++;
      const position = this.positionOf(known + share * parity[node]);
      const first = firstOfFour(position, sampled.length);
      const weights = cubicWeights(position - first);
      value[node] = cash[node] = 0;
      for (let i = 0; i < 4; i++) {
        const mesh = (isOnGrid ? onGrid : sampled)[first + i];
        value[node] += weights[i] * (isOnGrid ? mesh.value[gridNode] : mesh.at(parity[node]));
        if (splitsCash) cash[node] += weights[i] * (isOnGrid ? mesh.cash[gridNode] : mesh.cashFound);
      }
    }
    return joined;
  }

  /** Beyond the samples the floor or the cap holds, and the last one serves. */
  private positionOf(mean: number): number {
    const { logs } = this;
    return Math.max(0, Math.min((Math.log(mean) - logs[0]) / (logs[1] - logs[0]), logs.length - 1));
  }
}

/** One layer of every branch: as it is, on the grid's own nodes, and the parities of its kinks. */
interface Samples {
  readonly sampled: readonly Mesh[];
  readonly onGrid: readonly Mesh[];
  readonly kinks: readonly (readonly number[])[];
}

function readOnGrid(mesh: Mesh, grid: Mesh): Mesh {
  const read = Mesh.empty(mesh.splitsCash).takeGrid(grid, 1);
  for (let node = 0; node < read.count; node++) read.value[node] = read.parity[node];
  mesh.sample(read.value, read.cash, read.count);
  return read;
}

function kinksOf({ parity, flags, count }: Mesh): number[] {
  const kinks: number[] = [];
  for (let node = 1; node < count; node++) if ((flags[node] & KINK) !== 0) kinks.push(parity[node]);
  return kinks;
}
