import { cashOnBound } from "../bounds";
import { type Mesh, ON_GRID, type Worth } from "../mesh";
import { Stepper } from "../stepper";

/** A stepper whose mesh ends, above or below, at a pin whose value comes from the other branch. */
export class Link {
  readonly stepper = new Stepper();
  /** The pin's own bounds in the loaded stage, which the given value replaces. */
  private floor = 0.5;
  private ceiling = 0.5;

  /** The stage's value at `parity`, once solved. */
  read(mesh: Mesh, parity: number, into: Worth): void {
    const { last, isFirst, staged, stagedCash } = this.stepper;
    const isForced = last < mesh.count - 1 && parity > mesh.parity[last];
    into.value = isForced ? parity : isFirst ? mesh.at(parity, staged, stagedCash) : mesh.at(parity);
    into.cash = isForced || !mesh.splitsCash ? 0 : mesh.cashFound;
  }

  /** Makes the pin at `parity` the loaded stage's last node, and gives it `worth` as far as its rights allow. */
  endAbove(mesh: Mesh, parity: number, worth: Worth): void {
    if (this.give(mesh, parity, worth)) this.stepper.last = this.stepper.givenNode;
  }

  /** The same for its first node. Those below it are left with no meaning. */
  endBelow(mesh: Mesh, parity: number, worth: Worth): void {
    if (!this.give(mesh, parity, worth)) return;
    const { givenNode, sweep } = this.stepper;
    for (let node = 0; node < givenNode; node++) sweep.floor[node] = sweep.ceiling[node] = sweep.floor[givenNode];
  }

  /** Before the span ends. The values above the last node mean nothing, so no kink among them may be folded into it. */
  forgetKinksAbove(mesh: Mesh): void {
    mesh.flags.fill(ON_GRID, this.stepper.givenNode + 1, mesh.count);
  }

  /** Returns false where another call forces conversion below the pin. */
  private give(mesh: Mesh, parity: number, { value, cash }: Worth): boolean {
    const { stepper } = this;
    const { floor, ceiling } = stepper.sweep;
    const node = mesh.locate(parity);
    if (node > stepper.last) return false;
    if (node !== stepper.givenNode) [this.floor, this.ceiling] = [floor[node], ceiling[node]];
    floor[node] = ceiling[node] = Math.max(this.floor, Math.min(value, this.ceiling));
    stepper.givenNode = node;
    stepper.givenCash = floor[node] === value ? cash : cashOnBound(floor[node], this.floor, parity, stepper.converts);
    return true;
  }
}
