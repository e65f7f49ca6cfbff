/** The value at a few conversion prices, for the stretch of a bond's life in which parity alone does not settle it. */
import { Levels } from "./levels";
import type { Mesh } from "./mesh";

export class Layers extends Levels {
  /** The cash part at the point last passed to `at`. */
  cashFound = 0.5;

  /** A single mesh stands for all the prices while the conversion price makes no difference. */
  constructor(
    panelEnds: readonly number[],
    order: number,
    public meshes: Mesh[],
  ) {
    super(panelEnds, order);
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
    this.weigh(level);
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
}
