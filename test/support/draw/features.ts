import { Random } from "../random";

/** How often each feature is drawn when the caller leaves it open. Some need another: notice needs a call. */
const SHARE = {
  coupon: 0.75,
  stub: 0.15,
  steppedCoupons: 0.15,
  premiumRedemption: 0.2,
  creditSpread: 0.9,
  recovery: 0.25,
  dividendYield: 0.4,
  borrowCost: 0.2,
  percentDividends: 0.15,
  cashDividends: 0.15,
  rateCurve: 0.15,
  volatilityCurve: 0.15,
  conversionWindow: 0.15,
  mandatory: 0.03,
  hardCall: 0.25,
  softCall: 0.4,
  oneDayCall: 0.06,
  nearTrigger: 0.2,
  cushion: 0.12,
  notice: 0.45,
  makeWholeCash: 0.1,
  makeWholeShares: 0.08,
  makeWholeCoupons: 0.1,
  makeWholeTable: 0.12,
  countedTrigger: 0.3,
  datePut: 0.3,
  windowPut: 0.05,
  conditionalPut: 0.1,
  reset: 0.3,
  stepDown: 0.05,
  resetProxy: 0.12,
  averagedReset: 0.25,
  tf: 0.1,
} as const;

export type Feature = keyof typeof SHARE;

/** True forces a feature wherever it applies, false rules it out, and one left out is drawn at its usual rate. */
export type Features = Partial<Record<Feature, boolean>>;

export const FEATURES = Object.keys(SHARE) as Feature[];

/** Rules out every feature but these, which are forced. */
export function only(...wanted: Feature[]): Features {
  return Object.fromEntries(FEATURES.map((feature) => [feature, wanted.includes(feature)]));
}

/** Rules out the terms that carry their own stated error. */
export const EXACT_TERMS: Features = { tf: false, countedTrigger: false, averagedReset: false };

export function chooseFeatures(seed: number, features: Features): Record<Feature, boolean> {
  const chosen = FEATURES.map((name) => [name, features[name] ?? new Random(seed, name).chance(SHARE[name])]);
  return Object.fromEntries(chosen);
}
