import { regularCouponDates } from "../calendar";
import { Random } from "../random";
import { chooseFeatures, type Feature, type Features } from "./features";

/** What the rest of a drawn contract hangs on. Dates are serials. */
export interface Outline {
  readonly has: Record<Feature, boolean>;
  /** Each part of the contract has its own stream, so that switching one feature leaves the others as they were. */
  stream(name: string): Random;
  readonly today: number;
  readonly maturity: number;
  readonly frequency: number;
  /** The first is on or before today. */
  readonly couponDates: readonly number[];
  readonly face: number;
  readonly conversionPrice: number;
}

export function drawOutline(seed: number, features: Features): Outline {
  const random = new Random(seed, "outline");
  const today = random.integer(45700, 47200);
  const kind = random.uniform();
  const [shortest, longest] = kind < 0.1 ? [3, 180] : kind < 0.92 ? [180, 2600] : [2600, 10950];
  const maturity = today + random.integer(shortest, longest);
  const frequency = random.pick([1, 1, 2, 2, 2, 4]);
  return {
    has: chooseFeatures(seed, features),
    stream: (name) => new Random(seed, `terms of ${name}`),
    today,
    maturity,
    frequency,
    couponDates: regularCouponDates(maturity, frequency, today),
    face: random.pick([100, 1000, 1000, 1000000]),
    conversionPrice: random.logBetween(5, 3000, 2),
  };
}

/** A date after today and before maturity: now and then in the next few days, or on a coupon date. */
export function drawDate(outline: Outline, random: Random): number {
  const { today, maturity, couponDates } = outline;
  const kind = random.uniform();
  if (kind < 0.12) return Math.min(today + random.pick([1, 1, 2, 3, 7, 14]), maturity - 1);
  if (kind < 0.37 && couponDates.length > 2) return random.pick(couponDates.slice(1, -1));
  return random.integer(today + 1, maturity - 1);
}

/** Up to `count` different dates, ascending. */
export function drawDates(outline: Outline, random: Random, count: number): number[] {
  const dates = Array.from({ length: count }, () => drawDate(outline, random));
  return [...new Set(dates)].sort((left, right) => left - right);
}
