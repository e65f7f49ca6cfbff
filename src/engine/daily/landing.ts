/** Where a dividend or a reset takes a parity, and which values are read there. */
import type { Levels } from "../levels";
import { LEAST_PARITY, levelAfter } from "../resetJump";
import type { DividendEvent } from "../timeline";
import { type Layer, MEAN_STENCIL } from "./means";
import type { Sheet } from "./sheet";
import type { DailyReset } from "./timeline";

/** Gives the parity that one lands on, and passes each sheet that its value is read from to `from`. */
export type Landing = (parity: number, from: (sheet: Sheet, weight: number) => void) => number;

function exDividend(parity: number, dividend: DividendEvent | undefined, level: number): number {
  return dividend ? Math.max(LEAST_PARITY, parity * (1 - dividend.fraction) - dividend.cash / level) : parity;
}

export function dividendLanding(after: Sheet, dividend: DividendEvent, level: number): Landing {
  return (parity, from) => {
    from(after, 1);
    return exDividend(parity, dividend, level);
  };
}

/** A reset, and the value just after it. */
export interface ResetDate {
  readonly reset: DailyReset;
  readonly dividend: DividendEvent | undefined;
  readonly levels: Levels;
  readonly layers: readonly Layer[];
}

const meanWeights = new Float64Array(MEAN_STENCIL);

/** From the conversion price `level`, with `mean` so far. */
export function resetLanding({ reset, dividend, levels, layers }: ResetDate, level: number, mean: number): Landing {
  const { offset, multiplier, onEarlier } = reset;
  const known = onEarlier > 0 ? (onEarlier * mean * level) / 100 : 0;
  const rest = { ...reset, offset: offset + known, multiplier: Math.max(0, multiplier - onEarlier) };
  return (before, from) => {
    const parity = exDividend(before, dividend, level);
    const next = levelAfter(rest, level, (parity * level) / 100);
    const fromLayer = ({ means, sheets }: Layer, weight: number): void => {
      if (!means) return from(sheets[0], weight);
      // A later reset's average has begun, and is now a parity at the new price.
      const first = means.weigh(Math.log((mean * level) / next), meanWeights, 0);
      for (let i = 0; i < MEAN_STENCIL; i++) from(sheets[first + i], weight * meanWeights[i]);
    };
    if (layers.length === 1) fromLayer(layers[0], 1);
    else {
      levels.weigh(next);
      for (let i = 0; i <= levels.order; i++) fromLayer(layers[levels.first + i], levels.weights[i]);
    }
    return (parity * level) / next;
  };
}
