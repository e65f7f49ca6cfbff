import type { Exposure } from "./exposure";

export interface Doubt {
  /** About a standard error. */
  readonly points: number;
  /** Its largest cause, to follow "since". */
  readonly because: string;
}

export const NO_DOUBT: Doubt = { points: 0, because: "" };

/** Something beside which stand-ins are further off. */
export interface Cause<Of = Exposure> {
  /** To follow "since". */
  readonly because: string;
  /** The doubt for each point at stake. `calibrate-doubts.js` fits those of counts. */
  readonly size: number;
  /** Points, or 0 where it does not apply. */
  readonly stake: (of: Of) => number;
}

/** `stakes` has the points for each of the `causes`, whose errors are taken to be independent. */
export function combined<Of>(causes: readonly Cause<Of>[], stakes: readonly number[]): Doubt {
  const errors = stakes.map((stake, i) => stake * causes[i].size);
  const { because } = causes[errors.indexOf(Math.max(...errors))] ?? NO_DOUBT;
  return { points: Math.hypot(...errors) || 0, because };
}
