/** Reads today's value and its derivatives off a solved mesh. */
import { KINK, type Mesh } from "./mesh";
import type { Problem } from "./problem";
import type { Rights } from "./rights";

/** The dirty value at one parity. */
export interface Reading {
  readonly value: number;
  readonly delta: number;
  readonly gamma: number;
  /** Points a year. */
  readonly theta: number;
  /** Whether a right is used at once, so that the value is what that right pays. */
  readonly exercised: boolean;
  /** The same if a count that the issuer may hold were sure to be held on its window's first day. */
  readonly withCount?: Reading;
  /** The value at each of the timeline's closings. */
  readonly atClosings?: readonly number[];
}

export function converted(parity: number): Reading {
  return { value: parity, delta: 1, gamma: 0, theta: 0, exercised: true };
}

const ON_BOUND = 1e-10;
const MOST_POINTS = 5;
/** A node nearer than this share of a cell to the previous one adds noise and no information. */
const CROWDED = 0.05;

function isOnBound(value: number, parity: number, rights: Rights): boolean {
  return value <= rights.floorAt(parity) + ON_BOUND || value >= rights.ceilingAt(parity) - ON_BOUND;
}

function isUsable({ flags, count }: Mesh, node: number, isFree: (node: number) => boolean): boolean {
  return node >= 1 && node < count - 1 && ((flags[node] & KINK) !== 0 || isFree(node));
}

/** The nodes around `parity` on which the value is free, up to any barrier, which is the last of them. */
function stencilAround(mesh: Mesh, parity: number, isFree: (node: number) => boolean): number[] {
  const cell = mesh.locate(parity * (1 + 1e-12));
  const top = mesh.count - 2;
  const isKink = (node: number): boolean => (mesh.flags[node] & KINK) !== 0;
  const usable = (node: number): boolean => isUsable(mesh, node, isFree);
  const nodes: number[] = [];
  let below = cell;
  let above = cell + 1;
  let belowOpen = usable(below);
  let aboveOpen = usable(above);
  while (nodes.length < MOST_POINTS && (belowOpen || aboveOpen)) {
    const goesDown = belowOpen && (!aboveOpen || parity / mesh.parity[below] <= mesh.parity[above] / parity);
    const node = goesDown ? below-- : above++;
    const width = mesh.parity[Math.min(node + 2, top)] - mesh.parity[Math.max(node - 2, 1)];
    const crowding = nodes.findIndex(
      (other) => Math.abs(mesh.parity[other] - mesh.parity[node]) < (CROWDED * width) / 4,
    );
    if (crowding < 0) nodes.push(node);
    else if (isKink(node)) nodes[crowding] = node;
    if (goesDown) belowOpen = !isKink(node) && usable(below);
    else aboveOpen = !isKink(node) && usable(above);
  }
  return nodes;
}

/** The value, slope and curvature at `y` of the polynomial through `nodes`. */
function differentiate(
  x: Float64Array,
  f: Float64Array,
  nodes: readonly number[],
  y: number,
): [number, number, number] {
  const differences = nodes.map((node) => f[node]);
  for (let order = 1; order < nodes.length; order++) {
    for (let i = nodes.length - 1; i >= order; i--) {
      differences[i] = (differences[i] - differences[i - 1]) / (x[nodes[i]] - x[nodes[i - order]]);
    }
  }
  let value = 0;
  let slope = 0;
  let curvature = 0;
  for (let i = nodes.length - 1; i >= 0; i--) {
    const distance = y - x[nodes[i]];
    curvature = curvature * distance + 2 * slope;
    slope = slope * distance + value;
    value = value * distance + differences[i];
  }
  return [value, slope, curvature];
}

/** The value just after today, before today's own rights. `rights` must stand there. */
export function readMesh(
  mesh: Mesh,
  { timeline, schedule }: Pick<Problem, "timeline" | "schedule">,
  rights: Rights,
  parity: number,
): Reading {
  const span = schedule.spans[0];
  const isFree = (node: number): boolean => !span.bounded || !isOnBound(mesh.value[node], mesh.parity[node], rights);
  const cell = mesh.locate(parity * (1 + 1e-12));
  const isOnNode = parity < mesh.parity[cell] * (1 + 1e-12);
  // On a node, the scheme's own three points give the smoothest error.
  const isInside =
    isOnNode && (mesh.flags[cell] & KINK) === 0 && [cell - 1, cell + 1].every((node) => isUsable(mesh, node, isFree));
  const nodes = isInside ? [cell - 1, cell, cell + 1] : stencilAround(mesh, parity, isFree);
  const exercised = nodes.length < 2 || (!isFree(cell) && (isOnNode || !isFree(cell + 1)));
  if (exercised) return { value: mesh.at(parity), delta: 0, gamma: 0, theta: 0, exercised };

  const [value, delta, gamma] = differentiate(mesh.parity, mesh.value, nodes, parity);
  const cash = mesh.splitsCash ? differentiate(mesh.parity, mesh.cash, nodes, parity)[0] : 0;
  const { hazard, recovery, stockRecovery, cashSpread } = timeline.credit;
  const recovered = hazard * Math.max(recovery, span.convertible ? stockRecovery * parity : 0);
  const carried = span.discount * value + cashSpread * cash - recovered;
  const theta = carried - parity * (span.drift * delta + (span.variance * parity * gamma) / 2);
  return { value, delta, gamma, theta, exercised };
}

/** Whether exercise begins by choice in the cell that holds `parity`, so that the mesh cannot say on which side it lies. */
export function isBesideFreeBoundary(mesh: Mesh, { schedule }: Problem, rights: Rights, parity: number): boolean {
  if (!schedule.spans[0].bounded) return false;
  const cell = mesh.locate(parity);
  const resting = [cell, cell + 1].filter((node) => isOnBound(mesh.value[node], mesh.parity[node], rights));
  return resting.length === 1 && (mesh.flags[resting[0]] & KINK) === 0;
}
