/**
 * What a reset on an average adds to the jump of its stand-in, which is the stock at one earlier time. The two have
 * the same mean and variance, so this is an expansion in what is left: the average's covariance with the stock's
 * later return, to second order, and its skew. Derivatives are in logs, of the stock, s, and the new price, k.
 */
import type { Layers } from "./layers";
import type { Mesh } from "./mesh";
import { expectedExcess, normalCdf, normalDensity } from "./normal";
import type { Averaging, ResetEvent } from "./timeline";

/** The expansion at one new price. The last two count only where that price meets its floor or its cap. */
interface Terms {
  readonly whileFree: number;
  readonly spike: number;
  readonly spikeSlope: number;
}

/** The terms are found at this many new prices, and are linear between them. */
const SAMPLES = 9;
/** A spike is spread over this share of the stock's deviation: wide enough for the grid, too narrow to show today. */
const SPIKE_WIDTH = 0.5;
const SPIKE_REACH = 4.5;
/** A spike lower than this moves the price by about a tenth of it at most. */
const LEAST_SPIKE = 1e-3;
/** Of the second-order term: a third for what the first-order differences lose, and a sixth for the higher orders. */
const DIFFERENCING = 1 / 2;
const LEAST_STEP = 1e-3;
const STEPS_TO_BARRIER = 2.2;

export class AverageJump {
  private readonly samples: Terms[] = [];
  private readonly step: number;
  private readonly width: number;
  /** The logs of the lowest and the highest new price. */
  private readonly low: number;
  private readonly high: number;

  constructor(
    readonly after: Layers,
    private readonly reset: ResetEvent,
    private readonly averaging: Averaging,
  ) {
    this.step = Math.max(Math.sqrt(averaging.covariance), LEAST_STEP);
    this.width = Math.max(SPIKE_WIDTH * Math.sqrt(averaging.gathered), LEAST_STEP);
    this.low = after.panelEnds[0];
    this.high = after.panelEnds[after.panelEnds.length - 1];
    // Without layers or an offset, every free price leaves the same parity and the same value.
    const count = this.low === this.high || (after.meshes.length === 1 && reset.offset === 0) ? 1 : SAMPLES;
    for (let i = 0; i < count; i++)
      this.samples.push(this.termsAt(this.low + ((this.high - this.low) * i) / (SAMPLES - 1)));
  }

  /** Adds the terms to the stand-in's values at the price `level`, which follows the stock between two parities. */
  mend(mesh: Mesh, level: number, freeFrom: number, freeTo: number): void {
    const { parity, value, count } = mesh;
    for (let node = 1; node < count && parity[node] < freeTo; node++) {
      if (parity[node] > freeFrom) value[node] += this.read("whileFree", parity[node], level);
    }
    this.addSpike(mesh, level, freeFrom, 1);
    this.addSpike(mesh, level, freeTo, -1);
  }

  /** The holder may convert until the reset's own date, by when the gain from it has gathered more variance. */
  giveLastChance({ parity, value, cash }: Mesh, node: number, y: number, next: number, isFree: boolean): void {
    const { after, step } = this;
    const { lastChance, covariance } = this.averaging;
    if (!lastChance) return;
    const slope =
      (after.at(y * (1 + step / 2), next) - after.at(y / (1 + step / 2), next)) / (2 * Math.log1p(step / 2));
    const exposure = lastChance.shares * parity[node] - slope;
    const withPrice = isFree ? 2 * covariance * (1 - this.reset.offset / next) * slope : 0;
    const deviation = Math.sqrt(Math.max(exposure * (exposure * lastChance.variance + withPrice), 1e-12));
    const gain = lastChance.shares * parity[node] + lastChance.coupons - value[node];
    value[node] += expectedExcess(gain, deviation);
    cash[node] += (lastChance.coupons - cash[node]) * normalCdf(gain / deviation);
  }

  /** What a default before the reset's own date pays at the old parity, `before`, less what the stand-in has it pay. */
  changeOnDefault(before: number, after: number): number {
    const { onDefault } = this.averaging;
    if (!onDefault) return 0;
    const { shares, cash, variance } = onDefault;
    const paidAt = (y: number): number => expectedExcess(shares * y - cash, Math.sqrt(variance * shares * y * cash));
    return paidAt(before) - paidAt(after);
  }

  /** From nine points, whose prices stay within the layers. */
  private termsAt(logPrice: number): Terms {
    const { low, high } = this;
    const { covariance, skew, barrier } = this.averaging;
    const share = 1 - this.reset.offset / Math.exp(logPrice);
    const y = Math.max(0, (100 * share) / this.reset.multiplier);
    // The value has a corner at a call's barrier, which no difference may cross. Shorter steps blur the second order.
    const step = Math.max(Math.min(this.step, Math.abs(Math.log(barrier / y)) / STEPS_TO_BARRIER), this.step / 8);
    const kept = (step / this.step) ** 4;
    const centre = Math.max(Math.min(logPrice, high - step), Math.min(low + step, (low + high) / 2));
    const apart = Math.min(step, (high - low) / 2);
    const ratio = Math.exp(step);
    const cheaper = this.inStock(y * ratio, Math.exp(centre - apart), step, ratio);
    const middle = this.inStock(y, Math.exp(centre), step, ratio);
    const dearer = this.inStock(y / ratio, Math.exp(centre + apart), step, ratio);
    const perStep = share / (2 * step);
    const kkss = (share * (dearer.ss - 2 * middle.ss + cheaper.ss)) / (step * step);
    return {
      whileFree:
        covariance * (perStep * (dearer.s - cheaper.s) + kept * covariance * kkss * (share / 2 + DIFFERENCING)),
      spike: (kept * covariance * covariance * perStep * (dearer.ss - cheaper.ss)) / 2,
      spikeSlope: (skew * perStep * (dearer.value - cheaper.value)) / 6,
    };
  }

  private inStock(
    parity: number,
    price: number,
    step: number,
    ratio: number,
  ): { value: number; s: number; ss: number } {
    const { after } = this;
    const below = after.at(parity / ratio, price);
    const value = after.at(parity, price);
    const above = after.at(parity * ratio, price);
    return { value, s: (above - below) / (2 * step), ss: (above - 2 * value + below) / (step * step) };
  }

  private read(term: keyof Terms, parity: number, level: number): number {
    const { samples, low, high, reset } = this;
    if (samples.length === 1) return samples[0][term];
    const logPrice = Math.log(Math.max(reset.offset + (reset.multiplier * parity * level) / 100, Number.MIN_VALUE));
    const position = (SAMPLES - 1) * Math.max(0, Math.min(1, (logPrice - low) / (high - low)));
    const left = Math.min(Math.floor(position), SAMPLES - 2);
    return samples[left][term] + (position - left) * (samples[left + 1][term] - samples[left][term]);
  }

  /** A bell and its slope at `edge`, shaped so that they add no variance of their own. */
  private addSpike({ parity, value, count }: Mesh, level: number, edge: number, sign: number): void {
    if (!(edge > 0 && edge < Infinity)) return;
    const { width } = this;
    const spike = (sign * this.read("spike", edge, level)) / (2 * width);
    const slope = (sign * this.read("spikeSlope", edge, level)) / (2 * width * width);
    if (Math.abs(spike) + Math.abs(slope) < LEAST_SPIKE) return;
    const reach = Math.exp(SPIKE_REACH * width);
    for (let node = 1; node < count && parity[node] < edge * reach; node++) {
      if (parity[node] * reach < edge) continue;
      const score = Math.log(parity[node] / edge) / width;
      const square = score * score;
      value[node] += (spike * (3 - square) - slope * score * (5 - square)) * normalDensity(score);
    }
  }
}
