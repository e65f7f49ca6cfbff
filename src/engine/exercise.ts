import { type Bounds, cashOnBound } from "./bounds";
import { KINK, type Mesh, TWIN_GAP } from "./mesh";

/** A bound that binds by less than this makes no kink worth a node. */
const TOUCHING = 1e-9;

const crossings: number[] = [];

/** Applies the rights of one instant, V = max(floor, min(V, ceiling)), with a kink wherever a bound takes over. */
export function exercise(mesh: Mesh, bounds: Bounds, pin: boolean): void {
  bounds.markKinks(mesh, pin);
  crossings.length = 0;
  findCrossings(mesh, bounds);
  for (const crossing of crossings) {
    mesh.addKink(crossing * (1 + TWIN_GAP / 2));
    // The value is continuous here, but its cash part jumps.
    if (mesh.splitsCash) mesh.addKink(crossing * (1 - TWIN_GAP / 2));
  }
  const { parity, value, cash, count, splitsCash } = mesh;
  for (let node = 0; node < count; node++) {
    const floor = bounds.floorAt(parity[node]);
    const bounded = Math.max(floor, Math.min(value[node], bounds.ceilingAt(parity[node])));
    if (splitsCash && bounded !== value[node])
      cash[node] = cashOnBound(bounded, floor, parity[node]);
    value[node] = bounded;
  }
}

function findCrossings(mesh: Mesh, bounds: Bounds): void {
  const { parity, value, count } = mesh;
  let overFloor = value[0] - bounds.floorAt(0);
  let underCeiling = bounds.ceilingAt(0) - value[0];
  for (let node = 1; node < count; node++) {
    const nextOverFloor = value[node] - bounds.floorAt(parity[node]);
    const nextUnderCeiling = bounds.ceilingAt(parity[node]) - value[node];
    noteCrossing(mesh, node, overFloor, nextOverFloor);
    noteCrossing(mesh, node, underCeiling, nextUnderCeiling);
    overFloor = nextOverFloor;
    underCeiling = nextUnderCeiling;
  }
}

/** `below` and `above` are the room left by one bound at the two ends of the cell under `node`. */
function noteCrossing({ parity, flags }: Mesh, node: number, below: number, above: number): void {
  if (below < -TOUCHING === above < -TOUCHING || !Number.isFinite(below + above)) return;
  const width = parity[node] - parity[node - 1];
  if (width < 4 * TWIN_GAP * parity[node]) return;
  if (Math.abs(below) <= TOUCHING) flags[node - 1] |= KINK;
  else if (Math.abs(above) <= TOUCHING) flags[node] |= KINK;
  else crossings.push(parity[node - 1] + (width * below) / (below - above));
}
