import type { Exposure } from "./exposure";

export interface Doubt {
  /** A standard error. */
  readonly points: number;
  /** Its largest cause, to follow "since". */
  readonly because: string;
}

export const NO_DOUBT: Doubt = { points: 0, because: "" };

/** Something beside which a count's stand-ins are further off. */
export interface Cause {
  /** To follow "since". */
  readonly because: string;
  /** The standard error for each point at stake: as `calibrate-doubts.js` fits it, or more where the cause is rare. */
  readonly size: number;
  /** Points, or 0 where it does not apply. */
  readonly stake: (exposure: Exposure) => number;
}
