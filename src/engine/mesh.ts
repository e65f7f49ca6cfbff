/**
 * The bond's value against parity at one instant, as values on ascending nodes. Beside the grid's own nodes it
 * holds a node at each kink, and twin nodes a hair apart at each jump, so that no feature falls between nodes.
 */

/** A node of the grid, as opposed to one added for a kink. */
export const ON_GRID = 1;
/** The value is not smooth here, so interpolation does not reach across. */
export const KINK = 2;
/** Kept for the coming steps, because a right's boundary lies on it. */
export const PINNED = 4;

/** The relative distance between the twins at a jump. */
export const TWIN_GAP = 1e-9;
const SAME_NODE = 1e-11;

/** A value and its cash part. */
export interface Worth {
  value: number;
  cash: number;
}

/** A run of the grid's own nodes, by their places among those. */
export interface Band {
  readonly first: number;
  readonly last: number;
}

const EVERY_NODE: Band = { first: 1, last: 2 ** 29 };

const spareMeshes: Mesh[] = [];
const MOST_SPARE = 256;

export class Mesh {
  count = 0;
  parity = new Float64Array(256);
  value = new Float64Array(256);
  /** The part of the value that is paid in cash. It is kept up only if `splitsCash`. */
  cash = new Float64Array(256);
  flags = new Uint8Array(256);
  splitsCash = false;
  /** The cash part at the point last passed to `at`. */
  cashFound = 0.5;
  private cell = 0;
  /** The nodes to interpolate through. */
  private first = 0;
  private last = 0;

  /** Meshes are reused, since allocating their arrays would cost more than a short solve. */
  static empty(splitsCash: boolean): Mesh {
    const mesh = spareMeshes.pop() ?? new Mesh();
    mesh.count = 0;
    mesh.splitsCash = splitsCash;
    return mesh;
  }

  release(): void {
    if (spareMeshes.length < MOST_SPARE) spareMeshes.push(this);
  }

  /** Makes room for `count` grid nodes whose values are 0. The caller sets their parities. */
  clear(count: number): void {
    this.reserve(count);
    const { value, cash, flags } = this;
    for (let node = 0; node < count; node++) {
      value[node] = cash[node] = 0;
      flags[node] = ON_GRID;
    }
    this.count = count;
  }

  /** Takes the grid nodes of `source`, or the two outer ones and a band of the rest, each times `factor`, without their values. */
  takeGrid(source: Mesh, factor: number, { first, last }: Band = EVERY_NODE): this {
    this.reserve(source.count);
    const { parity, value, cash, flags } = this;
    const { parity: sourceParity, flags: sourceFlags, count: sourceCount } = source;
    let count = 0;
    for (let node = 0, gridNode = -1; node < sourceCount; node++) {
      if ((sourceFlags[node] & ON_GRID) === 0) continue;
      if ((++gridNode < first || gridNode > last) && node > 0 && node < sourceCount - 1) continue;
      value[count] = cash[count] = 0;
      flags[count] = ON_GRID;
      parity[count++] = sourceParity[node] * factor;
    }
    this.count = count;
    return this;
  }

  copy(): Mesh {
    const twin = Mesh.empty(this.splitsCash);
    twin.replaceFrom(0, this, 0);
    return twin;
  }

  /** Replaces the nodes from `first` on by those of `source` from `from` on. */
  replaceFrom(first: number, source: Mesh, from: number): void {
    const count = first + source.count - from;
    this.reserve(count);
    this.count = count;
    for (let node = first; node < count; node++) this.take(node, source, from + node - first);
  }

  scale(factor: number): void {
    const { parity, count } = this;
    for (let node = 0; node < count; node++) parity[node] *= factor;
  }

  /** Adds a payment in cash. */
  pay(amount: number): void {
    const { value, cash, count } = this;
    for (let node = 0; node < count; node++) value[node] += amount;
    if (this.splitsCash) for (let node = 0; node < count; node++) cash[node] += amount;
  }

  /** The node at or below `y`, but never the last. It walks from the previous answer, as callers go in order. */
  locate(y: number): number {
    const { parity } = this;
    const lastCell = this.count - 2;
    let cell = this.cell > lastCell ? lastCell : this.cell;
    while (cell < lastCell && parity[cell + 1] <= y) cell++;
    while (cell > 0 && parity[cell] > y) cell--;
    return (this.cell = cell);
  }

  /** The value at `y`, by a cubic through nodes on the same side of every kink. */
  at(y: number, value = this.value, cash = this.cash): number {
    this.chooseStencil(this.locate(y));
    if (this.splitsCash) this.cashFound = interpolate(this.parity, cash, this.first, this.last, y);
    return interpolate(this.parity, value, this.first, this.last, y);
  }

  /** Writes each stencil node's share in the value at `y` to `shares`, and returns the first node. The rest are 0. */
  weigh(y: number, shares: Float64Array): number {
    this.chooseStencil(this.locate(y));
    const { parity, first, last } = this;
    for (let node = first; node < first + 4; node++) {
      let above = node <= last ? 1 : 0;
      let below = 1;
      for (let other = first; other <= last && node <= last; other++) {
        if (other === node) continue;
        above *= y - parity[other];
        below *= parity[node] - parity[other];
      }
      shares[node - first] = above / below;
    }
    return first;
  }

  /** Replaces each of the first `count` parities in `points` by the value there, and writes its cash part to `cash`. */
  sample(points: Float64Array, cash: Float64Array, count: number): void {
    const { parity, value, splitsCash } = this;
    const lastCell = this.count - 2;
    for (let i = 0, cell = 0; i < count; i++) {
      const y = points[i];
      while (cell < lastCell && parity[cell + 1] <= y) cell++;
      while (cell > 0 && parity[cell] > y) cell--;
      if (parity[cell] === y) {
        points[i] = value[cell];
        if (splitsCash) cash[i] = this.cash[cell];
        continue;
      }
      this.chooseStencil(cell);
      points[i] = interpolate(parity, value, this.first, this.last, y);
      if (splitsCash) cash[i] = interpolate(parity, this.cash, this.first, this.last, y);
    }
  }

  /** Puts a kink at `y`, on the chord so that no area is added, and returns its node: -1 if it is out of reach. */
  addKink(y: number): number {
    const { parity } = this;
    if (!(y > 0 && y < parity[this.count - 2])) return -1;
    const cell = this.locate(y);
    const near = y - parity[cell] < parity[cell + 1] - y ? cell : cell + 1;
    if (Math.abs(y - parity[near]) < SAME_NODE * y) {
      parity[near] = y;
      this.flags[near] |= KINK;
      return near;
    }
    const value = interpolate(parity, this.value, cell, cell + 1, y);
    const cash = interpolate(parity, this.cash, cell, cell + 1, y);
    this.reserve(this.count + 1);
    this.shift(cell + 2, cell + 1);
    this.parity[cell + 1] = y;
    this.value[cell + 1] = value;
    this.cash[cell + 1] = cash;
    this.flags[cell + 1] = KINK;
    return cell + 1;
  }

  setKink(y: number, value: number, cash: number): void {
    const node = this.addKink(y);
    if (node < 0) return;
    this.value[node] = value;
    this.cash[node] = cash;
  }

  /** Makes the bond worth its shares at every node above `last`. */
  convertAbove(last: number): void {
    const { parity, value, cash, count } = this;
    for (let node = last + 1; node < count; node++) {
      value[node] = parity[node];
      cash[node] = 0;
    }
  }

  remove(node: number): void {
    this.shift(node, node + 1);
  }

  /** Replaces the nodes below `node` by the first `count` of `source`. */
  replaceBelow(node: number, source: Mesh, count: number): void {
    this.reserve(this.count + count - node);
    this.shift(count, node);
    for (let below = 0; below < count; below++) this.take(below, source, below);
  }

  /** Removes the nodes between the one at 0 and `node`. */
  removeBelow(node: number): void {
    if (node > 1) this.shift(1, node);
  }

  /** Makes `node` a copy of the node `from` of `source`. */
  take(node: number, source: Mesh, from: number): void {
    this.parity[node] = source.parity[from];
    this.value[node] = source.value[from];
    this.cash[node] = source.cash[from];
    this.flags[node] = source.flags[from];
  }

  private chooseStencil(cell: number): void {
    const { flags } = this;
    // The two outer cells are too wide to share a polynomial with the others.
    const top = this.count - 2;
    let first = cell;
    let last = cell + 1;
    if (cell > 0 && cell < top) {
      if (first > 1 && (flags[first] & KINK) === 0) first--;
      if (last < top && (flags[last] & KINK) === 0) last++;
      if (last - first === 2) {
        if (first < cell && first > 1 && (flags[first] & KINK) === 0) first--;
        else if (last > cell + 1 && last < top && (flags[last] & KINK) === 0) last++;
      }
    }
    this.first = first;
    this.last = last;
  }

  /** Moves the nodes from `from` on so that they start at `to`. */
  private shift(to: number, from: number): void {
    const { parity, value, cash, flags, count } = this;
    // A loop is quicker than copyWithin for so few nodes.
    const step = to > from ? -1 : 1;
    for (let node = to > from ? count - 1 : from, left = count - from; left > 0; node += step, left--) {
      const moved = node + to - from;
      parity[moved] = parity[node];
      value[moved] = value[node];
      flags[moved] = flags[node];
    }
    if (this.splitsCash) cash.copyWithin(to, from, count);
    this.count += to - from;
  }

  private reserve(count: number): void {
    if (count <= this.parity.length) return;
    this.parity = grown(this.parity, new Float64Array(2 * count));
    this.value = grown(this.value, new Float64Array(2 * count));
    this.cash = grown(this.cash, new Float64Array(2 * count));
    this.flags = grown(this.flags, new Uint8Array(2 * count));
  }
}

function grown<T extends Float64Array | Uint8Array>(old: T, larger: T): T {
  larger.set(old);
  return larger;
}

/** The polynomial through two, three or four neighbouring nodes, in Newton's form. */
export function interpolate(x: Float64Array, f: Float64Array, first: number, last: number, y: number): number {
  const x0 = x[first];
  const x1 = x[first + 1];
  const slope01 = (f[first + 1] - f[first]) / (x1 - x0);
  if (last === first + 1) return f[first] + (y - x0) * slope01;
  const x2 = x[first + 2];
  const slope12 = (f[first + 2] - f[first + 1]) / (x2 - x1);
  let bend = (slope12 - slope01) / (x2 - x0);
  if (last === first + 3) {
    const slope23 = (f[last] - f[first + 2]) / (x[last] - x2);
    bend += ((y - x2) * ((slope23 - slope12) / (x[last] - x1) - bend)) / (x[last] - x0);
  }
  return f[first] + (y - x0) * (slope01 + (y - x1) * bend);
}
