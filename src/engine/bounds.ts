import type { Side } from "./cashFlows";
import type { Mesh } from "./mesh";

/** The least and the most that the bond can be worth while some rights are open. */
export interface Bounds {
  /** Every other member describes the time last given here. */
  moveTo(time: number, side: Side): void;
  floorAt(parity: number): number;
  /** Infinity where the bond cannot be called. */
  ceilingAt(parity: number): number;
  /**
   * Writes both bounds at each node's parity times `scale`, and returns the last node that needs solving: above it
   * conversion is forced.
   */
  fill(mesh: Mesh, scale: number, floor: Float64Array, ceiling: Float64Array): number;
  /** Adds a kink wherever a bound has one, and pins those on which the value can rest. */
  markKinks(mesh: Mesh, pin: boolean): void;
  /** Whether the holder may convert. */
  readonly converts: boolean;
  /** Whether the bounds stay as they are for as long as these rights are open. */
  readonly isSteady: boolean;
  /** The pinned kinks that move with time, as parities. */
  readonly movingKinks: readonly number[];
}

export const CONVERSION_ONLY: Bounds = {
  moveTo(): void {},
  floorAt: (parity) => parity,
  ceilingAt: () => Infinity,
  fill({ parity, count }, scale, floor, ceiling): number {
    for (let node = 0; node < count; node++) {
      floor[node] = parity[node] * scale;
      ceiling[node] = Infinity;
    }
    return count - 1;
  },
  markKinks(): void {},
  converts: true,
  isSteady: true,
  movingKinks: [],
};

/** The cash part of a value that rests on a bound: all of a put, and none of a conversion or a call. */
export function cashOnBound(value: number, floor: number, parity: number, converts: boolean): number {
  return value <= floor && (floor > parity || !converts) ? floor : 0;
}
