/**
 * What a reset on an average adds to the jump of its stand-in, which is the stock at one earlier time. The two have
 * the same mean and variance, so this is an expansion in what is left: the average's covariance with the stock's
 * later return, to second order, and its skew. Derivatives are in logs.
 */
import type { Layers } from "./layers";
import type { Mesh } from "./mesh";
import { expectedExcess, normalCdf, normalDensity } from "./normal";
import type { Averaging } from "./timeline";

/** Where the new price meets its floor or its cap, the expansion has a spike and a spike's slope of these sizes. */
interface Edge {
  readonly parity: number;
  readonly spike: number;
  readonly slope: number;
}

/** A spike is spread over this share of the stock's deviation: wide enough for the grid, too narrow to show today. */
const SPIKE_WIDTH = 0.5;
/** The step of the differences in the conversion price, against that in the stock. */
const PRICE_STEP = 1 / 3;
const SPIKE_REACH = 6;
const LEAST_STEP = 1e-3;

export class AverageJump {
  private readonly edges: Edge[] = [];
  private readonly step: number;
  private readonly ratio: number;
  private readonly width: number;
  /** Without layers or an offset, every free price leaves the same parity, and so has the same term. */
  private sharedTerm: number | undefined;

  constructor(
    private readonly after: Layers,
    private readonly averaging: Averaging,
    private readonly offset: number,
    private readonly level: number,
  ) {
    this.step = Math.max(Math.sqrt(averaging.covariance), LEAST_STEP);
    this.ratio = Math.exp(this.step);
    this.width = Math.max(SPIKE_WIDTH * Math.sqrt(averaging.gathered), LEAST_STEP);
  }

  /** At `parity` the new price is `next`. `sign` is 1 where it starts to follow the stock, and -1 where it stops. */
  addEdge(parity: number, next: number, sign: number): void {
    if (!(parity > 0 && parity < Infinity)) return;
    const { covariance, skew } = this.averaging;
    const share = 1 - this.offset / next;
    const d = this.derivativesAt((parity * this.level) / next, next);
    const spike = (covariance ** 2 * d.kss) / 2;
    this.edges.push({ parity, spike: sign * share * spike, slope: (sign * share * skew * d.k) / 6 });
  }

  /** Mends a node that holds the stand-in's value, for the new price `next`, which is free or at a limit. */
  mend({ value, cash }: Mesh, node: number, parity: number, next: number, isFree: boolean): void {
    const { lastChance, covariance } = this.averaging;
    const y = (parity * this.level) / next;
    const share = isFree ? 1 - this.offset / next : 0;
    const held = value[node] + (isFree ? this.covarianceTerm(y, next, share) : 0) + this.spikesAt(parity);
    value[node] = held;
    if (!lastChance) return;
    // The holder chooses on the reset's own date, by when the gain from converting has this much more variance.
    const slope = (this.after.at(y * this.ratio, next) - this.after.at(y / this.ratio, next)) / (2 * this.step);
    const exposure = lastChance.shares * parity - slope;
    const variance = exposure * (exposure * lastChance.variance + 2 * covariance * share * slope);
    const deviation = Math.sqrt(Math.max(variance, 1e-12));
    const gain = lastChance.shares * parity + lastChance.coupons - held;
    value[node] += expectedExcess(gain, deviation);
    cash[node] += (lastChance.coupons - cash[node]) * normalCdf(gain / deviation);
  }

  private covarianceTerm(y: number, next: number, share: number): number {
    if (this.sharedTerm !== undefined) return this.sharedTerm;
    const { covariance } = this.averaging;
    const d = this.derivativesAt(y, next);
    // The second part takes out what the differences for the first-order term have put in.
    const second = share * covariance * covariance * d.kkss * (share / 2 + (1 + PRICE_STEP ** 2) / 6);
    const term = share * covariance * d.ks + second;
    if (this.after.meshes.length === 1 && this.offset === 0) this.sharedTerm = term;
    return term;
  }

  /** In the stock, s, and the conversion price, k, from nine points that stay within the layers. */
  private derivativesAt(y: number, next: number): Record<"k" | "ks" | "kss" | "kkss", number> {
    const { after, step, ratio } = this;
    const priceStep = PRICE_STEP * step;
    const [least, most] = [after.levels[0], after.levels[after.levels.length - 1]];
    const centre = Math.max(Math.min(next, most / Math.exp(priceStep)), least * Math.exp(priceStep));
    const [low, mid, high] = [-1, 0, 1].map((side) => {
      const factor = Math.exp(side * priceStep);
      const [below, at, above] = [1 / ratio, 1, ratio].map((move) => after.at((y * move) / factor, centre * factor));
      return [at, (above - below) / (2 * step), (above - 2 * at + below) / (step * step)];
    });
    const first = (i: number): number => (high[i] - low[i]) / (2 * priceStep);
    const kkss = (high[2] - 2 * mid[2] + low[2]) / (priceStep * priceStep);
    return { k: first(0), ks: first(1), kss: first(2), kkss };
  }

  /** Each spike is a bell, shaped so that it adds no variance of its own. */
  private spikesAt(parity: number): number {
    const { width } = this;
    let total = 0;
    for (const edge of this.edges) {
      const score = Math.log(parity / edge.parity) / width;
      if (Math.abs(score) > SPIKE_REACH) continue;
      const square = score * score;
      const shape = edge.spike * (3 - square) - (edge.slope * score * (5 - square)) / width;
      total += (shape * normalDensity(score)) / (2 * width);
    }
    return total;
  }
}
