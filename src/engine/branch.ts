import { payDividend } from "./dividendJump";
import { exercise } from "./exercise";
import { Layers } from "./layers";
import type { Mesh } from "./mesh";
import { dividendsBetween } from "./notice/period";
import type { Problem } from "./problem";
import { dependsOnLevel, givenEarlier, jumpBack } from "./resetJump";
import { type OpenRights, Rights } from "./rights";
import type { Span, Stop } from "./schedule";
import { INSTANT } from "./timeline";

const MOST_ORDER = 7;

/** The value at every conversion price, and what happens to it on a date. */
export class Branch {
  readonly rights: Rights;
  layers: Layers;
  /** The degree of the polynomial across a panel of layers. */
  private readonly order: number;

  constructor(
    private readonly problem: Problem,
    private readonly fineness: number,
    private resetsBefore: number,
    meshes: Mesh[],
  ) {
    this.rights = new Rights(problem.timeline, fineness * problem.layout.refinement, true);
    this.order = Math.min(3 + Math.round(Math.log2(fineness)), MOST_ORDER);
    this.layers = this.layersOf(meshes);
  }

  copy(): Branch {
    const meshes = this.layers.meshes.map((mesh) => mesh.copy());
    return new Branch(this.problem, this.fineness, this.resetsBefore, meshes);
  }

  release(): void {
    this.layers.release();
    this.rights.release();
  }

  useOwnRights(open: OpenRights, time: number): void {
    this.separateForNotice(open, time, time);
    const { meshes } = this.layers;
    for (let i = 0; i < meshes.length; i++)
      exercise(meshes[i], this.rights.select(open, this.layers.levelOf(i), time, "on"), false);
  }

  /** Undoes a date's reset, then its dividend and its coupon. `earlier` is the mean parity at the reset's earlier times. */
  crossDate(index: number, earlier = NaN): void {
    const { schedule, frame, forceLayers } = this.problem;
    const { reset, dividend, coupon } = schedule.stops[index];
    if (reset) {
      const after = this.layers;
      this.resetsBefore--;
      this.layers = this.layersOf([]);
      const { meshes } = this.layers;
      const count = after.meshes.length > 1 || dependsOnLevel(reset) || forceLayers ? this.layers.count : 1;
      for (let i = 0; i < count; i++) {
        const level = this.layers.levelOf(i);
        meshes.push(jumpBack(after, givenEarlier(reset, (earlier * level) / 100), level, frame.atReset[index]));
      }
      after.release();
    }
    if (dividend && dividend.cash > 0) this.layers.separate();
    const { meshes } = this.layers;
    for (let i = 0; i < meshes.length; i++) {
      if (dividend) meshes[i] = payDividend(meshes[i], dividend, this.layers.levelOf(i), frame.atDividend[index]);
      if (coupon !== 0 && index < schedule.spans.length) meshes[i].pay(coupon);
    }
  }

  /** Gives `open` its last chance on one layer, at the end of `span`, and returns the rights standing there. */
  enter(layer: number, span: Span, open: OpenRights, end: Stop): Rights {
    const rights = this.rights.select(open, this.layers.levelOf(layer), span.to, "before");
    if (needsLastChance(open, end)) exercise(this.layers.meshes[layer], rights, true);
    return rights;
  }

  /** A cash dividend inside a notice period makes the called value depend on the conversion price. */
  separateForNotice({ calls }: OpenRights, from: number, to: number): void {
    const { timeline } = this.problem;
    if (calls.length === 0 || !this.layers.isShared) return;
    const wait = timeline.notice + Math.max(...calls.map(({ delay }) => delay));
    if (dividendsBetween(timeline, from + INSTANT, to + wait + INSTANT).some(({ cash }) => cash > 0))
      this.layers.separate();
  }

  private layersOf(meshes: Mesh[]): Layers {
    const layers = new Layers(this.problem.layout.panels[this.resetsBefore], this.order, meshes);
    if (this.problem.forceLayers && meshes.length > 0) layers.separate();
    return layers;
  }
}

/** Converting just before a date gains nothing if the holder can convert on it, and parity cannot fall in between. */
function needsLastChance(open: OpenRights, end: Stop): boolean {
  if (open.calls.length + open.puts.length > 0) return true;
  const parityCanFall = end.dividend !== undefined || (end.reset !== undefined && end.reset.cap > 1);
  return open.conversion && (parityCanFall || !end.open.conversion);
}
