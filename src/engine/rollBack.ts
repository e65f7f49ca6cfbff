/** Carries the value back from maturity on one grid. */
import { payDividend } from "./dividendJump";
import { exercise } from "./exercise";
import { spreadNodes } from "./grid";
import { Layers } from "./layers";
import { Mesh } from "./mesh";
import { dividendsBetween } from "./notice/period";
import type { Problem } from "./problem";
import { dependsOnLevel, jumpBack } from "./resetJump";
import { type OpenRights, Rights } from "./rights";
import { isWithin, type Span, type Stop } from "./schedule";
import { Stepper } from "./stepper";
import { INSTANT } from "./timeline";

const MOST_ORDER = 7;

const stepper = new Stepper();
const CONVERSION: OpenRights = { conversion: true, calls: [], puts: [] };

export class RollBack {
  readonly rights: Rights;
  nodes = 0;
  steps = 0;
  mostLayers = 1;
  /** Nodes solved for, over every stage and layer. */
  work = 0;
  private layers: Layers;
  private resetsBefore: number;
  /** The degree of the polynomial across a panel of layers. */
  private readonly order: number;

  /** The coarsest grid's cells and steps are each split into `fineness` parts. */
  constructor(
    private readonly problem: Problem,
    private readonly fineness: number,
  ) {
    this.rights = new Rights(problem.timeline, fineness * problem.layout.refinement);
    this.order = Math.min(3 + Math.log2(fineness), MOST_ORDER);
    this.resetsBefore = problem.timeline.resets.length;
    this.layers = this.layersOf([this.payoff()]);
  }

  /** The value just after `stops[first]`, before that date's own rights, nearest today's conversion price. */
  to(first: number): Mesh {
    const { stops, spans } = this.problem.schedule;
    Stepper.work = 0;
    for (let i = spans.length; i > first; i--) {
      if (i < spans.length && !isWithin(stops[i].open, spans[i].open)) this.useOwnRights(stops[i]);
      this.crossDate(i);
      this.crossSpan(i - 1);
    }
    this.work = Stepper.work;
    return this.layers.nearest(1);
  }

  release(): void {
    this.layers.release();
    this.rights.release();
  }

  private layersOf(meshes: Mesh[]): Layers {
    const layers = new Layers(this.problem.layout.panels[this.resetsBefore], this.order, meshes);
    if (this.problem.forceLayers && meshes.length > 0) layers.separate();
    return layers;
  }

  /** A holder who converts at maturity gives up the last coupon, unless conversion is mandatory. */
  private payoff(): Mesh {
    const { timeline, schedule, frame, layout } = this.problem;
    const { time, coupon, open } = schedule.stops[schedule.spans.length];
    const mesh = Mesh.empty(timeline.credit.cashSpread !== 0);
    spreadNodes(layout.design.grid, this.fineness, Math.exp(frame.logScales[schedule.spans.length]), mesh);
    this.nodes = mesh.count;
    if (timeline.mandatory) exercise(mesh, this.rights.select(CONVERSION, 1, time, "on"), false);
    else mesh.pay(timeline.redemption);
    if (open.puts.length > 0) exercise(mesh, this.rights.select({ ...open, conversion: false }, 1, time, "on"), false);
    mesh.pay(coupon);
    if (open.conversion) exercise(mesh, this.rights.select(CONVERSION, 1, time, "on"), false);
    return mesh;
  }

  private useOwnRights({ time, open }: Stop): void {
    this.separateForNotice(open, time, time);
    const { meshes } = this.layers;
    for (let i = 0; i < meshes.length; i++)
      exercise(meshes[i], this.rights.select(open, this.layers.levelOf(i), time, "on"), false);
  }

  /** Undoes a date's reset, then its dividend and its coupon. */
  private crossDate(index: number): void {
    const { schedule, frame, forceLayers } = this.problem;
    const { reset, dividend, coupon } = schedule.stops[index];
    if (reset) {
      const after = this.layers;
      this.resetsBefore--;
      this.layers = this.layersOf([]);
      const { meshes } = this.layers;
      const count = after.meshes.length > 1 || dependsOnLevel(reset) || forceLayers ? this.layers.count : 1;
      for (let i = 0; i < count; i++) meshes.push(jumpBack(after, reset, this.layers.levelOf(i), frame.atReset[index]));
      after.release();
    }
    if (dividend && dividend.cash > 0) this.layers.separate();
    const { meshes } = this.layers;
    for (let i = 0; i < meshes.length; i++) {
      if (dividend) meshes[i] = payDividend(meshes[i], dividend, this.layers.levelOf(i), frame.atDividend[index]);
      if (coupon !== 0 && index < schedule.spans.length) meshes[i].pay(coupon);
    }
  }

  /** Gives the span's rights their last chance, at its end, then steps back to its start. */
  private crossSpan(index: number): void {
    const { timeline, schedule, layout } = this.problem;
    const span = schedule.spans[index];
    const steps = layout.design.steps[index] * this.fineness;
    const isLastChance = needsLastChance(span, schedule.stops[index + 1]);
    this.separateForNotice(span.open, span.from, span.to);
    const { meshes } = this.layers;
    for (let i = 0; i < meshes.length; i++) {
      const rights = this.rights.select(span.open, this.layers.levelOf(i), span.to, "before");
      if (isLastChance) exercise(meshes[i], rights, true);
      stepper.run(meshes[i], span, steps, timeline.credit, span.bounded ? rights : undefined);
      if (span.heldCoupons !== 0) meshes[i].pay(span.heldCoupons);
    }
    this.steps += steps;
    this.mostLayers = Math.max(this.mostLayers, meshes.length);
  }

  /** A cash dividend inside a notice period makes the called value depend on the conversion price. */
  private separateForNotice({ calls }: OpenRights, from: number, to: number): void {
    const { timeline } = this.problem;
    if (calls.length === 0 || !this.layers.isShared) return;
    const wait = timeline.notice + Math.max(...calls.map(({ delay }) => delay));
    if (dividendsBetween(timeline, from + INSTANT, to + wait + INSTANT).some(({ cash }) => cash > 0))
      this.layers.separate();
  }
}

/** Converting just before a date gains nothing if the holder can convert on it, and parity cannot fall in between. */
function needsLastChance({ open }: Span, end: Stop): boolean {
  if (open.calls.length + open.puts.length > 0) return true;
  const parityCanFall = end.dividend !== undefined || (end.reset !== undefined && end.reset.cap > 1);
  return open.conversion && (parityCanFall || !end.open.conversion);
}
