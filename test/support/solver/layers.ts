import { integral, resetPrice, type Days } from "../model/days";
import { cubicAt } from "../model/formulas";
import { interpolate } from "./mesh";
import { Sheet } from "./sheet";

/** The bond under one conversion price. */
export interface Layer {
  readonly conversionPrice: number;
  readonly sheet: Sheet;
}

function initialPrice({ convertible: { bond } }: Days): number {
  return bond.initialConversionPrice ?? bond.conversionPrice;
}

/** The conversion prices that can be in force just after `day`: one if it no longer matters, else a ladder. */
export function conversionPricesAfter(days: Days, day: number, fineness: number): number[] {
  const { bond, market } = days.convertible;
  let [lowest, highest] = [bond.conversionPrice, bond.conversionPrice];
  let matters = [...days.dividends].some(([date, { amount }]) => date > day && amount > 0);
  for (const [date, reset] of days.resets) {
    if (date > day) {
      matters ||= "conversionPrice" in reset || (Boolean(reset.floor) && reset.floorBasis !== "Previous");
      continue;
    }
    const forward = market.stockPrice * Math.exp(integral(days.drift, 0, date));
    const variance = integral(days.variance, 0, date);
    const reach = 4.5 * Math.sqrt(variance) + variance / 2 + 0.3;
    lowest = resetPrice(reset, lowest, initialPrice(days), forward * Math.exp(-reach));
    highest = resetPrice(reset, highest, initialPrice(days), forward * Math.exp(reach));
  }
  const width = Math.log(highest / lowest);
  if (!matters || width < 1e-9) return [highest];
  const gaps = Math.ceil(fineness * Math.max(4, Math.min(24, width / 0.035)));
  return Array.from({ length: gaps + 1 }, (_, index) => lowest * Math.exp((width * index) / gaps));
}

/** Going back, the conversion price begins to matter at the last cash dividend. */
export function splitLayers(days: Days, day: number, after: Layer[], fineness: number): Layer[] {
  if (after.length > 1 || !days.dividends.get(day)?.amount) return after;
  const { mesh, value, cash } = after[0].sheet;
  const copy = (): Sheet => new Sheet(days, mesh, value.slice(), cash.slice());
  return conversionPricesAfter(days, day - 1, fineness).map((conversionPrice) => ({ conversionPrice, sheet: copy() }));
}

/** Steps back over the reset on `day`: each node looks up the conversion price that the rule gives it. */
export function crossReset(days: Days, day: number, after: readonly Layer[], fineness: number): Layer[] {
  const reset = days.resets.get(day);
  if (!reset) return [...after];
  const { mesh } = after[0].sheet;
  const lowest = after[0].conversionPrice;
  const gap = Math.log(after[after.length - 1].conversionPrice / lowest) / (after.length - 1);
  return conversionPricesAfter(days, day - 1, fineness).map((conversionPrice) => {
    const lookUp = (part: "value" | "cash"): Float64Array =>
      mesh.map((parity) => {
        const stockPrice = (Math.max(parity, 1e-9) * conversionPrice) / 100;
        const next = resetPrice(reset, conversionPrice, initialPrice(days), stockPrice);
        const values = Float64Array.from(after, ({ sheet }) =>
          interpolate(mesh, sheet[part], (100 * stockPrice) / next),
        );
        if (after.length === 1) return values[0];
        return cubicAt(values, Math.max(0, Math.min(after.length - 1, Math.log(next / lowest) / gap)));
      });
    return { conversionPrice, sheet: new Sheet(days, mesh, lookUp("value"), lookUp("cash")) };
  });
}
