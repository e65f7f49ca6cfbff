/** A call or a put whose trigger counts closes. */
import { ON_TRIGGER, type Window } from "../../../engine/timeline";
import { YEARS_PER_CLOSE } from "../closes";
import type { Count, Rule } from "./countingRule";

export interface CountedWindow extends Rule {
  /** With the contract's own trigger. */
  readonly window: Window;
  /** 1 for a call, which needs closes at or above the trigger, and -1 for a put. */
  readonly sign: 1 | -1;
  /** The count is on the contract's trigger, and the issuer also waits for parity to be this fraction above it. */
  readonly cushion: number;
  /** Another window is open until this one opens, and is no harder to meet, so no path arrives with the count. */
  readonly follows: boolean;
  /** No window that is as easy to meet opens before it. */
  readonly comesFirst: boolean;
  /** The window's end, or the opening of a later one that needs no count and is no harder to meet. */
  readonly decidesUntil: number;
  /** The same where later rows carry on its trigger and its count. */
  readonly runsUntil: number;
  /** Whether the issuer may hold the count and not call: for a make-whole, or to keep the holder from converting. See `heldCount.ts`. */
  readonly mayHold: boolean;
  /** It is open for one day, and its closes are well ahead, with no reset or other count among them. See `countedDate.ts`. */
  readonly isLoneDate: boolean;
}

export function isPastTrigger({ window, sign }: CountedWindow, parity: number): boolean {
  return parity >= window.trigger * ON_TRIGGER === sign > 0;
}

/** Whether the issuer can call today, since the stock is past both the trigger and its cushion. */
export function isPastCushion({ window, cushion }: CountedWindow, parity: number): boolean {
  return cushion > 0 && window.from === 0 && parity >= window.trigger * (1 + cushion) * ON_TRIGGER;
}

/** Whether the window is open for less than twice the time over which it counts. */
export function closesSoon({ window, closes, runsUntil }: CountedWindow): boolean {
  return Math.max(window.to, runsUntil) - window.from < 2 * closes * YEARS_PER_CLOSE;
}

/** How far past the trigger the cushion lies, for a stock whose variance is 1 a year. */
export function depthOf({ cushion }: CountedWindow, volatility: number): number {
  return Math.log1p(cushion) / volatility;
}

export function countOf(
  counted: CountedWindow,
  parity: number,
  volatility: number,
  valuationDate: number | undefined,
): Count {
  const [depth, hasHistory] = [depthOf(counted, volatility), isPastTrigger(counted, parity)];
  return { rule: counted, depth, opens: counted.window.from, ends: counted.runsUntil, hasHistory, valuationDate };
}

/** The parity at a distance past the trigger, which is measured for a stock whose variance is 1 a year. */
export type Scale = (distance: number) => number;

export function scaleOf({ window, sign }: CountedWindow, volatility: number): Scale {
  return (distance) => window.trigger * Math.exp(sign * volatility * distance);
}
