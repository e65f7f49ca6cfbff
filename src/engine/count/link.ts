import { cashOnBound } from "../bounds";
import { Mesh, ON_GRID, type Worth } from "../mesh";
import type { Rights } from "../rights";
import type { Span } from "../schedule";
import { Stepper } from "../stepper";

const NEGLIGIBLE = 1e-6;

/** One branch's side of a span: its mesh, and its rights standing at the end of the span. */
export interface Half {
  readonly mesh: Mesh;
  readonly rights: Rights;
}

/** A stepper whose mesh ends, above or below, at a pin whose value comes from the other branch. */
export class Link {
  readonly stepper = new Stepper();
  mesh = Mesh.empty(false);
  /** The loaded stage's values and their cash part. */
  values = this.mesh.value;
  cash = this.mesh.cash;
  private rights: Rights | undefined;
  /** The pin's own bounds in the loaded stage, which the given value replaces. */
  private floor = 0.5;
  private ceiling = 0.5;

  /** `side` is 1 if the pin is the last node that means anything, and -1 if it is the first. */
  constructor(private readonly side: 1 | -1) {}

  begin({ mesh, rights }: Half, span: Span): void {
    this.mesh = mesh;
    this.rights = rights;
    this.stepper.begin(mesh, span, rights);
  }

  load(span: Span, isFirst: boolean, time: number): void {
    const { stepper, mesh } = this;
    // Steady bounds are not filled in again.
    if (stepper.givenNode >= 0) {
      stepper.sweep.floor[stepper.givenNode] = this.floor;
      stepper.sweep.ceiling[stepper.givenNode] = this.ceiling;
    }
    stepper.load(mesh, span, isFirst, time, this.rights);
    this.values = isFirst ? stepper.staged : mesh.value;
    this.cash = isFirst ? stepper.stagedCash : mesh.cash;
  }

  /** Gives the pin at `parity` its `worth`, unless another call forces conversion below it. */
  give(parity: number, worth: Worth): void {
    const { stepper } = this;
    const { floor, ceiling } = stepper.sweep;
    const node = this.mesh.locate(parity);
    if (node > stepper.last) return;
    this.floor = floor[node];
    this.ceiling = ceiling[node];
    stepper.givenNode = node;
    this.set(worth);
    if (this.side > 0) stepper.last = node;
    else for (let below = 0; below < node; below++) floor[below] = ceiling[below] = floor[node];
  }

  /** Nodes where conversion is forced get their values too, so that they can be read. */
  solve(): void {
    const { stepper, mesh, values, cash } = this;
    stepper.solve(mesh);
    if (this.side > 0 && stepper.givenNode >= 0) return;
    for (let node = stepper.last + 1; node < mesh.count; node++) {
      values[node] = mesh.parity[node];
      cash[node] = 0;
    }
  }

  /** Gives the pin another worth once the stage is solved. The same nodes are taken to rest on their bounds. */
  amend(worth: Worth): void {
    const { stepper, values, cash } = this;
    const node = stepper.givenNode;
    if (node < 0) return;
    this.set(worth);
    this.pass(values, stepper.sweep.floor[node] - values[node]);
    if (this.mesh.splitsCash) this.pass(cash, stepper.givenCash - cash[node]);
  }

  /** The stage's value at `parity`, once solved. */
  read(parity: number, into: Worth): void {
    const { mesh } = this;
    into.value = mesh.at(parity, this.values, this.cash);
    into.cash = mesh.splitsCash ? mesh.cashFound : 0;
  }

  /** Before the span ends. The values above the last node mean nothing, so no kink among them may be folded into it. */
  forgetKinksAbove(): void {
    this.mesh.flags.fill(ON_GRID, this.stepper.givenNode + 1, this.mesh.count);
  }

  /** As far as the pin's own rights allow. */
  private set({ value, cash }: Worth): void {
    const { stepper } = this;
    const node = stepper.givenNode;
    const allowed = Math.max(this.floor, Math.min(value, this.ceiling));
    stepper.sweep.floor[node] = stepper.sweep.ceiling[node] = allowed;
    stepper.givenCash =
      allowed === value ? cash : cashOnBound(allowed, this.floor, this.mesh.parity[node], stepper.converts);
  }

  private pass(values: Float64Array, change: number): void {
    if (Math.abs(change) < NEGLIGIBLE) return;
    const { sweep, givenNode, last, weights, isFirst } = this.stepper;
    if (this.side > 0) sweep.passDown(values, givenNode, change);
    else sweep.passUp(values, givenNode, change, last, isFirst ? weights.first : weights.second);
  }
}
