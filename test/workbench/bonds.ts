import cases from "../fixtures/cases.json";
import type { Tab, Value } from "./driver";

export function referenceCase(id: string) {
  const { args, expected, uncertainty } = cases.find((each) => each.id === id)!;
  return {
    bond: args.bond as Value[][],
    market: args.market as Value[][],
    calls: args.calls as Value[][] | null,
    more: args.more as Value[][][],
    expected,
    tolerance: 0.005 + uncertainty,
  };
}

/** On a new sheet: the bond from A1, its market from D1 and any calls from G1. Returns a formula's arguments. */
export async function layOut(tab: Tab, id: string) {
  const { bond, market, calls } = referenceCase(id);
  await tab.addSheet();
  await tab.pasteRows("A1", bond);
  await tab.pasteRows("D1", market);
  if (calls) await tab.pasteRows("G1", calls);
  return `A1:B${bond.length}, D1:E${market.length}${calls ? `, , , , G1:J${calls.length}` : ""}`;
}

/** The zero-coupon and the coupon-paying reference bonds as rows of a book, with a bad row between them. */
export function bookRows(): Value[][] {
  const [first, last] = ["zero-plain", "coupon-plain"].map((id) => {
    const { bond, market } = referenceCase(id);
    return Object.fromEntries([["ID", id], ...bond, ...market]);
  });
  const labels = Object.keys({ ...first, ...last });
  const bad = { ...last, ID: "bad", Volatility: "high" };
  return [labels, ...[first, bad, last].map((row) => labels.map((label) => row[label] ?? null))];
}
