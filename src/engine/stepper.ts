import { type Bounds, cashOnBound } from "./bounds";
import { EqualSteps } from "./equalSteps";
import { FreeBoundary } from "./freeBoundary";
import { foldKinks, retireKinks } from "./kinks";
import { KINK, type Mesh, PINNED } from "./mesh";
import { type Dynamics, FIRST_STAGE, type StageWeights, StepWeights } from "./scheme";
import { slidePin } from "./slidePin";
import { FREE, Sweep } from "./sweep";
import type { Credit } from "./timeline";

/** A stretch of time without events. */
export interface Stretch extends Dynamics {
  readonly from: number;
  readonly to: number;
  /** Whether the holder may convert what is left of the stock on default. */
  readonly convertible: boolean;
  /** The length of the steps at `to` and at `from`, against that of equal steps. */
  readonly firstPace: number;
  readonly lastPace: number;
  /** Whether the mesh is read at `from`. */
  readonly isLast: boolean;
}

/** The fitted weights of a stage lean a little further than the market does. */
const LEAN_MARGIN = 1.1;

/** Carries a mesh back through a stretch of time. It owns the buffers, so that the time loop allocates nothing. */
export class Stepper {
  /** Nodes solved for by any stepper since it was last set to 0, counting each stage. */
  static work = 0;
  private sweep = new Sweep(256);
  private equalSteps = new EqualSteps(this.sweep);
  private staged = new Float64Array(256);
  private stagedCash = new Float64Array(256);
  private readonly weights = new StepWeights();
  private readonly boundary = new FreeBoundary();
  private readonly pins: number[] = [];
  private last = 0;
  private isSteady = false;

  /** `bounds` must stand at the end of the stretch, with its kinks pinned on the mesh. */
  run(mesh: Mesh, stretch: Stretch, steps: number, credit: Credit, bounds: Bounds | undefined): void {
    const length = stretch.to - stretch.from;
    foldKinks(mesh, stretch.variance * length, bounds);
    this.measure(mesh, bounds ? (2 * (stretch.drift - stretch.frameDrift)) / Math.max(stretch.variance, 1e-12) : 0);
    const isPlain = !bounds && !mesh.splitsCash && credit.recovery + credit.stockRecovery === 0;
    if (isPlain && stretch.firstPace === 1 && stretch.lastPace === 1) {
      this.weights.fit(length / steps, stretch, credit);
      this.equalSteps.run(mesh.value, mesh.count - 1, this.weights, steps);
      Stepper.work += 2 * steps * mesh.count;
    } else this.takeSteps(mesh, stretch, steps, credit, bounds);
    if (stretch.frameDrift !== 0) mesh.scale(Math.exp(-stretch.frameDrift * length));
    if (bounds) this.finish(mesh);
    retireKinks(mesh, stretch.variance * length, stretch.isLast);
  }

  /** A bounded solve is only sound if no neighbour has a negative weight, up to `lean` of convection per diffusion. */
  private measure(mesh: Mesh, lean: number): void {
    const { count } = mesh;
    if (count > this.sweep.capacity) {
      this.sweep = new Sweep(2 * count);
      this.equalSteps = new EqualSteps(this.sweep);
      this.staged = new Float64Array(2 * count);
      this.stagedCash = new Float64Array(2 * count);
    }
    this.sweep.lean = LEAN_MARGIN * lean;
    this.sweep.measure(mesh, 0, count - 1);
  }

  private takeSteps(mesh: Mesh, stretch: Stretch, steps: number, credit: Credit, bounds: Bounds | undefined): void {
    const { from, to, firstPace, lastPace } = stretch;
    const { weights } = this;
    this.prepare(mesh, bounds);
    let time = to;
    for (let step = 1; step <= steps; step++) {
      const done = step / steps;
      const share = done * (firstPace + done * (3 - 2 * firstPace - lastPace + done * (firstPace + lastPace - 2)));
      const next = step === steps ? from : to - (to - from) * share;
      weights.fit(time - next, stretch, credit);
      this.stage(mesh, stretch, weights.first, time - FIRST_STAGE * (time - next), bounds);
      this.stage(mesh, stretch, weights.second, next, bounds);
      time = next;
    }
  }

  private prepare(mesh: Mesh, bounds: Bounds | undefined): void {
    const { count } = mesh;
    const { sweep, staged, stagedCash, pins } = this;
    for (let node = 0; node < count; node++) {
      sweep.contact[node] = FREE;
      staged[node] = stagedCash[node] = 0;
    }
    this.isSteady = bounds?.isSteady ?? true;
    this.last = bounds && this.isSteady ? bounds.fill(mesh, 1, sweep.floor, sweep.ceiling) : count - 1;
    if (!bounds) return;
    for (let i = 0; i < bounds.movingKinks.length; i++) pins[i] = bounds.movingKinks[i];
  }

  private stage(mesh: Mesh, stretch: Stretch, stage: StageWeights, time: number, bounds: Bounds | undefined): void {
    const { sweep } = this;
    const isFirst = stage === this.weights.first;
    const values = isFirst ? this.staged : mesh.value;
    const cash = isFirst ? this.stagedCash : mesh.cash;
    const needsScale = stretch.frameDrift !== 0 && (bounds !== undefined || stage.recoveredPerParity !== 0);
    const scale = needsScale ? Math.exp(stretch.frameDrift * (time - stretch.to)) : 1;
    if (bounds && !this.isSteady) {
      bounds.moveTo(time, "after");
      this.followKinks(mesh, bounds);
    }
    if (bounds && (!this.isSteady || scale !== 1)) this.last = bounds.fill(mesh, scale, sweep.floor, sweep.ceiling);
    if (bounds && Math.abs(stage.convection) > Math.abs(sweep.lean) * stage.diffusion)
      this.measure(mesh, stage.convection / stage.diffusion);
    const { last } = this;
    Stepper.work += last + 1;
    this.fillSource(mesh, stage, stretch.convertible ? scale : 0);
    if (bounds) sweep.solveBounded(values, last, stage);
    else sweep.solveFree(values, last, stage);

    const edgeCount = bounds ? sweep.edgeCount : 0;
    if (mesh.splitsCash) this.solveCash(mesh, values, cash, stage, scale);
    for (let i = 0; i < edgeCount; i++) {
      const edge = sweep.edges[i];
      if (!this.boundary.find(mesh, values, sweep, edge, last, stage)) continue;
      this.boundary.correctValue(values, sweep, edge, last, stage);
      if (mesh.splitsCash) this.boundary.correctCash(cash, sweep, edge, last, stage);
    }
  }

  private followKinks(mesh: Mesh, { movingKinks }: Bounds): void {
    const { pins } = this;
    for (let i = 0; i < movingKinks.length; i++) {
      pins[i] = slidePin(mesh, this.sweep, this.staged, this.stagedCash, pins[i], movingKinks[i]);
    }
  }

  private fillSource(mesh: Mesh, stage: StageWeights, parityScale: number): void {
    const { staged, stagedCash, last } = this;
    const { source } = this.sweep;
    const { value, cash, parity } = mesh;
    const { onStart, onFirstStage, recovered } = stage;
    for (let node = 0; node <= last; node++) source[node] = onStart * value[node] + onFirstStage * staged[node];
    if (mesh.splitsCash) {
      const { cashOnStart, cashOnFirstStage } = stage;
      for (let node = 0; node <= last; node++)
        source[node] += cashOnStart * cash[node] + cashOnFirstStage * stagedCash[node];
    }
    if (recovered === 0 && stage.recoveredPerParity === 0) return;
    // A negative hazard, as in a bump from no spread, turns the larger recovery into the lower term.
    const sign = recovered + stage.recoveredPerParity < 0 ? -1 : 1;
    const perParity = sign * stage.recoveredPerParity * parityScale;
    for (let node = 0; node <= last; node++)
      source[node] += sign * Math.max(sign * recovered, perParity * parity[node]);
  }

  /** Solves for the cash part, which is known wherever the value rests on a bound. It leaves the value's source be. */
  private solveCash(mesh: Mesh, values: Float64Array, cash: Float64Array, stage: StageWeights, scale: number): void {
    const { sweep, stagedCash, last } = this;
    const { contact, floor, cashSource } = sweep;
    const onStart = stage.onStart + stage.cashOnStart;
    const onFirstStage = stage.onFirstStage + stage.cashOnFirstStage;
    for (let node = 0; node <= last; node++) {
      cashSource[node] = onStart * mesh.cash[node] + onFirstStage * stagedCash[node];
      if (contact[node] !== FREE) cash[node] = cashOnBound(values[node], floor[node], mesh.parity[node] * scale);
    }
    sweep.solveCash(cash, last, stage);
  }

  /** Fills in the nodes where conversion was forced, and turns each pin that the value rests on into a kink. */
  private finish(mesh: Mesh): void {
    const { flags, count } = mesh;
    const { contact } = this.sweep;
    mesh.convertAbove(this.last);
    for (let node = 0; node < count; node++) {
      if ((flags[node] & PINNED) === 0) continue;
      if (node <= this.last && contact[node] !== FREE) flags[node] |= KINK;
      else flags[node] &= ~KINK;
    }
  }
}
