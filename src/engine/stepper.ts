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

/** The time reached after `step` of the stretch's `steps`. */
export function timeAfterStep({ from, to, firstPace, lastPace }: Stretch, step: number, steps: number): number {
  const done = step / steps;
  const share = done * (firstPace + done * (3 - 2 * firstPace - lastPace + done * (firstPace + lastPace - 2)));
  return step === steps ? from : to - (to - from) * share;
}

/** Carries a mesh back through a stretch of time. It owns the buffers, so that the time loop allocates nothing. */
export class Stepper {
  /** Nodes solved for by any stepper since it was last set to 0, counting each stage. */
  static work = 0;
  weights = new StepWeights();
  sweep = new Sweep(256);
  /** The values after a step's first stage. */
  staged = new Float64Array(256);
  stagedCash = new Float64Array(256);
  /** Of the stage last loaded: which it is, its last node, and a node whose value is given from outside. */
  isFirst = true;
  last = 0;
  givenNode = -1;
  givenCash = 0.5;
  converts = false;
  private equalSteps = new EqualSteps(this.sweep);
  private readonly boundary = new FreeBoundary();
  private readonly pins: number[] = [];
  private isSteady = false;
  private isBounded = false;
  private scale = 0.5;

  /** `bounds` must stand at the end of the stretch, with its kinks pinned on the mesh. */
  run(mesh: Mesh, stretch: Stretch, steps: number, credit: Credit, bounds: Bounds | undefined): void {
    const isPlain = !bounds && !mesh.splitsCash && credit.recovery + credit.stockRecovery === 0;
    if (isPlain && stretch.firstPace === 1 && stretch.lastPace === 1) {
      this.fit(mesh, stretch, bounds);
      this.weights.fit((stretch.to - stretch.from) / steps, stretch, credit);
      this.equalSteps.run(mesh.value, mesh.count - 1, this.weights, steps);
      Stepper.work += 2 * steps * mesh.count;
    } else this.takeSteps(mesh, stretch, steps, credit, bounds);
    this.end(mesh, stretch, bounds !== undefined);
  }

  /** With `load`, `solve` and `end`, for a caller that takes the stages itself. */
  begin(mesh: Mesh, stretch: Stretch, bounds: Bounds | undefined): void {
    this.fit(mesh, stretch, bounds);
    const { count } = mesh;
    const { sweep, staged, stagedCash, pins } = this;
    for (let node = 0; node < count; node++) {
      sweep.contact[node] = FREE;
      staged[node] = stagedCash[node] = 0;
    }
    this.isBounded = bounds !== undefined;
    this.converts = bounds?.converts ?? false;
    this.isSteady = bounds?.isSteady ?? true;
    this.givenNode = -1;
    this.last = bounds && this.isSteady ? bounds.fill(mesh, 1, sweep.floor, sweep.ceiling) : count - 1;
    if (!bounds) return;
    for (let i = 0; i < bounds.movingKinks.length; i++) pins[i] = bounds.movingKinks[i];
  }

  /** Sets up the first or the second stage of the step that `weights` were fitted to. It ends at `time`. */
  load(mesh: Mesh, stretch: Stretch, isFirst: boolean, time: number, bounds: Bounds | undefined): void {
    const { sweep } = this;
    const stage = isFirst ? this.weights.first : this.weights.second;
    const needsScale = stretch.frameDrift !== 0 && (bounds !== undefined || stage.recoveredPerParity !== 0);
    const scale = needsScale ? Math.exp(stretch.frameDrift * (time - stretch.to)) : 1;
    const isStale = !this.isSteady || scale !== 1;
    this.isFirst = isFirst;
    this.scale = scale;
    this.givenNode = -1;
    if (bounds && !this.isSteady) {
      bounds.moveTo(time, "after");
      this.followKinks(mesh, bounds);
    }
    if (bounds && isStale) this.last = bounds.fill(mesh, scale, sweep.floor, sweep.ceiling);
    if (bounds && Math.abs(stage.convection) > Math.abs(sweep.lean) * stage.diffusion)
      this.measure(mesh, stage.convection / stage.diffusion);
    this.fillSource(mesh, stage, stretch.convertible ? scale : 0);
  }

  /** It may be repeated, with another value given. */
  solve(mesh: Mesh): void {
    const { sweep, last, isFirst, isBounded } = this;
    const stage = isFirst ? this.weights.first : this.weights.second;
    const values = isFirst ? this.staged : mesh.value;
    const cash = isFirst ? this.stagedCash : mesh.cash;
    Stepper.work += last + 1;
    if (isBounded) sweep.solveBounded(values, last, stage);
    else sweep.solveFree(values, last, stage);

    const edgeCount = isBounded ? sweep.edgeCount : 0;
    if (mesh.splitsCash) this.solveCash(mesh, values, cash, stage);
    for (let i = 0; i < edgeCount; i++) {
      const edge = sweep.edges[i];
      if (!this.boundary.find(mesh, values, sweep, edge, last, stage)) continue;
      this.boundary.correctValue(values, sweep, edge, last, stage);
      if (mesh.splitsCash) this.boundary.correctCash(cash, sweep, edge, last, stage);
    }
  }

  end(mesh: Mesh, stretch: Stretch, isBounded: boolean): void {
    const length = stretch.to - stretch.from;
    if (stretch.frameDrift !== 0) mesh.scale(Math.exp(-stretch.frameDrift * length));
    if (isBounded) this.finish(mesh);
    retireKinks(mesh, stretch.variance * length, stretch.isLast);
  }

  private fit(mesh: Mesh, stretch: Stretch, bounds: Bounds | undefined): void {
    foldKinks(mesh, stretch.variance * (stretch.to - stretch.from), bounds);
    this.measure(mesh, bounds ? (2 * (stretch.drift - stretch.frameDrift)) / Math.max(stretch.variance, 1e-12) : 0);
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
    this.begin(mesh, stretch, bounds);
    for (let step = 1, time = stretch.to; step <= steps; step++) {
      const next = timeAfterStep(stretch, step, steps);
      this.weights.fit(time - next, stretch, credit);
      this.load(mesh, stretch, true, time - FIRST_STAGE * (time - next), bounds);
      this.solve(mesh);
      this.load(mesh, stretch, false, next, bounds);
      this.solve(mesh);
      time = next;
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
    const { source, cashSource } = this.sweep;
    const { value, cash, parity } = mesh;
    const { onStart, onFirstStage, recovered } = stage;
    for (let node = 0; node <= last; node++) source[node] = onStart * value[node] + onFirstStage * staged[node];
    if (mesh.splitsCash) {
      const { cashOnStart, cashOnFirstStage } = stage;
      for (let node = 0; node <= last; node++) {
        const ofSpread = cashOnStart * cash[node] + cashOnFirstStage * stagedCash[node];
        source[node] += ofSpread;
        cashSource[node] = onStart * cash[node] + onFirstStage * stagedCash[node] + ofSpread;
      }
    }
    if (recovered === 0 && stage.recoveredPerParity === 0) return;
    // A negative hazard, as in a bump from no spread, turns the larger recovery into the lower term.
    const sign = recovered + stage.recoveredPerParity < 0 ? -1 : 1;
    const perParity = sign * stage.recoveredPerParity * parityScale;
    for (let node = 0; node <= last; node++)
      source[node] += sign * Math.max(sign * recovered, perParity * parity[node]);
  }

  /** Solves for the cash part, which is known wherever the value rests on a bound. */
  private solveCash(mesh: Mesh, values: Float64Array, cash: Float64Array, stage: StageWeights): void {
    const { sweep, last, scale } = this;
    const { contact, floor } = sweep;
    for (let node = 0; node <= last; node++) {
      if (contact[node] !== FREE)
        cash[node] = cashOnBound(values[node], floor[node], mesh.parity[node] * scale, this.converts);
    }
    if (this.givenNode >= 0) cash[this.givenNode] = this.givenCash;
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
