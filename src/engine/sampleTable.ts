/** One layer's value by parity and by the mean so far, read between the samples of that mean. See `averagePeriod.ts`. */
import { type Band, KINK, Mesh, ON_GRID } from "./mesh";
import type { MeanSample } from "./resetJump";

/** Shared, since only one table is in use at a time. Each sample has a row, with a place for every node of the grid. */
let values = new Float64Array(0);
let cashes = new Float64Array(0);
let parities = new Float64Array(0);
const weights = new Float64Array(4);

export class SampleTable {
  private readonly means: Float64Array;
  /** Each sample is the nearest from one of these to the next. */
  private readonly edges: Float64Array;
  /** Of the cubic through any four samples in a row, in units of the first. */
  private readonly knots: Float64Array;
  private readonly scales: Float64Array;
  private readonly width: number;
  private meshes: readonly Mesh[] = [];
  private readonly kinks: { parity: number; sample: number }[] = [];
  /** Where the four samples around the last mean begin. */
  private first = 0;

  constructor(private readonly samples: readonly MeanSample[]) {
    this.means = new Float64Array(samples.length);
    this.edges = new Float64Array(samples.length + 1).fill(Infinity, samples.length);
    for (const [i, { mean }] of samples.entries()) {
      this.means[i] = mean;
      if (i > 0) this.edges[i] = Math.sqrt(mean * samples[i - 1].mean);
    }
    const knots = (this.knots = this.means.slice(0, 4).map((mean) => mean / samples[0].mean));
    this.scales = knots.map(
      (own, i) => 1 / knots.reduce((product, other, j) => product * (i === j ? 1 : own - other), 1),
    );
    this.width = samples[samples.length - 1].last + 2;
  }

  nearest(mean: number): number {
    return this.edges.findIndex((edge) => edge > mean) - 1;
  }

  /** The four samples around `mean`, from the `first` on. The next call reuses the weights. */
  around(mean: number): { first: number; weights: Float64Array } {
    return { first: this.weigh(mean), weights };
  }

  /** `meshes` hold one for each sample. */
  read(meshes: readonly Mesh[]): void {
    const { samples, width, kinks } = this;
    if (values.length < samples.length * width) {
      values = new Float64Array(2 * samples.length * width);
      cashes = new Float64Array(values.length);
      parities = new Float64Array(values.length);
    }
    this.meshes = meshes;
    kinks.length = 0;
    for (let sample = 0; sample < meshes.length; sample++) {
      const { parity, value, cash, flags, count } = meshes[sample];
      const row = sample * width;
      values[row] = value[0];
      cashes[row] = cash[0];
      for (let node = 1, gridNode = samples[sample].first; node < count; node++) {
        if (node === count - 1) gridNode = width - 1;
        if ((flags[node] & KINK) !== 0) kinks.push({ parity: parity[node], sample });
        if ((flags[node] & ON_GRID) === 0) continue;
        parities[gridNode] = parity[node];
        values[row + gridNode] = value[node];
        cashes[row + gridNode++] = cash[node];
      }
    }
    this.fillOutsideBands(values);
    if (meshes[0].splitsCash) this.fillOutsideBands(cashes);
  }

  /** The value on a band of nodes, where a parity y leaves the mean at `known` + `share` y. */
  join({ first, last }: Band, known: number, share: number): Mesh {
    const { meshes, edges, width } = this;
    const joined = Mesh.empty(meshes[0].splitsCash);
    joined.clear(last - first + 3);
    const { parity, value, cash, count, splitsCash } = joined;
    for (let node = 0; node < count; node++) {
      const gridNode = node === 0 ? 0 : node === count - 1 ? width - 1 : first + node - 1;
      parity[node] = parities[gridNode];
      const at = this.weigh(known + share * parity[node]) * width + gridNode;
      value[node] = mixed(values, at, width);
      if (splitsCash) cash[node] = mixed(cashes, at, width);
    }
    for (const { parity: y, sample } of this.kinks) {
      const mean = known + share * y;
      if (mean >= edges[sample] && mean < edges[sample + 1] && y > parities[first] && y < parities[last])
        this.addKink(joined, y, mean);
    }
    return joined;
  }

  private addKink(joined: Mesh, y: number, mean: number): void {
    const node = joined.addKink(y);
    if (node < 0 || (joined.flags[node] & ON_GRID) !== 0) return;
    const first = this.weigh(mean);
    joined.value[node] = joined.cash[node] = 0;
    for (let i = 0; i < 4; i++) {
      const mesh = this.meshes[first + i];
      joined.value[node] += weights[i] * mesh.at(y);
      if (joined.splitsCash) joined.cash[node] += weights[i] * mesh.cashFound;
    }
  }

  /** Sets the weights of the four samples around `mean`, and returns the first. Beyond them all, the outer one serves. */
  private weigh(mean: number): number {
    const { means, knots, scales } = this;
    let { first } = this;
    while (first + 4 < means.length && means[first + 2] <= mean) first++;
    while (first > 0 && means[first + 1] > mean) first--;
    const x = Math.min(Math.max(mean / means[first], 1), knots[3]);
    const a = x - 1;
    const b = x - knots[1];
    const c = x - knots[2];
    const d = x - knots[3];
    weights[0] = scales[0] * b * c * d;
    weights[1] = scales[1] * a * c * d;
    weights[2] = scales[2] * a * b * d;
    weights[3] = scales[3] * a * b * c;
    return (this.first = first);
  }

  /** Off its own band, a sample takes the values of the nearest that was solved there. */
  private fillOutsideBands(table: Float64Array): void {
    const { samples, width } = this;
    for (let i = 1; i < samples.length; i++)
      table.copyWithin(i * width + 1, (i - 1) * width + 1, (i - 1) * width + samples[i].first);
    for (let i = samples.length - 2; i >= 0; i--)
      table.copyWithin(i * width + samples[i].last + 1, (i + 1) * width + samples[i].last + 1, (i + 2) * width - 1);
  }
}

function mixed(table: Float64Array, at: number, stride: number): number {
  return (
    weights[0] * table[at] +
    weights[1] * table[at + stride] +
    weights[2] * table[at + 2 * stride] +
    weights[3] * table[at + 3 * stride]
  );
}
