import { payDividend } from "./dividendJump";
import { exercise } from "./exercise";
import { Layers } from "./layers";
import type { Mesh } from "./mesh";
import { dividendsBetween } from "./notice/period";
import type { Problem } from "./problem";
import { dependsOnLevel, givenEarlier, jumpBack, type MeanSample } from "./resetJump";
import { type OpenRights, Rights } from "./rights";
import type { Span, Stop } from "./schedule";
import { Stepper } from "./stepper";
import { INSTANT } from "./timeline";

const MOST_ORDER = 7;
const stepper = new Stepper();

/** The value at every conversion price, and what happens to it on a date. */
export class Branch {
  readonly rights: Rights;
  layers: Layers;
  /** Inside an averaging period that is solved for samples: this branch's. */
  meanSoFar = NaN;
  /** The degree of the polynomial across a panel of layers. */
  private readonly order: number;

  constructor(
    private readonly problem: Problem,
    private readonly fineness: number,
    private resetsBefore: number,
    meshes: Mesh[],
    /** Branches that take their steps in turn can share these, and so what has been solved for a notice period. */
    private readonly borrowed?: Rights,
  ) {
    this.rights = borrowed ?? new Rights(problem.timeline, fineness * problem.layout.refinement, true);
    this.order = Math.min(3 + Math.round(Math.log2(fineness)), MOST_ORDER);
    this.layers = this.layersOf(meshes);
  }

  copy(): Branch {
    const meshes = this.layers.meshes.map((mesh) => mesh.copy());
    const twin = new Branch(this.problem, this.fineness, this.resetsBefore, meshes);
    twin.meanSoFar = this.meanSoFar;
    return twin;
  }

  release(): void {
    this.layers.release();
    if (!this.borrowed) this.rights.release();
  }

  useOwnRights(open: OpenRights, time: number): void {
    this.separateForNotice(open, time, time);
    const { meshes } = this.layers;
    for (let i = 0; i < meshes.length; i++)
      exercise(meshes[i], this.rights.select(open, this.layers.levelOf(i), time, "on", this.meanSoFar), false);
  }

  /** Undoes a date's reset, then its dividend and its coupon. A reset with earlier parts needs a `sample` of their mean. */
  crossDate(index: number, sample?: MeanSample): void {
    const after = this.layers;
    if (this.problem.schedule.stops[index].reset) {
      this.resetsBefore--;
      this.layers = this.layersOf([]);
      this.undoReset(after, index, sample);
      after.release();
    }
    this.undoPayments(index);
  }

  /** A new branch that has crossed a reset's date, which this one has not. */
  forkAcross(index: number, sample?: MeanSample): Branch {
    const fork = new Branch(this.problem, this.fineness, this.resetsBefore - 1, [], this.rights);
    fork.undoReset(this.layers, index, sample);
    fork.undoPayments(index);
    return fork;
  }

  /** With the span's own rights, unless `open` says otherwise. */
  crossSpan(index: number, steps: number, open = this.problem.schedule.spans[index].open): void {
    const { timeline, schedule } = this.problem;
    const span = schedule.spans[index];
    this.separateForNotice(open, span.from, span.to);
    const { meshes } = this.layers;
    for (let i = 0; i < meshes.length; i++) {
      const rights = this.enter(i, span, open, schedule.stops[index + 1]);
      stepper.run(meshes[i], span, steps, timeline.credit, span.bounded ? rights : undefined);
      if (span.heldCoupons !== 0) meshes[i].pay(span.heldCoupons);
    }
  }

  /** Gives `open` its last chance on one layer, at the end of `span`, and returns the rights standing there. */
  enter(layer: number, span: Span, open: OpenRights, end: Stop): Rights {
    const rights = this.rights.select(open, this.layers.levelOf(layer), span.to, "before", this.meanSoFar);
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

  private undoReset(after: Layers, index: number, sample: MeanSample | undefined): void {
    const { schedule, frame, forceLayers } = this.problem;
    const { layers } = this;
    const { reset } = schedule.stops[index];
    if (!reset) return;
    this.meanSoFar = sample?.mean ?? NaN;
    const count = after.meshes.length > 1 || dependsOnLevel(reset) || forceLayers ? layers.count : 1;
    for (let i = 0; i < count; i++) {
      const level = layers.levelOf(i);
      layers.meshes.push(jumpBack(after, givenEarlier(reset, sample, level), level, frame.atReset[index], sample));
    }
  }

  private undoPayments(index: number): void {
    const { schedule, frame } = this.problem;
    const { dividend, coupon } = schedule.stops[index];
    if (dividend && dividend.cash > 0) this.layers.separate();
    const { meshes } = this.layers;
    for (let i = 0; i < meshes.length; i++) {
      if (dividend) meshes[i] = payDividend(meshes[i], dividend, this.layers.levelOf(i), frame.atDividend[index]);
      if (coupon !== 0 && index < schedule.spans.length) meshes[i].pay(coupon);
    }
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
