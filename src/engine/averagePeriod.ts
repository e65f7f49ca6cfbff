/**
 * A reset on an average whose period has calls or puts in it, which must see the old conversion price. The stock at a
 * few times stands in for the closes. Through the period the value is solved for samples of their mean so far, each on
 * the band of nodes that the stock can reach from it. At each of those times a node takes its value from the samples
 * beside the mean that its own parity leaves.
 */
import type { Sampling } from "./averageSamples";
import type { Branch } from "./branch";
import { Trace } from "./count/trace";
import { Mesh } from "./mesh";
import type { MeanSample } from "./resetJump";
import { SampleTable } from "./sampleTable";
import type { Strand } from "./strand";
import { type EarlierPart, INSTANT } from "./timeline";

/** Nodes beyond a sample's reach, on either side. The outer ones are only a boundary. */
const BORDER = 2;

export class AveragePeriod {
  readonly samples: readonly MeanSample[];
  /** One for each sample. The first is the one that goes on. */
  readonly strands: readonly Strand[];
  /** Those still to be passed, going back. */
  private readonly parts: EarlierPart[];
  private readonly table: SampleTable;

  /** It takes the strand back across the reset, which is at the stop `index`. */
  constructor(strand: Strand, index: number, parts: readonly EarlierPart[], sampling: Sampling) {
    this.parts = [...parts];
    this.samples = samplesOn(strand.main.layers.meshes[0], sampling);
    this.table = new SampleTable(this.samples);
    this.strands = this.samples.map((sample, i) => (i === 0 ? strand : strand.forkAcross(index, sample)));
    strand.crossDate(index, this.samples[0]);
  }

  /** The branch on which the closes so far are at about this parity. */
  nearest(parity: number): Branch {
    return this.strands[this.table.nearest(parity)].main;
  }

  /** Takes the stock at `time` out of the mean, if it is in it. Returns whether any of the period is left. */
  pass(time: number): boolean {
    const { parts } = this;
    const last = parts[parts.length - 1];
    if (last.time < time - INSTANT) return true;
    const share = last.multiplier / parts.reduce((sum, { multiplier }) => sum + multiplier, 0);
    parts.pop();
    this.regroupTraces(time, share, parts.length > 0 ? this.samples.length : 1);
    if (parts.length > 0) this.regroup(this.samples, share);
    else this.close();
    return parts.length > 0;
  }

  /** Leaves the first strand alone, on every node, with the mean so far at each node's own parity. */
  close(): void {
    const { samples, strands } = this;
    this.regroup([{ ...samples[0], last: samples[samples.length - 1].last }], 1);
    for (const strand of strands.slice(1)) strand.release();
  }

  /** `share` is that of the stock now in the mean so far. */
  private regroup(kept: readonly MeanSample[], share: number): void {
    const { strands, table } = this;
    for (let side = 0; side < strands[0].branches.length; side++) {
      const layers = strands.map(({ branches }) => branches[side].layers.meshes);
      for (let layer = 0; layer < layers[0].length; layer++) {
        const sampled = layers.map((meshes) => meshes[layer]);
        table.read(sampled);
        for (const [i, sample] of kept.entries())
          layers[i][layer] = table.join(sample, (1 - share) * sample.mean, share);
        for (let i = 0; i < kept.length; i++) sampled[i].release();
      }
    }
  }

  /** A count that is met later has the stock at its trigger now. */
  private regroupTraces(time: number, share: number, kept: number): void {
    const { strands, samples, table } = this;
    const before = strands.map(({ count }) => count?.traces ?? []);
    for (let i = 0; i < kept; i++) {
      const { count } = strands[i];
      if (!count) return;
      count.traces = before[i].map((trace, layer) => {
        const { first, weights } = table.around((1 - share) * samples[i].mean + share * trace.triggerAt(time));
        return Trace.mix(
          before.slice(first, first + 4).map((traces) => traces[layer]),
          weights,
          time,
        );
      });
    }
  }
}

/** Beyond the samples the floor or the cap holds, so the outer two serve to the ends of the grid. */
function samplesOn(mesh: Mesh, { means, reach }: Sampling): MeanSample[] {
  const grid = Mesh.empty(false).takeGrid(mesh, 1);
  const [ratio, top] = [Math.exp(reach), grid.count - 2];
  const samples = means.map((mean, i) => ({
    mean,
    first: i === 0 ? 1 : Math.max(1, Math.min(grid.locate(mean / ratio) + 1 - BORDER, top - 2 * BORDER)),
    last: i === means.length - 1 ? top : Math.min(top, Math.max(grid.locate(mean * ratio), BORDER) + BORDER),
  }));
  grid.release();
  return samples;
}
