/**
 * Days of Window, kept on one grid. When the count is first met the stock stands some way past the trigger, with a
 * mean and a variance that depend on the rule alone. A walk that touches the mean and then waits until it has gained
 * the variance has the same two, and takes as long on average. So the rule becomes a further trigger and a delay.
 */
import { DAYS_PER_YEAR } from "../time";
import { OVERSHOOTS } from "./overshoots";

/** For a stock whose variance is 1 a year, so `variance` is also the delay in years. */
export interface Overshoot {
  readonly mean: number;
  readonly variance: number;
}

function readAt(values: readonly number[], share: number): number {
  const position = share * (values.length - 1);
  const left = Math.floor(position + 1e-9);
  return left + 1 < values.length ? values[left] + (position - left) * (values[left + 1] - values[left]) : values[left];
}

/** Between the tabulated windows it interpolates at the same share of the window, in one over the window's root. */
export function overshootOf(days: number, window: number): Overshoot {
  const found = OVERSHOOTS.findIndex((row) => row.window >= window);
  const index = Math.max(found < 0 ? OVERSHOOTS.length - 1 : found, 1);
  const shorter = OVERSHOOTS[index - 1];
  const longer = OVERSHOOTS[index];
  const weight = (shorter.window ** -0.5 - window ** -0.5) / (shorter.window ** -0.5 - longer.window ** -0.5);
  const share = (days - 1) / Math.max(window - 1, 1);
  const read = (column: "mean" | "variance"): number =>
    (1 - weight) * readAt(shorter[column], share) + weight * readAt(longer[column], share);
  return { mean: read("mean") * Math.sqrt(days / DAYS_PER_YEAR), variance: (read("variance") * days) / DAYS_PER_YEAR };
}
