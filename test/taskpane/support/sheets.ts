import { execute } from "../../../src/taskpane/apply/execute";
import { planApply } from "../../../src/taskpane/apply/plan";
import { checkDraft, type Draft } from "../../../src/taskpane/bond/draft";
import { BondFinder } from "../../../src/taskpane/bond/find";
import reference from "../../fixtures/cases.json";
import { at, MemoryWorkbook } from "./memoryWorkbook";

export function referenceCase(id: string) {
  return reference.find((each) => each.id === id);
}

export const { bond: BOND, market: MARKET, calls: CALLS } = referenceCase("hard-call").args;
export const TERMS = "A1:B9,D1:E6,,,,G1:J3";

/** The reference bond `hard-call`, with two spare rows in its bond block and its price in A12. */
export function hardCall(more: Record<string, unknown> = {}) {
  return new MemoryWorkbook().type({ A1: BOND, D1: MARKET, G1: CALLS, A12: `=CB.PRICE(${TERMS})`, ...more });
}

/** Three bonds in A1:F4, their market in H1:I4, and the book's results from A8. */
export function book(more: Record<string, unknown> = {}) {
  return new MemoryWorkbook().type({
    A1: [
      ["ID", "Maturity", "Conversion price", "Stock price", "Call from", "Face"],
      ["ALFA", 47922, 50, 48, 46832, 1000],
      ["BETA", 47922, 60, 66, 46832, 1000],
      ["GAMA", 48287, 20, 17, 47197, 1000],
    ],
    H1: [
      ["Valuation date", 46377],
      ["Volatility", 0.3],
      ["Rate", 0.04],
    ],
    A8: '=CB.BOOK(A1:F4,H1:I4,,,,,,"Measures",{"ID","Price"})',
    ...more,
  });
}

export const SMALL_TABLE = "Date\t50\t80\t200\n2026-03-15\t4\t1.5\t0\n2031-03-15\t3\t0.5\t0";

export const pasted = (text: string): Draft => ({ table: { kind: "pasted", text } });

export const bondAt = (workbook, cell: string) => new BondFinder(workbook).find(at(cell));

export async function planAt(workbook, cell: string, draft: Draft) {
  const bond = await bondAt(workbook, cell);
  const checked = checkDraft(draft, bond);
  expect(checked.errors).toEqual({});
  return planApply(bond, checked, workbook);
}

export async function applyAt(workbook, cell: string, draft: Draft) {
  const plan = await planAt(workbook, cell, draft);
  return { steps: plan.steps, revert: await execute(plan, workbook) };
}

export function expectReferencePrice(value, id: string) {
  const { expected, uncertainty } = referenceCase(id);
  expect(Math.abs(value - expected.price)).toBeLessThan(0.005 + uncertainty);
}
