import { type Bounds, cashOnBound } from "./bounds";
import { KINK, type Mesh, TWIN_GAP } from "./mesh";

/** A bound that binds by less than this makes no kink worth a node. */
const TOUCHING = 1e-9;

/** Where the value meets a bound inside a cell. */
interface Crossing {
  readonly parity: number;
  readonly value: number;
  /** The cash part on either side. */
  readonly cashBelow: number;
  readonly cashAbove: number;
}

let floor = new Float64Array(256);
let ceiling = new Float64Array(256);

/** Applies the rights of one instant, V = max(floor, min(V, ceiling)), with a kink wherever a bound takes over. */
export function exercise(mesh: Mesh, bounds: Bounds, pin: boolean): void {
  bounds.markKinks(mesh, pin);
  if (mesh.count > floor.length) {
    floor = new Float64Array(2 * mesh.count);
    ceiling = new Float64Array(2 * mesh.count);
  }
  const last = bounds.fill(mesh, 1, floor, ceiling);
  const { converts } = bounds;
  const crossings: Crossing[] = [];
  findCrossings(mesh, last, floor, 1, converts, crossings);
  if (ceiling[last] < Infinity) findCrossings(mesh, last, ceiling, -1, converts, crossings);
  clamp(mesh, last, converts);
  for (const { parity, value, cashBelow, cashAbove } of crossings) {
    mesh.setKink(parity * (1 + TWIN_GAP / 2), value, cashAbove);
    // The value is continuous here, but its cash part jumps.
    if (mesh.splitsCash) mesh.setKink(parity * (1 - TWIN_GAP / 2), value, cashBelow);
  }
}

function clamp(mesh: Mesh, last: number, converts: boolean): void {
  const { parity, value, cash, splitsCash } = mesh;
  for (let node = 0; node <= last; node++) {
    if (value[node] >= floor[node] && value[node] <= ceiling[node]) continue;
    value[node] = value[node] < floor[node] ? floor[node] : ceiling[node];
    if (splitsCash) cash[node] = cashOnBound(value[node], floor[node], parity[node], converts);
  }
  mesh.convertAbove(last);
}

/** `sign` is 1 for a floor and -1 for a ceiling. */
function findCrossings(
  mesh: Mesh,
  last: number,
  bound: Float64Array,
  sign: number,
  converts: boolean,
  crossings: Crossing[],
): void {
  const { value } = mesh;
  let bindsBelow = sign * (value[0] - bound[0]) < -TOUCHING;
  for (let node = 1; node <= last; node++) {
    const binds = sign * (value[node] - bound[node]) < -TOUCHING;
    if (binds !== bindsBelow)
      noteCrossing(mesh, bound, binds ? node : node - 1, binds ? node - 1 : node, converts, crossings);
    bindsBelow = binds;
  }
}

/** The bound binds at the node `binding`, and not at its neighbour `free`. */
function noteCrossing(
  mesh: Mesh,
  bound: Float64Array,
  binding: number,
  free: number,
  converts: boolean,
  crossings: Crossing[],
): void {
  const { parity, value, cash } = mesh;
  const room = Math.abs(value[free] - bound[free]);
  const width = parity[binding] - parity[free];
  if (room === Infinity || Math.abs(width) < 4 * TWIN_GAP * parity[binding]) return;
  if (room <= TOUCHING && !mesh.splitsCash) {
    mesh.flags[free] |= KINK;
    return;
  }
  const share = room / (room + Math.abs(value[binding] - bound[binding]));
  const held = cash[free] + share * (cash[binding] - cash[free]);
  const exercised = cashOnBound(bound[binding], floor[binding], parity[binding], converts);
  crossings.push({
    parity: parity[free] + share * width,
    value: value[free] + share * (value[binding] - value[free]),
    cashBelow: binding < free ? exercised : held,
    cashAbove: binding < free ? held : exercised,
  });
}
