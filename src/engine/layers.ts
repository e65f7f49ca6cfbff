/**
 * The value at a few conversion prices, for the stretch of a bond's life in which parity alone does not settle it.
 * The prices are Chebyshev points on panels in the log of the price, so a handful interpolate to high order.
 */
import type { Mesh } from "./mesh";

export class Layers {
  /** The cash part at the point last passed to `at`. */
  cashFound = 0.5;
  private knownLogs: number[] | undefined;
  private readonly weights: number[] = [];
  private weightedLevel = NaN;
  private first = 0;

  /**
   * Neighbouring panels share their end, so there are `order` prices a panel and one more. A single mesh
   * stands for all of them while the conversion price makes no difference.
   */
  constructor(
    readonly panelEnds: readonly number[],
    private readonly order: number,
    public meshes: Mesh[],
  ) {}

  /** The logs of the layers' conversion prices. Most bonds never need them, so they are found on demand. */
  private get logs(): number[] {
    return (this.knownLogs ??= chebyshevPoints(this.panelEnds, this.order));
  }

  levelOf(layer: number): number {
    return Math.exp(layer === 0 ? this.panelEnds[0] : this.logs[layer]);
  }

  get count(): number {
    return 1 + this.order * (this.panelEnds.length - 1);
  }

  get isShared(): boolean {
    return this.meshes.length < this.count;
  }

  /** Gives every conversion price a mesh of its own. */
  separate(): void {
    while (this.isShared) this.meshes.push(this.meshes[0].copy());
  }

  /** Separates both, unless they have as many meshes already. */
  alignWith(other: Layers): void {
    if (this.meshes.length !== other.meshes.length) for (const each of [this, other]) each.separate();
  }

  nearest(level: number): Mesh {
    if (this.meshes.length === 1) return this.meshes[0];
    const log = Math.log(level);
    let best = 0;
    for (let i = 1; i < this.meshes.length; i++)
      if (Math.abs(this.logs[i] - log) < Math.abs(this.logs[best] - log)) best = i;
    return this.meshes[best];
  }

  at(parity: number, level: number): number {
    const { meshes, weights } = this;
    if (meshes.length === 1) {
      const value = meshes[0].at(parity);
      this.cashFound = meshes[0].cashFound;
      return value;
    }
    if (level !== this.weightedLevel) this.weigh(level);
    let value = 0;
    let cash = 0;
    for (let i = 0; i <= this.order; i++) {
      if (Math.abs(weights[i]) < 1e-12) continue;
      const mesh = meshes[this.first + i];
      value += weights[i] * mesh.at(parity);
      cash += weights[i] * mesh.cashFound;
    }
    this.cashFound = cash;
    return value;
  }

  release(): void {
    for (const mesh of this.meshes) mesh.release();
  }

  /** Lagrange weights on the panel that holds `level`. A little beyond the ends they extrapolate, then hold. */
  private weigh(level: number): void {
    const { logs, order, weights } = this;
    const top = logs.length - 1;
    const lowest = logs[0] - (logs[order] - logs[0]) / 4;
    const highest = logs[top] + (logs[top] - logs[top - order]) / 4;
    const log = Math.min(Math.max(Math.log(level), lowest), highest);
    let first = 0;
    while (first + order < top && log > logs[first + order]) first += order;
    for (let i = 0; i <= order; i++) {
      let above = 1;
      let below = 1;
      for (let j = 0; j <= order; j++) {
        if (j === i) continue;
        above *= log - logs[first + j];
        below *= logs[first + i] - logs[first + j];
      }
      weights[i] = above / below;
    }
    this.first = first;
    this.weightedLevel = level;
  }
}

function chebyshevPoints(panelEnds: readonly number[], order: number): number[] {
  const points = [panelEnds[0]];
  for (let panel = 1; panel < panelEnds.length; panel++) {
    const low = panelEnds[panel - 1];
    for (let i = 1; i <= order; i++)
      points.push(low + ((panelEnds[panel] - low) * (1 - Math.cos((Math.PI * i) / order))) / 2);
  }
  return points;
}
